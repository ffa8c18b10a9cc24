using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Search.Quartets;

namespace Sbix.Search;

/// <summary>
/// Balanced branch lengths (Pauplin 2000), indexed by edge. With x and y the average distances between the two
/// subtrees at either end of an edge (0 at a leaf), its length is the average across it less (x + y) / 2.
/// They can be negative. Neither form needs an N x N table.
/// </summary>
internal static class BalancedLengths
{
    /// <summary>Fixed, because the order of the sums must not depend on the threads.</summary>
    private const int Parts = 16;

    /// <summary>From all distances, in O(N^2) time.</summary>
    public static double[] Exact(Topology topology, DistanceSource distances, RunContext context)
    {
        double[] across = AveragesAcross(topology, distances, context);
        var lengths = new double[topology.Capacity];

        // At a node with edges e, f and g, the average between the subtrees beyond f and g is across(f) + across(g) -
        // across(e).
        double Beyond(int node, int edge) =>
            topology.IsLeaf(node)
                ? 0
                : across[node] + across[topology.Left(node)] + across[topology.Right(node)] - (2 * across[edge]);
        foreach (int edge in topology.Preorder())
            lengths[edge] = across[edge] - (0.5 * (Beyond(edge, edge) + Beyond(topology.Parent(edge), edge)));
        return lengths;
    }

    /// <summary>
    /// From representatives, in O(N) time. Each side keeps its leaves in all terms, so additive distances still give
    /// exact lengths.
    /// </summary>
    public static double[] Estimated(
        Topology topology,
        DistanceSource distances,
        int representatives,
        ulong seed,
        RunContext context,
        bool[]? isRemote = null
    )
    {
        int[] edges = topology.Preorder();
        var lengths = new double[topology.Capacity];
        context.ForRanges(
            edges.Length,
            256,
            (start, end, _) =>
            {
                WeightedLeaves[] sides = WeightedLeaves.FourSides();
                foreach (int edge in edges.AsSpan(start..end))
                {
                    int parent = topology.Parent(edge);
                    CollectEnd(new Subtree(edge, parent), sides[0], sides[1]);
                    CollectEnd(new Subtree(parent, edge), sides[2], sides[3]);
                    double Average(int first, int second) => AverageBetween(distances, sides[first], sides[second]);
                    lengths[edge] =
                        (0.25 * (Average(0, 2) + Average(0, 3) + Average(1, 2) + Average(1, 3)))
                        - (0.5 * (Average(0, 1) + Average(2, 3)));
                }
            },
            "branch lengths"
        );
        return lengths;

        // A leaf stands as two sides at distance 0.
        void CollectEnd(Subtree end, WeightedLeaves first, WeightedLeaves second)
        {
            var halves = topology.IsLeaf(end.Node) ? (First: end, Second: end) : topology.Divide(end);
            first.Collect(topology, halves.First, representatives, seed);
            second.Collect(topology, halves.Second, representatives, seed);
            if (isRemote is null)
                return;
            first.Discount(isRemote);
            second.Discount(isRemote);
        }
    }

    private static double AverageBetween(DistanceSource distances, WeightedLeaves first, WeightedLeaves second)
    {
        Span<float> row = stackalloc float[second.Count];
        double sum = 0;
        for (int i = 0; i < first.Count; i++)
        {
            distances.Fill(first.Taxa[i], second.Taxa, row);
            for (int j = 0; j < row.Length; j++)
                sum += (double)first.Weights[i] * second.Weights[j] * row[j];
        }
        return sum;
    }

    private static double[] AveragesAcross(Topology topology, DistanceSource distances, RunContext context)
    {
        var layout = new LeafAverages(topology);
        var parts = new double[Parts][];
        context.For(
            Parts,
            (part, _) =>
            {
                double[] sums = parts[part] = new double[layout.Nodes.Length];
                var (averages, scratch, path) = (
                    new double[sums.Length],
                    new float[layout.TaxonCount],
                    new List<int>()
                );
                for (int i = part; i < layout.LeafPositions.Length; i += Parts)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    int leaf = layout.LeafPositions[i];
                    layout.Fill(distances, leaf, averages, scratch);
                    path.Clear();
                    for (path.Add(0); path[^1] != leaf; )
                        path.Add(layout.Step(path[^1], leaf).Toward);
                    double weight = 1;
                    for (int step = path.Count - 1; step >= 0; step--, weight *= 0.5)
                        sums[path[step]] += weight * averages[path[step]];
                }
            },
            "branch lengths"
        );

        var across = new double[topology.Capacity];
        foreach (double[] sums in parts)
        {
            for (int position = 0; position < sums.Length; position++)
                across[layout.Nodes[position]] += sums[position];
        }
        return across;
    }
}
