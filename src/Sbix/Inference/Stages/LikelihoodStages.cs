using Sbix.Likelihood;
using Sbix.Likelihood.Scoring;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Inference.Stages;

/// <summary>A part's name (null for the whole alignment), its number of sites, and its fitted model.</summary>
internal sealed record FittedPart(string? Name, double Sites, SiteModel Model);

/// <summary><paramref name="Moves"/> says in a phrase what was done to the topology; it is null if that was kept.</summary>
internal sealed record LikelihoodReport(string? Moves, FittedPart[] Parts, bool WasChosen, double? LogLikelihood) : StageReport("likelihood");

/// <summary>Fits a model and the lengths by likelihood, and between those changes the topology.</summary>
/// <param name="Rounds">The most rounds of swaps and regrafts, each over other regions; 0 keeps the topology.</param>
/// <param name="TriesPerTaxon">How often a round of a thorough search tries to leave its local optimum.</param>
/// <param name="FittedCells">The taxa times patterns on which the parameters are fitted.</param>
/// <param name="Polishes">How often at most the lengths and the parameters are fitted in turn at the end.</param>
/// <param name="Scores">Whether the log-likelihood is wanted.</param>
internal sealed record LikelihoodStage(int Rounds, double TriesPerTaxon, double FittedCells, int Polishes, bool Scores) : Stage
{
    /// <summary>A thorough search leaves its optima in this many rounds, with new parameters and regions between them.</summary>
    private const int ThoroughRounds = 3;

    /// <summary>A search needs the parameters only roughly, so they are fitted on so many times less data than at the end.</summary>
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
        var search = new LikelihoodSearch(model, run.Context);
        bool[] movable = [.. Enumerable.Range(0, run.Topology.Capacity).Select(node => run.MayMove(node))], active = movable;
        void Refit(double cells, int sweeps)
        {
            model.Refit(cells, sweeps, Tolerance);
            search.ForgetLayout();
        }

        for (int round = 1; round <= Rounds && active.AsSpan().Contains(true); round++)
        {
            active = search.Climb(active, fitsLengthsFirst: round == 1, 0, 0, Invariant($"likelihood moves, round {round}"));
            if (round == 1 && Rounds > 2)
            {
                Refit(FittedCells / SearchShare, sweeps: 1);
                active = movable;
            }
        }
        for (int round = 1; round <= ThoroughRounds && TriesPerTaxon > 0; round++)
        {
            search.Climb(movable, fitsLengthsFirst: true, TriesPerTaxon / ThoroughRounds, SeededRandom.Derive(run.Seed, round), Invariant($"thorough search, round {round}"));
            Refit(FittedCells / SearchShare, sweeps: 1);
        }
        double before = double.NegativeInfinity;
        for (int polish = 0; polish < Polishes; polish++)
        {
            search.FitLengths(passes: Rounds > 0 ? 1 : 2);
            Refit(FittedCells, sweeps: 2);
            double now = polish + 1 < Polishes ? model.LogLikelihood() : before;
            if (now < before + Tolerance)
                break;
            before = now;
        }
        search.FitLengths(passes: 1);

        // A column that the search passed over may need a change on an edge that all others leave at no length.
        double none = model.HasSparseColumns ? 0 : search.Shortest;
        for (int edge = 0; edge < run.Lengths.Length; edge++)
            run.Lengths[edge] = run.Lengths[edge] <= none ? 0 : run.Lengths[edge];
        run.LikelihoodSearch = search;
        string? moves = Rounds == 0 ? null : TriesPerTaxon > 0 ? "swaps and regrafts, with random restarts" : "swaps and regrafts";
        FittedPart[] parts = [.. model.Parts.Zip(model.Models, (part, fitted) => new FittedPart(part.Name, part.Sites, fitted))];
        return new LikelihoodReport(moves, parts, Array.Exists(model.Parts, part => part.Named is null), Scores ? model.LogLikelihood() : null);
    }
}

internal sealed record LocalSupportReport(bool IsPrinted) : StageReport("local support");

/// <summary>
/// SH-aLRT support. If no likelihood stage ran, a model and lengths are fitted for it, and the tree keeps its own.
/// A report shows it even if the tree that <paramref name="IsPrinted"/> has no support.
/// </summary>
internal sealed record LocalSupportStage(bool IsPrinted) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        double[] support = run.TaxonCount < 4 ? [] : Measure(run);
        Tree marked = run.TreeWith(edge => EdgeSupport.PerCent(support[edge]));
        if (IsPrinted)
            run.Tree = marked;
        else
            run.ReportTree = marked;
        return new LocalSupportReport(IsPrinted);
    }

    private static double[] Measure(InferenceRun run)
    {
        LikelihoodSearch? search = run.LikelihoodSearch;
        if (search is null)
        {
            search = new LikelihoodSearch(LikelihoodStage.ModelFor(run, [.. run.Lengths]), run.Context);
            search.FitLengths(passes: 2);
        }
        return search.LocalSupport();
    }
}
