namespace Sbix.Distances.Estimators;

/// <summary>A model's distance between two sequences of one alignment. Safe to call from many threads.</summary>
internal abstract class PairEstimator
{
    /// <summary>
    /// The distances from <paramref name="taxon"/> to other taxa. NaN marks a pair that shares no site, and a
    /// negative sign a saturated pair, whose stand-in distance is the magnitude.
    /// </summary>
    public abstract void Estimate(int taxon, ReadOnlySpan<int> others, Span<float> distances);
}
