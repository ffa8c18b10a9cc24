using Sbix.Runtime;

namespace Sbix.Search.Quartets;

/// <summary>One side of an edge: leaves, and the weight with which each enters the cost.</summary>
internal sealed class WeightedLeaves
{
    private int[] taxa = new int[16];
    private float[] weights = new float[16];
    private (Subtree Clade, float Weight)[] clades = new (Subtree, float)[32];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Taxa => taxa.AsSpan(0, Count);

    public ReadOnlySpan<float> Weights => weights.AsSpan(0, Count);

    /// <summary>A hash of the leaves and weights, in any order.</summary>
    public ulong Signature { get; private set; }

    public static WeightedLeaves[] FourSides() => [new(), new(), new(), new()];

    public void Clear() => (Count, Signature) = (0, 0);

    public void Add(int taxon, float weight)
    {
        if (Count == taxa.Length)
        {
            Array.Resize(ref taxa, 2 * Count);
            Array.Resize(ref weights, 2 * Count);
        }
        taxa[Count] = taxon;
        weights[Count++] = weight;
        Signature += SeededRandom.Mix(((ulong)taxon << 32) | BitConverter.SingleToUInt32Bits(weight));
    }

    /// <summary>
    /// Splits the heaviest clade of <paramref name="subtree"/> until there are <paramref name="limit"/>, then lets
    /// one leaf stand for each clade with the clade's whole weight. A subtree within the limit is thus exact.
    /// A split multiplies the weight by <paramref name="decay"/>: 1/2 gives Pauplin's weights, 1 gives none.
    /// </summary>
    public void Collect(Topology topology, Subtree subtree, int limit, ulong seed, float decay = 0.5f)
    {
        Clear();
        int head = 0,
            tail = 0;
        clades[tail++] = (subtree, 1);

        // Breadth first is heaviest first.
        while (head < tail)
        {
            var (clade, weight) = clades[head++];
            if (topology.IsLeaf(clade.Node) || Count + 1 + tail - head >= limit)
            {
                Add(Representative(topology, clade, seed), weight);
                continue;
            }
            if (tail + 2 > clades.Length)
                Array.Resize(ref clades, 2 * clades.Length);
            var (first, second) = topology.Divide(clade);
            clades[tail++] = (first, weight * decay);
            clades[tail++] = (second, weight * decay);
        }
    }

    /// <summary>Gives the weight of some taxa to the others, if there are any.</summary>
    public void Discount(bool[] isDiscounted)
    {
        float kept = 0;
        for (int i = 0; i < Count; i++)
            kept += isDiscounted[taxa[i]] ? 0 : weights[i];
        for (int i = 0; i < Count && kept > 0; i++)
            weights[i] = isDiscounted[taxa[i]] ? 0 : weights[i] / kept;
    }

    /// <summary>
    /// A fair walk reaches each leaf with the probability of its Pauplin weight, so the estimate has no bias.
    /// </summary>
    private static int Representative(Topology topology, Subtree clade, ulong seed)
    {
        var (node, from) = clade;
        while (!topology.IsLeaf(node))
        {
            int next = topology.Neighbour(node, 1 + (int)(SeededRandom.Mix(seed + (ulong)node) >> 63));
            (node, from) = (next == from ? topology.Parent(node) : next, node);
        }
        return node;
    }
}
