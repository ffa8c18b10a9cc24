using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>
/// Runs the profile swaps over a tree of any size, changing its topology and lengths in place. Each round cuts its
/// regions at other edges.
/// </summary>
internal sealed class ProfileRefinement(
    SitePatterns patterns,
    SubstitutionModel model,
    double? shape,
    Topology topology,
    double[] lengths,
    RunContext context
)
{
    private const int Rounds = 2;

    /// <summary>More taxa than this add little to what is known of a site's rate.</summary>
    private const int RateSampleTaxa = 2000;

    private readonly bool[] nearOldCut = new bool[topology.Capacity];
    private readonly RegionSweeps sweeps = new(topology, lengths, context);
    private readonly ProfileTree[] trees = [.. Enumerable.Range(0, context.Threads).Select(_ => new ProfileTree())];

    /// <summary>Regions keep to about 64 MB of profiles.</summary>
    private readonly int regionSize = (int)
        Math.Clamp((20L << 20) / ProfileBytes(patterns.Count, model.StateCount), 16, 256);
    private ProfileLayout layout = new(patterns, model, null);

    public static long ProfileBytes(int sites, int states) => sizeof(float) * (sites + 128L) * (states - 1);

    /// <summary>
    /// Moves start at the edges that <paramref name="mayMove"/>. Gives the site rates that were used last.
    /// </summary>
    public SiteRates Run(Predicate<int> mayMove)
    {
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = Math.Clamp(lengths[edge], 1e-5, 1);
        SiteRates? rates = null;
        for (int round = 1; round <= Rounds; round++)
        {
            if (rates is null || rates.Rates is not null)
                rates = FitRates(firstTime: rates is null);
            Round(
                FormattableString.Invariant($"profile swaps, round {round} of {Rounds}"),
                mayMove,
                measuresFirst: round == 1
            );
        }

        double shortest = ProfileKernel.For(layout).Shortest;
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = lengths[edge] <= shortest ? 0 : lengths[edge];
        return rates!;
    }

    private SiteRates FitRates(bool firstTime)
    {
        int stride = 1 + ((topology.TaxonCount - 1) / RateSampleTaxa);
        Region[] sample = [.. Region.Divide(topology, lengths, regionSize).Where((_, index) => index % stride == 0)];

        // Lengths from distances between leaves are too rough to judge sites by.
        context.For(firstTime ? sample.Length : 0, (i, worker) => Load(sample[i], worker, null).MeasureAllEdges());
        SiteRates rates = RateSurvey.Fit(patterns, model, sample, shape, trees, context);
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] *= rates.Scale;
        layout = new ProfileLayout(patterns, model, rates.Rates);
        return rates;
    }

    private ProfileTree Load(Region region, int worker, Func<int, AlignedFloats?>? beyondTip)
    {
        trees[worker].Load(region, ProfileKernel.For(layout), beyondTip);
        return trees[worker];
    }

    private void Round(string stage, Predicate<int> mayMove, bool measuresFirst)
    {
        Region[] regions = Region.Divide(topology, lengths, regionSize, nearOldCut, 2 * regionSize);
        MemoryBudget.Require(
            (2.0 * regions.Length + (4.0 * regionSize * Math.Min(regions.Length, context.Threads)))
                * layout.Length
                * sizeof(float),
            patterns.Alignment.Source,
            "the profile stage",
            "use fewer threads, or leave the stage out",
            Remedy.SwapsOnly
        );
        sweeps.Run(
            regions,
            Load,
            (region, tree) =>
            {
                if (measuresFirst)
                    tree.MeasureAllEdges();
                new ProfileSwaps(tree, context.Cancellation).Run(Array.ConvertAll(region.Nodes, node => mayMove(node)));
            },
            stage
        );
        RememberCuts(regions);
    }

    private void RememberCuts(Region[] regions)
    {
        Array.Clear(nearOldCut);
        foreach (Region region in regions.AsSpan(..^1))
        {
            for (int slot = 0; slot < 3; slot++)
                nearOldCut[topology.Neighbour(region.Top, slot)] = nearOldCut[region.Top] = true;
        }
    }
}
