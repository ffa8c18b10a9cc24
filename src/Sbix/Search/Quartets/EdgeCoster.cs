using Sbix.Runtime;

namespace Sbix.Search.Quartets;

/// <summary>Gives the costs of an inner edge of a tree as it stands now.</summary>
internal abstract class EdgeCoster(Topology topology)
{
    public Topology Topology { get; } = topology;

    /// <summary>
    /// Whether different edges may be costed at once, by different workers. If not, the coster uses the threads itself.
    /// </summary>
    public abstract bool AllowsConcurrentEdges { get; }

    public abstract EdgeCosts Cost(int edge, int worker);

    /// <summary>A hash of four sides that tells them apart by position.</summary>
    protected static ulong SignatureOf(WeightedLeaves[] sides)
    {
        ulong signature = 1;
        foreach (WeightedLeaves side in sides)
            signature = SeededRandom.Mix(signature + side.Signature);
        return signature;
    }
}
