using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search.Quartets;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>A run in words: plain ones for the summary, and exact ones for a paper.</summary>
internal sealed class RunDescription(InferenceRun run)
{
    private readonly FoundTree found = run.Found;
    private readonly InferenceOptions options = run.Input.Options;
    private readonly DataDescription data = new(run.Input, run.Found.Distances.Model);

    public static string Version => typeof(RunDescription).Assembly.GetName().Version!.ToString(3);

    private bool HasLocalSupport => run.Plan.Marks == EdgeMarks.LocalSupport;

    /// <summary>The quick search is worth a word only where it is the last.</summary>
    private SiteModel[]? QuickModels => found.Likelihood is null ? found.Refinement?.Models : null;

    /// <summary>Without a likelihood stage, a model is fitted for the local support alone.</summary>
    private string OwnSupportModel =>
        found is { Likelihood: null, Search: { } search } ? $", under the model {Models(search.Model.Models)}" : "";

    private string SwapMethod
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

    private string Replicates =>
        Invariant($"{options.Bootstrap:N0} replicates")
        + run.Plan.ReplicateEffort switch
        {
            Effort.Quick => ", each with the quick effort",
            Effort.Normal => ", each with the likelihood stage",
            _ => "",
        };

    public List<(string Name, string Value)> Settings()
    {
        List<(string, string)> settings = data.Settings();
        if (found.Swaps is { } swaps)
        {
            bool isUsual =
                options is
                { Method: Method.Sbix, K: InferenceOptions.PaperK, CostsExactly: false, Search: SearchStrategy.Greedy };
            string swapped =
                $"subtrees swapped to fit the distances within groups of four taxa, by {(isUsual ? "SBiX" : SwapMethod)}";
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
            if (likelihood.LogLikelihood is { } score)
                settings.Add(("Log-likelihood", Invariant($"{score:0.000}")));
        }
        if (run.Plan.Omissions is [.., var last])
        {
            string advice = $"the likelihood search, as {last.Reason}; to have it, name an effort";
            settings.Add(("Left out", run.Input.Context.Advise(advice, Remedy.StateEffort)));
        }
        if (HasLocalSupport)
            settings.Add(("Local support", $"SH-aLRT, in per cent{OwnSupportModel}"));
        if (options.Bootstrap > 0)
            settings.Add(("Support", $"{options.Support}, {Replicates}"));
        settings.Add(("Seed", Invariant($"{options.Seed}")));
        return settings;
    }

    /// <summary>A paragraph for the methods section of a paper.</summary>
    public string Methods()
    {
        const string Extension = "this stage is an extension of the published method";
        string start = found.Start!.Phrase;
        string measure =
            options.Support == SupportMeasure.Transfer
                ? "the transfer bootstrap expectation"
                : "Felsenstein's bootstrap proportion";
        string?[] sentences =
        [
            $"The tree was built with sbix {Version} from {data.Data}.",
            data.Method,
            found.Swaps is null
                ? $"The topology was found by {start}."
                : $"The topology was found by {SwapMethod} from {start}, the method of Tria et al. (2010).",
            run.Plan.Refinement == Refinement.Ancestors
                ? $"As the sequences are nearly identical, it was refined by SPR to the nearest reconstructed ancestor; {Extension}."
                : null,
            QuickModels is { } quick
                ? $"It was refined by a quick likelihood search under {Models(quick)}; {Extension}."
                : null,
            found.Likelihood is { } likelihood ? LikelihoodMethod(likelihood, run.Plan.Likelihood!) : null,
            HasLocalSupport
                ? $"Local support is the SH-like approximate likelihood-ratio test of Guindon et al. (2010){OwnSupportModel}."
                : null,
            options.Bootstrap > 0 ? $"Support is {measure} over {Replicates}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string LikelihoodMethod(LikelihoodReport report, LikelihoodPlan plan)
    {
        string moves = plan.TryRounds > 0 ? "NNI and SPR, with random perturbations," : "NNI and SPR,";
        string fitted =
            plan.Rounds == 0
                ? "Branch lengths were fitted"
                : $"As an extension of that method, the topology was improved by {moves} and branch lengths were fitted,";
        return $"{fitted} by maximum likelihood under {Models(report)}{(report.WasChosen ? ", chosen by BIC" : "")}.";
    }

    private static string Models(LikelihoodReport report) =>
        Models([.. report.Partitions.Select(partition => partition.Model)]);

    private static string Models(SiteModel[] models)
    {
        string names = string.Join(", ", models.Select(model => model.Spec.ToString()).Distinct());
        return models switch
        {
            [{ GammaShape: { } shape }] => Invariant($"{names} (rates vary across sites, with gamma shape {shape:G3})"),
            [_] => names,
            _ => $"{names} in {Count(models.Length, "partition")}",
        };
    }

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
