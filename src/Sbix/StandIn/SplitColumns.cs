using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.StandIn;

/// <summary>
/// FastTree's constraints: each column parts the taxa with 0 from those with 1, and leaves those with a gap free. Ours
/// are one tree, so the columns are added to a star, the fullest first. One that conflicts with those is passed over.
/// </summary>
internal sealed class SplitColumns
{
    /// <summary>A free taxon is compared with up to so many of either side.</summary>
    private const int MostCompared = 50;

    private const int Zeros = 1;
    private const int Ones = 2;

    private readonly Alignment splits;
    private readonly RunContext context;
    private readonly Dictionary<string, byte[]> rows;

    public SplitColumns(Alignment splits, Alignment alignment, RunContext context)
    {
        (this.splits, this.context, rows) = (splits, context, splits.Names.Zip(splits.Rows).ToDictionary());
        string[] unknown = [.. splits.Names.Except(alignment.Names)];
        if (unknown.Length > 0)
            throw new InputException(
                splits.Source,
                $"{alignment.Source} has no sequence {TaxonIndex.Describe(unknown)}; correct the names"
            );
    }

    /// <summary>Null if no column parts two taxa from two others.</summary>
    public Tree? ToConstraint(Alignment alignment)
    {
        var builder = new TreeBuilder();
        builder.Add(TreeBuilder.NoParent);
        foreach (
            string name in alignment.Names.Where(name =>
                rows.TryGetValue(name, out byte[]? row) && row.Any(code => Alphabet.IsState(code))
            )
        )
            builder.Add(0, name);
        Tree star = builder.Build();
        Tree tree = star;
        var packed = PackedAlignment.Of(alignment, context);
        Dictionary<string, int> taxa = alignment.Names.Index().ToDictionary(taxon => taxon.Item, taxon => taxon.Index);
        double Distance(string first, string second)
        {
            SiteCounts counts = packed.Compare(taxa[first], taxa[second]);
            return (counts.Different + 1.0) / (counts.Shared + 1);
        }
        foreach (
            int column in Enumerable
                .Range(0, splits.SiteCount)
                .OrderByDescending(column => splits.Rows.Count(row => Alphabet.IsState(row[column])))
        )
        {
            context.Cancellation.ThrowIfCancellationRequested();
            tree = With(tree, column, Distance);
        }
        return tree == star ? null : tree;
    }

    public void WarnOfBroken(Tree tree)
    {
        int[] broken = [.. Enumerable.Range(0, splits.SiteCount).Where(column => !IsMet(SidesOf(tree, column)))];
        if (broken.Length > 0)
            context.Warn(
                Invariant(
                    $"{splits.Source}: the tree is violating constraints: {broken.Length:N0} of {splits.SiteCount:N0}, "
                )
                    + Invariant($"first that of column {broken[0] + 1}; ")
                    + "such columns conflict with others or with the kept tree, or rest on a sequence of only gaps"
            );
    }

    private static bool IsMet((int Below, int Above)[] sides) =>
        sides[0].Below != (Zeros | Ones) || Array.Exists(sides, side => side is (Zeros, Ones) or (Ones, Zeros));

    /// <summary>For each node, which sides have taxa below it, and which have taxa elsewhere.</summary>
    private (int Below, int Above)[] SidesOf(Tree tree, int column)
    {
        var counts = new (int Zeros, int Ones)[tree.NodeCount];
        for (int node = tree.NodeCount - 1; node > 0; node--)
        {
            if (tree.IsLeaf(node) && rows.TryGetValue(tree.Name(node)!, out byte[]? row))
                counts[node] = (row[column] == 0 ? 1 : 0, row[column] == 1 ? 1 : 0);
            counts[tree.Parent(node)].Zeros += counts[node].Zeros;
            counts[tree.Parent(node)].Ones += counts[node].Ones;
        }
        static int Sides(int zeros, int ones) => (zeros > 0 ? Zeros : 0) | (ones > 0 ? Ones : 0);
        return Array.ConvertAll(counts, below =>
            (Sides(below.Zeros, below.Ones), Sides(counts[0].Zeros - below.Zeros, counts[0].Ones - below.Ones))
        );
    }

    /// <summary>
    /// A column fits at a node around which no subtree has both sides. The subtrees of one side become a clade, and a
    /// free one goes with the side that has its nearest sequence.
    /// </summary>
    private Tree With(Tree tree, int column, Func<string, string, double> distance)
    {
        (int Below, int Above)[] sides = SidesOf(tree, column);
        int fork = Array.FindLastIndex(sides, side => side.Below == (Zeros | Ones));
        if (IsMet(sides) || sides[fork].Above == (Zeros | Ones))
            return tree;
        int gathered = sides[fork].Above == Ones ? Zeros : Ones;
        ILookup<int, string> names = tree.Leaves().ToLookup(leaf => sides[leaf].Below, leaf => tree.Name(leaf)!);
        double ToSide(int child, int side) =>
            names[side]
                .Where((_, place) => place % (1 + (names[side].Count() / MostCompared)) == 0)
                .Min(name => distance(name, tree.Name(tree.SubtreeEnd(child) - 1)!));

        var builder = TreeBuilder.CopyOf(tree);
        int clade = builder.Add(fork);
        foreach (int child in tree.Children(fork))
        {
            if (
                sides[child].Below == gathered
                || (sides[child].Below == 0 && ToSide(child, gathered) < ToSide(child, Zeros + Ones - gathered))
            )
                builder.SetParent(child, clade);
        }
        return builder.Build();
    }
}
