using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Likelihood.Profiles;

/// <summary>Estimates site rates from how likely each site is, on a tree, at each of a grid of rates.</summary>
internal static class RateSurvey
{
    /// <summary>
    /// The regions are taken as independent trees. The shape is fitted unless it is <paramref name="given"/>.
    /// <paramref name="trees"/> is space for each thread, and loses what it holds.
    /// </summary>
    public static SiteRates Fit(
        SitePatterns patterns,
        SubstitutionModel model,
        Region[] regions,
        double? given,
        ProfileTree[] trees,
        RunContext context
    )
    {
        var layout = new ProfileLayout(patterns, model, null);
        int points = SiteRates.Grid.Length;
        var (logs, held) = (new double[regions.Length * points][], new Region?[trees.Length]);

        // Threads share a region only if there are too few to go round, since each must then load it.
        context.ForRanges(
            logs.Length,
            regions.Length < context.Threads ? 1 : points,
            (start, end, worker) =>
            {
                Region region = regions[start / points];
                if (held[worker] != region)
                    trees[worker].Load(held[worker] = region, ProfileKernel.For(layout));
                for (int task = start; task < end; task++)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    logs[task] = trees[worker].SiteLogLikelihoods(SiteRates.Grid[task % points]);
                }
            },
            "site rates"
        );
        for (int task = points; task < logs.Length; task++)
        {
            for (int site = 0; site < patterns.Count; site++)
                logs[task % points][site] += logs[task][site];
        }
        return SiteRates.Fit(patterns, logs[..points], given);
    }
}
