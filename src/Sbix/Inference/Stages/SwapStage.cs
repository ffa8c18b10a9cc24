using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Quartets;
using static System.FormattableString;

namespace Sbix.Inference.Stages;

/// <summary><paramref name="Plain"/> names only the settings that are not the usual ones.</summary>
internal sealed record SwapReport(string Phrase, string Plain, SearchOutcome Outcome, bool RanToTheEnd)
    : StageReport("swaps");

/// <summary>The paper's search: greedy, after annealing if it <paramref name="Anneals"/>.</summary>
internal sealed record SwapStage(bool Anneals, bool Screens, int MostSweeps) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        InferenceOptions options = run.Options;
        EdgeCoster coster = run.Coster(Screens);
        if (options.CostsExactly)
            ExactForecast.Announce(run.Topology, run.Distances, options, run.Context);
        if (Anneals)
            Annealing.Run(
                coster,
                options.AnnealSweeps,
                options.AnnealBeta,
                SeededRandom.Derive(run.Seed, 1),
                run.Context
            );
        SearchOutcome outcome = new GreedySearch(coster, run.Seed, run.Context).Converge(MostSweeps);

        string name = options.Method switch
        {
            Method.Pauplin => "PAUPLIN",
            Method.Nq => "Normalized Quartets",
            _ => "SBiX",
        };
        string costs = options.CostsExactly
            ? "every quartet"
            : Invariant($"{RepresentativeCoster.Representatives} representatives");
        string phrase = Invariant($"{name} (k = {options.Exponent}, {costs}, {(Anneals ? "annealing" : "greedy")})");
        bool isUsual = options is { Method: Method.Sbix, K: InferenceOptions.PaperK, CostsExactly: false } && !Anneals;
        string plain =
            $"subtrees swapped to fit the distances within groups of four taxa, by {(isUsual ? name : phrase)}";
        return new SwapReport(phrase, plain, outcome, RanToTheEnd: MostSweeps == int.MaxValue);
    }
}
