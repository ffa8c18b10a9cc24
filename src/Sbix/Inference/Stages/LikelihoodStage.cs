using Sbix.Likelihood;
using Sbix.Likelihood.Scoring;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Inference.Stages;

/// <summary>A part's name (null for the whole alignment), its number of sites, and its fitted model.</summary>
internal sealed record FittedPart(string? Name, double Sites, SiteModel Model);

/// <summary>
/// <paramref name="Moves"/> says in a phrase what was done to the topology; it is null if that was kept.
/// </summary>
internal sealed record LikelihoodReport(string? Moves, FittedPart[] Parts, bool WasChosen, double? LogLikelihood)
    : StageReport("likelihood");

/// <summary>Fits a model and the lengths by likelihood, and between those changes the topology.</summary>
/// <param name="Rounds">The most rounds of swaps and regrafts, each over other regions; 0 keeps the topology.</param>
/// <param name="TriesPerTaxon">How often a round of a thorough search tries to leave its local optimum.</param>
/// <param name="FittedCells">The taxa times patterns on which the parameters are fitted.</param>
/// <param name="Polishes">How often at most the lengths and the parameters are fitted in turn at the end.</param>
/// <param name="Scores">Whether the log-likelihood is wanted.</param>
internal sealed record LikelihoodStage(int Rounds, double TriesPerTaxon, double FittedCells, int Polishes, bool Scores)
    : Stage
{
    /// <summary>
    /// A thorough search leaves its optima in this many rounds, with new parameters and regions between them.
    /// </summary>
    private const int ThoroughRounds = 3;

    /// <summary>
    /// A search needs the parameters only roughly, so they are fitted on so many times less data than at the end.
    /// </summary>
    private const double SearchShare = 2;

    private const double Tolerance = 0.05;

    /// <summary>A model for the run's tree, with <paramref name="lengths"/> as its own.</summary>
    public static TreeModel ModelFor(InferenceRun run, double[] lengths)
    {
        PackedAlignment packed = run.Searched.Sequences!;
        Part[] parts = Part.Of(packed.Alignment, run.Evidence.Alignment!, run.Options.LikelihoodSpec, run.Context);
        double oneChange = 1 / parts.Sum(part => part.Sites);
        bool[] isUnresolved = run.UnresolvedEdges();
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = isUnresolved[edge] ? 0 : Math.Clamp(lengths[edge], 0.1 * oneChange, 2);
        var model = new TreeModel(packed, parts, run.Topology, lengths, run.Context) { IsUnresolved = isUnresolved };
        model.Choose(unequalCharacters: run.Model?.Process?.Name == "F81", run.Options.Gamma);
        return model;
    }

    public override StageReport Run(InferenceRun run)
    {
        TreeModel model = ModelFor(run, run.Lengths);
        LikelihoodSearch search = run.LikelihoodSearch = new LikelihoodSearch(model, run.Context);
        bool[] movable = [.. Enumerable.Range(0, run.Topology.Capacity).Select(node => run.MayMove(node))];
        Climb(search, movable);
        for (int round = 1; round <= ThoroughRounds && TriesPerTaxon > 0; round++)
        {
            string stage = Invariant($"thorough search, round {round}");
            search.Climb(
                movable,
                fitsLengthsFirst: true,
                stage,
                TriesPerTaxon / ThoroughRounds,
                SeededRandom.Derive(run.Seed, round)
            );
            search.Refit(FittedCells / SearchShare, mostSweeps: 1, Tolerance);
        }
        Polish(search, model);

        double? score = ClearShortest(model, search.Shortest);
        string? moves =
            Rounds == 0 ? null
            : TriesPerTaxon > 0 ? "swaps and regrafts, with random restarts"
            : "swaps and regrafts";
        FittedPart[] parts =
        [
            .. model.Parts.Zip(model.Models, (part, fitted) => new FittedPart(part.Name, part.Sites, fitted)),
        ];
        return new LikelihoodReport(moves, parts, Array.Exists(model.Parts, part => part.Named is null), score);
    }

    /// <summary>
    /// Where there is time to polish, the model is also fitted again after the first round, and then every edge gets
    /// another look.
    /// </summary>
    private void Climb(LikelihoodSearch search, bool[] movable)
    {
        bool[] active = movable;
        for (int round = 1; round <= Rounds && active.AsSpan().Contains(true); round++)
        {
            active = search.Climb(active, fitsLengthsFirst: round == 1, Invariant($"likelihood moves, round {round}"));
            if (round == 1 && Polishes > 0)
            {
                search.Refit(FittedCells / SearchShare, mostSweeps: 1, Tolerance);
                active = movable;
            }
        }
    }

    private void Polish(LikelihoodSearch search, TreeModel model)
    {
        double before = double.NegativeInfinity;
        for (int polish = 1; polish <= Polishes; polish++)
        {
            search.FitLengths(passes: Rounds > 0 ? 1 : 2);
            search.Refit(FittedCells, mostSweeps: 2, Tolerance);
            double now = polish < Polishes ? model.LogLikelihood() : before;
            if (now <= before + Tolerance)
                break;
            before = now;
        }
        search.FitLengths(passes: 1);
    }

    /// <summary>
    /// Sets the lengths that stand for none to 0, and gives the log-likelihood if it is wanted. They stay if a site
    /// would then be impossible: one that the search passed over, or one whose change two regions have each left to the
    /// other.
    /// </summary>
    private double? ClearShortest(TreeModel model, double shortest)
    {
        double[] lengths = model.Lengths,
            fitted = [.. lengths];
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = lengths[edge] <= shortest ? 0 : lengths[edge];
        double? score = Scores ? model.LogLikelihood() : null;
        if (score is not double.NegativeInfinity)
            return score;
        fitted.CopyTo(lengths, 0);
        return model.LogLikelihood();
    }
}
