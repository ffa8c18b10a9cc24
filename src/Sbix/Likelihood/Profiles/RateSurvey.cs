using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Likelihood.Profiles;

/// <summary>Estimates site rates from how likely each site is, on a tree, at each of a grid of rates.</summary>
internal static class RateSurvey
{
    /// <summary>The regions are taken as independent trees. The shape is fitted unless it is <paramref name="given"/>.</summary>
    public static SiteRates Fit(SitePatterns patterns, SubstitutionModel model, Region[] regions, double? given, RunContext context) =>
        SiteRates.Fit(patterns, LogLikelihoodsOnGrid(patterns, model, regions, context), given);

    private static double[][] LogLikelihoodsOnGrid(SitePatterns patterns, SubstitutionModel model, Region[] regions, RunContext context)
    {
        var layout = new ProfileLayout(patterns, model, null);
        var trees = new ProfileTree?[context.Threads];
        var parts = new double[regions.Length][][];
        context.For(regions.Length, (index, worker) =>
        {
            ProfileTree tree = trees[worker] ??= new ProfileTree();
            tree.Load(regions[index], ProfileKernel.For(layout));
            parts[index] = Array.ConvertAll(SiteRates.Grid, rate =>
            {
                context.Cancellation.ThrowIfCancellationRequested();
                return tree.SiteLogLikelihoods(rate);
            });
        }, "site rates");
        foreach (double[][] part in parts.AsSpan(1))
        {
            for (int point = 0; point < SiteRates.Grid.Length; point++)
            {
                for (int site = 0; site < patterns.Count; site++)
                    parts[0][point][site] += part[point][site];
            }
        }
        return parts[0];
    }
}
