using Sbix.Runtime;

namespace Sbix.Distances;

/// <summary>
/// The seam through which searches read distances, be they stored or computed on demand. A call serves a
/// whole run of taxa, so no single distance pays for the dispatch. Safe to read from many threads.
/// </summary>
internal abstract class DistanceSource
{
    public abstract int Count { get; }

    /// <summary>The distances from <paramref name="taxon"/> to each of <paramref name="others"/>.</summary>
    public abstract void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances);

    /// <summary>All distances at once, with the warnings about them.</summary>
    public virtual StoredDistances Store() => StoredDistances.Compute(this, RunContext.Silent);

    /// <summary>The same distances in linear memory, but cached if they are costly.</summary>
    public virtual DistanceSource ForRepeatedUse() => this;

    /// <summary>
    /// Gives the warnings about distances that were computed on demand, which can only be known afterwards.
    /// </summary>
    public virtual void ReportPairs() { }

    public float Between(int first, int second)
    {
        float distance = 0;
        Fill(first, new ReadOnlySpan<int>(in second), new Span<float>(ref distance));
        return distance;
    }
}
