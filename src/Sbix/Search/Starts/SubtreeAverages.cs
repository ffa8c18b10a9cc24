using System.Numerics;
using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Starts;

/// <summary>
/// For every two edges of a tree, the balanced average distance between the subtrees that face away from each other.
/// </summary>
internal sealed class SubtreeAverages(Topology topology, DistanceSource distances, RunContext context)
{
    private readonly float[][] table =
    [
        .. Enumerable.Range(0, topology.Capacity - 1).Select(_ => DistanceMatrix.AllocateRow(topology.Capacity - 1)),
    ];
    private readonly int[] positions = new int[topology.Capacity];

    // The table's diagonal, kept apart to stay in the cache.
    private readonly float[] across = new float[topology.Capacity - 1];

    /// <summary>The Pauplin length of the tree.</summary>
    public double TreeLength { get; private set; }

    public static double BytesFor(long taxa) => 16.0 * taxa * taxa;

    /// <summary>The averages from the far side of one edge, indexed by <see cref="PositionOf"/>.</summary>
    public float[] Row(int position) => table[position];

    public int PositionOf(Subtree subtree) => positions[topology.Edge(subtree.Node, subtree.From)];

    /// <summary>
    /// The three averages between the subtrees that meet at one node, from the averages across its edges.
    /// </summary>
    public (double FirstSecond, double FirstThird, double SecondThird) AtNode(int first, int second, int third)
    {
        double a = across[first],
            b = across[second],
            c = across[third];
        return (a + b - c, a + c - b, b + c - a);
    }

    /// <summary>Fills the table for the tree as it stands, in O(N^2).</summary>
    public void Recompute()
    {
        var layout = new LeafAverages(topology);
        int edges = layout.Nodes.Length;
        context.ForRanges(layout.LeafPositions.Length, 64, (start, end, _) =>
        {
            var (averages, scratch) = (new double[edges], new float[layout.TaxonCount]);
            foreach (int leaf in layout.LeafPositions[start..end])
            {
                layout.Fill(distances, leaf, averages, scratch);
                float[] row = table[leaf];
                for (int i = 0; i < row.Length; i++)
                    row[i] = (float)averages[i];
            }
        });

        for (int position = edges - 1; position >= 0; position--)
        {
            positions[layout.Nodes[position]] = position;
            if (layout.IsLeaf(position))
                continue;
            float[] row = table[position];
            Average(table[position + 1], table[layout.Ends[position + 1]], row);

            // Seen from an edge below it, an edge's far side is the upper one.
            for (int below = position + 1; below < layout.Ends[position]; below++)
                row[below] = table[below][position];
        }

        for (int position = 0; position < edges; position++)
            across[position] = table[position][position];

        // Each pair's Pauplin weight appears once from either leaf.
        TreeLength = 0.5 * across[0];
        foreach (int leaf in layout.LeafPositions)
            TreeLength += 0.5 * across[leaf];
    }

    private static void Average(float[] first, float[] second, float[] result)
    {
        int i = 0;
        for (; i <= result.Length - Vector<float>.Count; i += Vector<float>.Count)
            ((new Vector<float>(first, i) + new Vector<float>(second, i)) * 0.5f).CopyTo(result, i);
        for (; i < result.Length; i++)
            result[i] = (first[i] + second[i]) * 0.5f;
    }
}
