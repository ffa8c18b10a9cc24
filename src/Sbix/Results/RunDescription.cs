using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search.Quartets;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>A run in plain words, for the summary.</summary>
internal sealed class RunDescription(InferenceRun run)
{
    private const int MostListed = 12;

    private readonly FoundTree found = run.Found;
    private readonly InferenceOptions options = run.Input.Options;
    private readonly DataDescription data = new(run.Input, run.Found.Distances.Model);

    public const string LocalSupport = "Local support";

    public static string Version => typeof(RunDescription).Assembly.GetName().Version!.ToString(3);

    private bool HasLocalSupport => run.Plan.Marks == EdgeMarks.LocalSupport;

    /// <summary>The quick search is worth a word only where it is the last.</summary>
    public SiteModel[]? QuickModels => found.Likelihood is null ? found.Refinement?.Models : null;

    /// <summary>Without a likelihood stage, a model is fitted for the local support alone.</summary>
    private string OwnSupportModel =>
        found is { Likelihood: null, Search: { } search } ? $", under the model {Models(search.Model.Models)}" : "";

    public string SwapMethod
    {
        get
        {
            string name = options.Method switch
            {
                Method.Pauplin => "PAUPLIN",
                Method.Nq => "Normalized Quartets",
                _ => "SBiX",
            };
            string costs = options.CostsExactly
                ? "every quartet"
                : Invariant($"{RepresentativeCoster.Representatives} representatives");
            string search = options.Search == SearchStrategy.Anneal ? "annealing" : "greedy";
            return Invariant($"{name} (k = {options.Exponent}, {costs}, {search})");
        }
    }

    public string ReplicateEffort =>
        run.Plan.ReplicateEffort switch
        {
            Effort.Quick => ", each with the quick effort",
            Effort.Normal => ", each with the likelihood stage",
            _ => "",
        };

    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string NamesOf(SiteModel[] models) =>
        string.Join(", ", models.Select(model => model.Spec.ToString()).Distinct())
        + (models.Length > 1 ? $" in {Count(models.Length, "partition")}" : "");

    public List<(string Name, string Value)> Settings()
    {
        List<(string, string)> settings = data.Settings();
        if (found.Swaps is { } swaps)
        {
            bool isUsual =
                options is
                { Method: Method.Sbix, K: InferenceOptions.PaperK, CostsExactly: false, Search: SearchStrategy.Greedy };
            string swapped =
                "subtrees swapped to fit the distances within groups of four taxa, "
                + $"by {(isUsual ? "SBiX" : SwapMethod)}";
            settings.Add(("Method", $"a first tree from {found.Start!.Phrase}; then {swapped}"));
            settings.Add(("Search", Convergence(swaps)));
        }
        else
        {
            settings.Add(("Method", found.Start!.Phrase));
        }
        if (run.Plan.Refinement == Refinement.Ancestors)
            settings.Add(
                (
                    "Refinement",
                    "subtrees moved to where they need the fewest changes, as the sequences are nearly identical"
                )
            );
        if (QuickModels is { } quick)
            settings.Add(("Refinement", $"a quick likelihood search under the model {Models(quick)}"));
        if (found.Likelihood is { } likelihood)
        {
            string fitted =
                run.Plan.Likelihood!.Rounds == 0 ? "branch lengths fitted" : "the tree and its lengths improved";
            string choice = likelihood.WasChosen ? ", which fits the data best" : "";
            settings.Add(("Likelihood", $"{fitted} under the model {Models(likelihood)}{choice}"));
            foreach (
                FittedPartition part in likelihood.Partitions.Where(_ =>
                    likelihood.Partitions.Length is > 1 and <= MostListed
                )
            )
                settings.Add(
                    (
                        $"Partition {part.Name}",
                        Invariant($"{part.Model.Spec}, {part.Sites:N0} sites, rate {part.Model.Rate:G3}")
                    )
                );
            if (likelihood.Partitions is [{ Candidates: [_, ..] table }])
                settings.Add(
                    (
                        "Best models",
                        string.Join(
                            "; ",
                            table.Take(3).Select(model => Invariant($"{model.Name}, BIC {model.Bic:0.0}"))
                        )
                    )
                );
            if (likelihood.LogLikelihood is { } score)
                settings.Add(("Log-likelihood", Invariant($"{score:0.000}")));
        }
        if (run.Plan.Omissions is [.., var last])
        {
            string advice = $"the likelihood search, as {last.Reason}; to have it, name an effort";
            settings.Add(("Left out", run.Input.Context.Advise(advice, Remedy.StateEffort)));
        }
        if (HasLocalSupport)
            settings.Add((LocalSupport, $"SH-aLRT, in per cent{OwnSupportModel}"));
        if (options.Bootstrap > 0)
            settings.Add(("Support", $"{options.Support}, {Count(options.Bootstrap, "replicate")}{ReplicateEffort}"));
        if (options.UltrafastBootstrap > 0)
            settings.Add(
                ("Support", $"ultrafast bootstrap, {Count(options.UltrafastBootstrap, "replicate")}{OwnSupportModel}")
            );
        if (run.Input.Constraint is { } constraint)
            settings.Add(("Constraint", $"{Count(constraint.SplitCount, "split")} kept"));
        settings.Add(("Seed", Invariant($"{options.Seed}")));
        return settings;
    }

    private static string Models(LikelihoodReport report) =>
        Models([.. report.Partitions.Select(partition => partition.Model)]);

    private static string Models(SiteModel[] models) =>
        NamesOf(models)
        + (
            models is [{ GammaShape: { } shape }]
                ? Invariant($" (rates vary across sites, with gamma shape {shape:G3})")
                : ""
        );

    private static string Convergence(SwapReport report)
    {
        var (swaps, sweeps, cycling) = report.Outcome;
        string end =
            !report.RanToTheEnd ? ""
            : cycling == 0 ? "; converged"
            : $"; converged but for a cycle, which was ended at {Count(cycling, "edge")}";
        return $"{Count(swaps, "swap")} in {Count(sweeps, "sweep")} over the tree{end}";
    }
}
