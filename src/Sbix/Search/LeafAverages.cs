using Sbix.Distances;

namespace Sbix.Search;

/// <summary>
/// Balanced (Pauplin-weighted) average distances from one leaf to the far side of every edge, in O(N).
/// Edges are addressed by their position in the preorder.
/// </summary>
internal sealed class LeafAverages
{
    private readonly int[] leafPositions;
    private readonly int[] taxa;

    public LeafAverages(Topology topology)
    {
        Nodes = topology.Preorder();
        int[] sizes = topology.CladeSizes(Nodes);
        Ends = new int[Nodes.Length];
        leafPositions = new int[sizes[topology.Top]];
        taxa = new int[leafPositions.Length + 1];
        taxa[^1] = topology.Anchor;
        for (int position = 0, leaves = 0; position < Nodes.Length; position++)
        {
            Ends[position] = position + (2 * sizes[Nodes[position]]) - 1;
            if (topology.IsLeaf(Nodes[position]))
                (leafPositions[leaves], taxa[leaves++]) = (position, Nodes[position]);
        }
    }

    /// <summary>The node at each position.</summary>
    public int[] Nodes { get; }

    /// <summary>One past the last position below each position. The children of p are p + 1 and Ends[p + 1].</summary>
    public int[] Ends { get; }

    public ReadOnlySpan<int> LeafPositions => leafPositions;

    /// <summary>The length of the scratch space that <see cref="Fill"/> needs.</summary>
    public int TaxonCount => taxa.Length;

    public bool IsLeaf(int position) => Ends[position] == position + 1;

    /// <summary>
    /// The child of <paramref name="position"/> on the way to <paramref name="below"/>, and the other child.
    /// </summary>
    public (int Toward, int Aside) Step(int position, int below) =>
        below < Ends[position + 1] ? (position + 1, Ends[position + 1]) : (Ends[position + 1], position + 1);

    public void Fill(DistanceSource distances, int leafPosition, Span<double> averages, Span<float> scratch)
    {
        distances.Fill(Nodes[leafPosition], taxa, scratch);
        for (int i = 0; i < leafPositions.Length; i++)
            averages[leafPositions[i]] = scratch[i];
        for (int position = Nodes.Length - 1; position >= 0; position--)
        {
            if (!IsLeaf(position))
                averages[position] = 0.5 * (averages[position + 1] + averages[Ends[position + 1]]);
        }

        // For the edges above the leaf, the far side is the upper one.
        averages[0] = scratch[taxa.Length - 1];
        for (int position = 0; position != leafPosition; )
        {
            var (toward, aside) = Step(position, leafPosition);
            averages[toward] = 0.5 * (averages[position] + averages[aside]);
            position = toward;
        }
    }
}
