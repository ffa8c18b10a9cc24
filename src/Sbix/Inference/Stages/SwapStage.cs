using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Quartets;

namespace Sbix.Inference.Stages;

internal sealed record SwapReport(SearchOutcome Outcome, bool RanToTheEnd);

/// <summary>The paper's search: greedy, after annealing if the options ask for that.</summary>
internal static class SwapStage
{
    /// <summary>From here on, clear edges are settled by few representatives.</summary>
    private const int FewestTaxaToScreen = 500;

    public static SwapReport Run(FoundTree tree, int mostSweeps)
    {
        RunInput input = tree.Input;
        InferenceOptions options = input.Options;
        EdgeCoster coster = input.Coster(tree.Topology, tree.Distances.Source, input.TaxonCount >= FewestTaxaToScreen);
        bool anneals = options.Search == SearchStrategy.Anneal;
        if (options.CostsExactly)
            ExactForecast.Announce(
                tree.Topology,
                tree.Distances.Source,
                options.Exponent,
                anneals ? options.AnnealSweeps : 0,
                input.Context
            );
        if (anneals)
            Annealing.Run(
                coster,
                options.AnnealSweeps,
                options.AnnealBeta,
                SeededRandom.Derive(input.Seed, 1),
                input.Context
            );
        SearchOutcome outcome = new GreedySearch(coster, input.Seed, input.Context).Converge(mostSweeps);
        return new SwapReport(outcome, RanToTheEnd: mostSweeps == int.MaxValue);
    }
}
