namespace Sbix.Search;

/// <summary>
/// Ends cycles. Swaps follow no global cost, so each of a round of them can be an improvement. Any cycle must
/// make the same split again and again, so the rule is: a search may make each split only a few times.
/// </summary>
internal sealed class CycleGuard(Topology topology, int[] preorder)
{
    public const int MostMakings = 3;

    private readonly ulong[] cladeHashes = topology.CladeHashes(preorder);
    private readonly Dictionary<long, int> makings = [];

    /// <summary>Makes the swap, unless its split has been made too often.</summary>
    public bool TrySwap(int edge, Pairing pairing)
    {
        ulong split = cladeHashes[topology.KeptChild(edge, pairing)] ^ cladeHashes[topology.Sibling(edge)];
        int made = makings.GetValueOrDefault((long)split);
        if (made == MostMakings)
            return false;
        makings[(long)split] = made + 1;
        cladeHashes[edge] = split;
        topology.Swap(edge, pairing);
        return true;
    }
}
