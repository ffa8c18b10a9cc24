using Sbix.Runtime;

namespace Sbix.Trees;

/// <summary>What the names that are given for pruning stand for.</summary>
public enum PruneMode
{
    /// <summary>The taxa that stay.</summary>
    Keep,

    /// <summary>The taxa that go.</summary>
    Drop,

    /// <summary>Taxa whose smallest common clade stays.</summary>
    Clade,
}

/// <summary>Makes a tree of some of the leaves. The paths between those keep their lengths.</summary>
internal static class Pruning
{
    public static Tree ByNames(Tree tree, IEnumerable<string> names, PruneMode mode, RunContext context)
    {
        int[] named = new LeafFinder(tree).Require(names, tree.Source);
        var isNamed = new bool[tree.NodeCount];
        Array.ForEach(named, leaf => isNamed[leaf] = true);
        if (mode == PruneMode.Drop ? named.Length == tree.LeafCount : named.Length == 0)
            throw new InputException(tree.Source, "no taxon would be left; check the list of names");
        if (mode != PruneMode.Clade)
            return Keep(tree, leaf => isNamed[leaf] == (mode == PruneMode.Keep));

        int top = tree.CommonAncestor(named);
        if (top == 0)
            context.Warn($"{tree.Source}: the clade of these taxa is the whole tree; check where it is rooted");
        return Keep(tree, leaf => leaf >= top && leaf < tree.SubtreeEnd(top));
    }

    /// <summary>
    /// The root becomes the common ancestor of the leaves that stay. Edges that merge add their lengths, and keep the
    /// name and the support of the lowest, as in ape's <c>keep.tip</c>.
    /// </summary>
    public static Tree Keep(Tree tree, Predicate<int> keepsLeaf)
    {
        // For a leaf 1 if it stays, and for an inner node the children below which something stays.
        var ways = new int[tree.NodeCount];
        for (int node = tree.NodeCount - 1; node >= 0; node--)
        {
            ways[node] += tree.IsLeaf(node) && keepsLeaf(node) ? 1 : 0;
            if (node > 0 && ways[node] > 0)
                ways[tree.Parent(node)]++;
        }
        int root = Array.FindIndex(ways, count => count > 1);
        root = root >= 0 ? root : Math.Max(0, tree.Parent(Array.LastIndexOf(ways, 1)));

        // Above a new root nothing is left, so its edge supports no split.
        var builder = new TreeBuilder();
        var copies = new int[tree.NodeCount];
        var carried = new double?[tree.NodeCount];
        copies[root] =
            root == 0
                ? builder.AddCopy(TreeBuilder.NoParent, tree, 0)
                : builder.Add(TreeBuilder.NoParent, tree.Name(root));
        for (int node = root + 1; node < tree.SubtreeEnd(root); node++)
        {
            if (ways[node] == 0)
                continue;
            int parent = tree.Parent(node);
            double? length = Rerooting.Sum(carried[parent], tree.Length(node));
            if (ways[node] == 1 && !tree.IsLeaf(node))
                (copies[node], carried[node]) = (copies[parent], length);
            else
                copies[node] = builder.Add(copies[parent], tree.Name(node), length, tree.SupportOf(node));
        }
        return builder.Build().From(tree.Source).WithWeight(tree.Weight);
    }
}
