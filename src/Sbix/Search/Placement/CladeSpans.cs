namespace Sbix.Search.Placement;

/// <summary>Tells in constant time whether one node is in another's clade.</summary>
internal sealed class CladeSpans
{
    private readonly int[] positions;
    private readonly int[] sizes;

    public CladeSpans(Topology topology, int[] preorder)
    {
        (positions, sizes) = (new int[topology.Capacity], topology.CladeSizes(preorder));
        for (int position = 0; position < preorder.Length; position++)
            positions[preorder[position]] = position;
    }

    public bool Holds(int clade, int node) => (uint)(positions[node] - positions[clade]) < (2 * sizes[clade]) - 1;
}
