using Sbix.Distances;
using Sbix.Search;
using Sbix.Trees;

namespace Sbix.Tests.Search;

/// <summary>
/// The paper's equations, written as plainly as they stand and in double precision. They share no code with the kernel.
/// </summary>
internal static class Paper
{
    /// <summary>Equation 2.</summary>
    public static double Frustration(DistanceMatrix m, int a, int b, int c, int d, double k)
    {
        double d1 = m[a, b] + m[c, d],
            other = Math.Min(m[a, c] + m[b, d], m[a, d] + m[b, c]);
        return d1 <= other ? 0 : (d1 - other) / Math.Pow(d1 + other, k);
    }

    /// <summary>Equation 3, for the pairing ((A,B),(C,D)).</summary>
    public static double Cost(
        DistanceMatrix m,
        Side sideA,
        Side sideB,
        Side sideC,
        Side sideD,
        double k,
        bool weighted = true
    )
    {
        double cost = 0;
        foreach (var (a, ta) in sideA)
        foreach (var (b, tb) in sideB)
        foreach (var (c, tc) in sideC)
        foreach (var (d, td) in sideD)
            cost += Frustration(m, a, b, c, d, k) * (weighted ? Math.Pow(2, -ta - tb - tc - td) : 1);
        return cost;
    }

    /// <summary>The costs of AB|CD, AC|BD and AD|BC around an edge.</summary>
    public static double[] Costs(DistanceMatrix m, Topology topology, int edge, double k, bool weighted = true)
    {
        Side[] s =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(side => Leaves(topology, topology.Side(edge, side).Node, topology.Side(edge, side).From, 0)),
        ];
        return
        [
            Cost(m, s[0], s[1], s[2], s[3], k, weighted),
            Cost(m, s[0], s[2], s[1], s[3], k, weighted),
            Cost(m, s[0], s[3], s[1], s[2], k, weighted),
        ];
    }

    /// <summary>Equation 1.</summary>
    public static double PauplinLength(DistanceMatrix m, Tree tree)
    {
        int[,] edges = EdgesBetween(tree);
        return Pairs(m.TaxonCount).Sum(pair => Math.Pow(2, 1 - edges[pair.I, pair.J]) * m[pair.I, pair.J]);
    }

    /// <summary>The frustration of all quartets, each paired as the tree pairs it.</summary>
    public static double TotalFrustration(DistanceMatrix m, Tree tree, double k)
    {
        int[,] t = EdgesBetween(tree);
        return (
            from ab in Pairs(m.TaxonCount)
            from cd in Pairs(m.TaxonCount)
            let a = ab.I
            let b = ab.J
            let c = cd.I
            let d = cd.J
            where a > c && b != c && b != d && t[a, b] + t[c, d] < Math.Min(t[a, c] + t[b, d], t[a, d] + t[b, c])
            select Frustration(m, a, b, c, d, k)
        ).Sum();
    }

    private static IEnumerable<(int I, int J)> Pairs(int taxa) =>
        Enumerable.Range(0, taxa).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)));

    private static int[,] EdgesBetween(Tree tree)
    {
        Dictionary<string, int> leaves = tree.Leaves().ToDictionary(leaf => tree.Label(leaf)!);
        var edges = new int[tree.LeafCount, tree.LeafCount];
        foreach (var (i, j) in Pairs(tree.LeafCount))
            edges[i, j] = edges[j, i] = Data.Path(tree, leaves[$"t{i}"], leaves[$"t{j}"]).Count();
        return edges;
    }

    private static Side Leaves(Topology topology, int node, int from, int depth) =>
        topology.IsLeaf(node)
            ? [(node, depth)]
            :
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(slot => topology.Neighbour(node, slot))
                    .Where(next => next != from)
                    .SelectMany(next => Leaves(topology, next, node, depth + 1)),
            ];

    /// <summary>The leaves of a subtree, with their topological distances from its root.</summary>
    internal sealed class Side : List<(int Taxon, int Depth)>;
}
