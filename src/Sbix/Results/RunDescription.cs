using Sbix.Distances;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>The reports of a run's stages, in words: plain ones for the summary, and exact ones for a paper.</summary>
internal sealed class RunDescription(InferenceRun run)
{
    private readonly DistancesReport distances = run.Report<DistancesReport>()!;
    private readonly StartReport? start = run.Report<StartReport>();
    private readonly SwapReport? swaps = run.Report<SwapReport>();
    private readonly RefinementReport? refinement = run.Report<RefinementReport>();
    private readonly LikelihoodReport? likelihood = run.Report<LikelihoodReport>();
    private readonly bool hasLocalSupport = run.Report<LocalSupportReport>() is not null;
    private readonly BootstrapReport? bootstrap = run.Report<BootstrapReport>();

    public static string Version => typeof(RunDescription).Assembly.GetName().Version!.ToString(3);

    private string Data => Invariant($"{run.Evidence.Data.TaxonCount:N0} taxa, {run.Evidence.Contents}");

    private string Search => swaps is null ? start!.Phrase : $"{swaps.Phrase} from {start!.Phrase}";

    public List<(string Name, string Value)> Settings()
    {
        int repeated = run.Evidence.Data.TaxonCount - run.TaxonCount;
        string repeats = repeated > 0 ? Invariant($" ({repeated:N0} repeated, set aside and put back)") : "";
        List<(string, string)> settings =
        [
            ("Input", $"{run.Source}: {Data}{repeats}"),
            ("Distances", PlainDistances()),
        ];
        if (start is null)
            return settings;
        settings.Add(
            ("Method", swaps is null ? start.Phrase : $"a first tree from {start.Phrase}; then {swaps.Plain}")
        );
        if (swaps is not null)
            settings.Add(("Search", Convergence(swaps)));
        if (refinement is not null)
            settings.Add(("Refinement", refinement.Plain));
        if (likelihood is not null)
        {
            string fitted = likelihood.Moves is null ? "branch lengths fitted" : "the tree and its lengths improved";
            settings.Add(
                (
                    "Likelihood",
                    $"{fitted} under the model {Models(likelihood)}{(likelihood.WasChosen ? ", which fits the data best" : "")}"
                )
            );
            if (likelihood.LogLikelihood is { } score)
                settings.Add(("Log-likelihood", Invariant($"{score:0.000}")));
        }
        foreach (Omission omission in run.Plan.Omissions)
            settings.Add(
                (
                    "Left out",
                    run.Context.Advise($"{omission.Stage}, as {omission.Reason}; it can be had", omission.Remedy)
                )
            );
        if (hasLocalSupport)
            settings.Add(("Local support", "SH-aLRT, in per cent"));
        if (bootstrap is not null)
            settings.Add(
                (
                    "Support",
                    Invariant($"{bootstrap.Measure}, {bootstrap.Replicates:N0} replicates{ReplicateEffort(bootstrap)}")
                )
            );
        settings.Add(("Seed", Invariant($"{run.Options.Seed}")));
        return settings;
    }

    /// <summary>A paragraph for the methods section of a paper.</summary>
    public string Methods()
    {
        List<string> sentences = [$"The tree was built with sbix {Version} from {Data}."];
        if (distances.Definition is { } definition)
        {
            sentences.Add($"The distance ({distances.Model}) was {definition}.");
        }
        else if (distances.Model is { } model)
        {
            string deletion = distances.CompleteDeletion
                ? "leaving out every column with a gap"
                : "leaving out gaps pair by pair";
            sentences.Add($"Distances were estimated under the model {model}, {deletion}.");
        }
        sentences.Add(
            $"The topology was found by {Search}{(swaps is null ? "" : ", the method of Tria et al. (2010)")}."
        );
        if (refinement is not null)
            sentences.Add(
                $"It was then refined by {refinement.Phrase}; this stage is an extension of the published method."
            );
        if (likelihood is not null)
        {
            string fitted = likelihood.Moves is null
                ? "Branch lengths were fitted"
                : $"As a further extension, {likelihood.Moves}, and branch lengths, were judged";
            sentences.Add(
                $"{fitted} by maximum likelihood under {Models(likelihood)}{(likelihood.WasChosen ? ", chosen by BIC" : "")}."
            );
        }
        if (hasLocalSupport)
            sentences.Add("Local support is the SH-like approximate likelihood-ratio test of Guindon et al. (2010).");
        if (bootstrap is not null)
        {
            string measure =
                bootstrap.Measure == SupportMeasure.Transfer
                    ? "the transfer bootstrap expectation"
                    : "Felsenstein's bootstrap proportion";
            sentences.Add(
                Invariant(
                    $"Support is {measure} over {bootstrap.Replicates:N0} replicates{ReplicateEffort(bootstrap)}."
                )
            );
        }
        return string.Join(' ', sentences);
    }

    private string PlainDistances()
    {
        if (distances.Model is not { } model)
            return "as given";
        if (distances.Definition is { } definition)
            return $"{model}, {definition}";
        string meaning = model.Name is DistanceModel.P or DistanceModel.Snp
            ? "as counted"
            : "corrected for repeated changes at a site";
        string choice = distances.IsAutomatic ? ", chosen for you" : "",
            deletion = distances.CompleteDeletion ? "; complete deletion" : "";
        return $"differences, {meaning} (model {model}{choice}){deletion}";
    }

    private static string Models(LikelihoodReport report)
    {
        string names = string.Join(", ", report.Parts.Select(part => part.Model.Spec.ToString()).Distinct());
        string shape = report.Parts is [{ Model: { Spec.Categories: > 1 } only }]
            ? Invariant($" (rates vary across sites, with gamma shape {only.Shape:G3})")
            : "";
        string parts = report.Parts.Length > 1 ? $" in {Count(report.Parts.Length, "partition")}" : "";
        return names + shape + parts;
    }

    private static string ReplicateEffort(BootstrapReport report) =>
        report.Effort switch
        {
            Effort.Quick => ", each without the likelihood stage",
            Effort.Normal => ", each with the likelihood stage",
            _ => "",
        };

    private static string Convergence(SwapReport report)
    {
        var (swaps, sweeps, cycling) = report.Outcome;
        string end =
            !report.RanToTheEnd ? ""
            : cycling == 0 ? "; converged"
            : $"; converged but for a cycle, which was ended at {Count(cycling, "edge")}";
        return $"{Count(swaps, "swap")} in {Count(sweeps, "sweep")} over the tree{end}";
    }

    private static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
