using Sbix.Distances.Estimators;

namespace Sbix.Distances;

/// <summary>
/// Estimates, on demand and in constant time, the distance between two sequences that share no site, or too few. The
/// helpers are the most complete sequences, and others spread through the alignment. Thread-safe: a race only repeats
/// work.
/// </summary>
internal sealed class UnsharedPairs
{
    private const int HelpersOfEachKind = 48;

    private readonly PairEstimator estimator;
    private readonly ScantOverlap overlap;
    private readonly int[] helpers;
    private readonly float[]?[] toHelpers;
    private readonly Func<int, int, float> betweenHelpers;

    public UnsharedPairs(int[] knownSites, PairEstimator estimator, ScantOverlap overlap)
    {
        (this.estimator, this.overlap) = (estimator, overlap);
        int taxa = knownSites.Length;
        helpers =
        [
            .. Enumerable
                .Range(0, taxa)
                .OrderByDescending(taxon => knownSites[taxon])
                .Take(HelpersOfEachKind)
                .Union(Enumerable.Range(0, HelpersOfEachKind).Select(i => (int)((long)i * taxa / HelpersOfEachKind))),
        ];
        toHelpers = new float[]?[taxa];
        betweenHelpers = (first, second) => ToHelpers(helpers[first])[second];
    }

    public float Estimate(int first, int second)
    {
        float[] fromLow = ToHelpers(Math.Min(first, second)),
            fromHigh = ToHelpers(Math.Max(first, second));
        var estimate = new FourPointEstimate(stackalloc FourPointEstimate.Helper[FourPointEstimate.Helpers]);
        for (int helper = 0; helper < helpers.Length; helper++)
            estimate.Offer(helper, fromLow[helper], fromHigh[helper]);
        float distance = estimate.Result(betweenHelpers);

        // If no helper overlaps both, the two are taken to be as far apart as either is from any helper.
        return float.IsNaN(distance) ? Math.Max(Farthest(fromLow), Farthest(fromHigh)) : distance;
    }

    private static float Farthest(float[] distances)
    {
        float farthest = 0;
        foreach (float distance in distances)
            farthest = distance > farthest ? distance : farthest;
        return farthest;
    }

    private float[] ToHelpers(int taxon)
    {
        if (toHelpers[taxon] is { } known)
            return known;
        var distances = new float[helpers.Length];
        estimator.Estimate(taxon, helpers, distances);
        return toHelpers[taxon] = [
            .. distances.Select(
                (distance, helper) => overlap.Trust(taxon, helpers[helper]) < 1 ? float.NaN : Math.Abs(distance)
            ),
        ];
    }
}
