using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Tests.Trees;

/// <summary>Trees of every shape on the taxa t0, t1, ..., and slow, plain ways to read them.</summary>
internal static class SampleTrees
{
    /// <summary>Joins random groups until one is left. A ragged tree also has polytomies and unary nodes.</summary>
    public static Tree Random(int taxa, SeededRandom random, bool ragged = true)
    {
        var builder = new TreeBuilder();
        List<int> tops =
        [
            .. random
                .Permutation(taxa)
                .Select(taxon => builder.Add(TreeBuilder.NoParent, $"t{taxon}", random.NextDouble())),
        ];
        bool lopsided = random.Next(3) == 0;
        while (tops.Count > 1)
        {
            int parent = builder.Add(TreeBuilder.NoParent, length: random.NextDouble());
            for (
                int children = ragged && random.Next(3) == 0 ? 1 + random.Next(4) : 2, child = 0;
                child < children && tops.Count > 0;
                child++
            )
            {
                int place = lopsided && child == 0 ? tops.Count - 1 : random.Next(tops.Count);
                builder.SetParent(tops[place], parent);
                tops.RemoveAt(place);
            }
            tops.Add(parent);
        }
        builder.SetLength(tops[0], null);
        return builder.Build();
    }

    public static Tree Caterpillar(int taxa)
    {
        var builder = new TreeBuilder();
        int spine = builder.Add(TreeBuilder.NoParent);
        for (int taxon = 0; taxon < taxa; taxon++)
        {
            builder.Add(spine, $"t{taxon}", 1);
            if (taxon < taxa - 2)
                spine = builder.Add(spine, length: 1);
        }
        return builder.Build();
    }

    /// <summary>The same shape, with the names of some random pairs of leaves exchanged.</summary>
    public static Tree Swapped(Tree tree, int swaps, SeededRandom random)
    {
        var builder = new TreeBuilder();
        string[] names = tree.LeafNames();
        for (int swap = 0; swap < swaps; swap++)
        {
            int first = random.Next(names.Length),
                second = random.Next(names.Length);
            (names[first], names[second]) = (names[second], names[first]);
        }
        for (int node = 0, leaf = 0; node < tree.NodeCount; node++)
            builder.Add(
                tree.Parent(node),
                tree.IsLeaf(node) ? names[leaf++] : null,
                node == 0 ? null : random.NextDouble()
            );
        return builder.Build();
    }

    /// <summary>The side of the edge above <paramref name="node"/> that lacks t0, one bit a taxon.</summary>
    public static ulong Side(Tree tree, int node)
    {
        ulong below = 0;
        for (int next = node; next < tree.SubtreeEnd(node); next++)
            below |= tree.IsLeaf(next) ? 1UL << int.Parse(tree.Label(next).AsSpan(1), provider: null) : 0;
        return (below & 1) == 0 ? below : ~below & ((1UL << tree.LeafCount) - 1);
    }

    public static int SmallerSide(ulong side, int taxa) =>
        Math.Min((int)ulong.PopCount(side), taxa - (int)ulong.PopCount(side));

    /// <summary>The total length of the edges that make each split, those to leaves included.</summary>
    public static Dictionary<ulong, double> SplitLengths(Tree tree) =>
        Enumerable
            .Range(1, tree.NodeCount - 1)
            .GroupBy(node => Side(tree, node))
            .Where(edges => edges.Key != 0)
            .ToDictionary(edges => edges.Key, edges => edges.Sum(node => tree.Length(node) ?? 0));

    public static HashSet<ulong> Splits(Tree tree) =>
        [.. SplitLengths(tree).Keys.Where(side => SmallerSide(side, tree.LeafCount) > 1)];

    public static double Depth(Tree tree, int node)
    {
        double depth = 0;
        for (; node > 0; node = tree.Parent(node))
            depth += tree.Length(node) ?? 0;
        return depth;
    }
}
