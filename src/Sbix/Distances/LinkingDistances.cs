using Sbix.Distances.Estimators;
using Sbix.Sequences;

namespace Sbix.Distances;

/// <summary>The distances of an alignment for <see cref="Linking"/>, on demand.</summary>
internal sealed class LinkingDistances(PackedAlignment packed, PairEstimator estimator, Linking linking)
    : DistanceSource
{
    private readonly int[] known = packed.Summary.KnownSites;
    private readonly int enough = linking.Enough(packed.Summary.KnownSites);
    private readonly int absent = packed.Summary.AbsentConstants.Sum();

    public override int Count => known.Length;

    public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        estimator.Estimate(taxon, others, distances);
        int sites = packed.Alignment.SiteCount;
        for (int i = 0; i < others.Length; i++)
        {
            bool isScant =
                (long)known[taxon] + known[others[i]] - sites < enough
                && packed.Compare(taxon, others[i]).Shared - absent < enough;
            distances[i] = isScant ? float.NaN : Math.Abs(distances[i]);
        }
    }
}
