namespace Sbix.Distances.Kinds;

/// <summary>
/// The distances of allele profiles for <see cref="Linking"/>, on demand. Most pairs are far apart, and their count
/// stops at the first stretch of loci that shows it.
/// </summary>
internal sealed class AlleleLinks : DistanceSource
{
    private const int FirstStretch = 128;

    private readonly ushort[][] alleles;
    private readonly bool isShare;
    private readonly int[] calls;
    private readonly int enough;

    /// <summary>More differences than this are above the limit, with room for rounding.</summary>
    private readonly double mostDifferent;

    public AlleleLinks(AlleleProfiles profiles, bool isShare, Linking linking)
    {
        (alleles, calls, this.isShare) = (profiles.Alleles, profiles.CountCalls(), isShare);
        enough = linking.Enough(calls);
        mostDifferent = (linking.Limit * (isShare ? profiles.LocusCount : 1)) + 0.5;
    }

    public override int Count => alleles.Length;

    public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        for (int i = 0; i < others.Length; i++)
            distances[i] = Math.Min(calls[taxon], calls[others[i]]) < enough ? float.NaN : Measure(taxon, others[i]);
    }

    private float Measure(int first, int second)
    {
        ReadOnlySpan<ushort> x = alleles[first];
        ReadOnlySpan<ushort> y = alleles[second];
        bool shareEnough = calls[first] + calls[second] - x.Length >= enough;
        var (different, called) = (0, 0);
        for (int start = 0, end; start < x.Length; start = end)
        {
            end = Math.Min(x.Length, FirstStretch + (2 * start));
            var counts = AlleleProfiles.Compare(x[start..end], y[start..end]);
            (different, called) = (different + counts.Different, called + counts.Called);
            if (different > mostDifferent && (shareEnough || called >= enough))
                return float.PositiveInfinity;
        }
        return called < enough ? float.NaN
            : isShare ? (float)((double)different / called)
            : different;
    }
}
