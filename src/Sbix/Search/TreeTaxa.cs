using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Search;

/// <summary>Finds the leaves of a user's tree among the taxa of a data set.</summary>
internal static class TreeTaxa
{
    /// <summary>
    /// The tree in the search's form, and as it is but with the data's names. The data may have further taxa only if
    /// <paramref name="allowsMore"/>.
    /// </summary>
    public static (Topology Topology, Tree Renamed) Import(Tree tree, Dataset data, string treeName, bool allowsMore)
    {
        int[] taxonOf = Match(tree, data, treeName, allowsMore);
        var builder = new TreeBuilder();
        for (int node = 0; node < tree.NodeCount; node++)
            builder.Add(tree.Parent(node), tree.IsLeaf(node) ? data.Names[taxonOf[node]] : null);
        return (TopologyConversion.FromTree(tree, data.TaxonCount, leaf => taxonOf[leaf]), builder.Build());
    }

    /// <summary>The taxon of each leaf node.</summary>
    public static int[] Match(Tree tree, Dataset data, string treeName, bool allowsMore)
    {
        var unmatched = new Dictionary<string, int>(data.TaxonCount);
        for (int taxon = 0; taxon < data.TaxonCount; taxon++)
            unmatched[data.Names[taxon]] = taxon;
        var taxonOf = new int[tree.NodeCount];
        var strangers = new List<string>();
        foreach (int leaf in tree.Leaves())
        {
            // Other programs write a blank in a name as an underscore.
            string name = tree.Label(leaf) ?? "";
            if (
                !unmatched.Remove(name, out taxonOf[leaf])
                && !unmatched.Remove(name.Replace('_', ' '), out taxonOf[leaf])
            )
                strangers.Add(name);
        }
        if (strangers.Count > 0)
        {
            static bool Extends(string whole, string word) =>
                whole.Replace('_', ' ').StartsWith(word.Replace('_', ' ') + " ", StringComparison.Ordinal);
            var (advice, remedy) =
                data.WholeHeaders is not null && unmatched.Keys.Any(name => Extends(strangers[0], name))
                    ? (
                        "the sequences are named by the first words of their headers, so read those whole",
                        Remedy.WholeHeaders
                    )
                : unmatched.Keys.FirstOrDefault(name => Extends(name, strangers[0])) is { } longer
                    ? (
                        $"the tree has only the first words of names such as '{longer}', so rename its leaves, "
                            + "or build it afresh",
                        Remedy.None
                    )
                : ("give data for every leaf, under the same names", Remedy.None);
            throw new InputException(
                data.Source,
                $"{treeName} has leaves that these data lack ({TaxonIndex.Describe(strangers, most: 20)}); {advice}",
                remedy
            );
        }
        if (unmatched.Count > 0 && !allowsMore)
            throw new InputException(
                data.Source,
                $"{treeName} lacks taxa of these data ({TaxonIndex.Describe(unmatched.Keys)}); "
                    + "give a tree of the same taxa, or add the others to it",
                Remedy.AddTaxa
            );
        return taxonOf;
    }
}
