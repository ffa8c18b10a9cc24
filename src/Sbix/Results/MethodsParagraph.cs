using Sbix.Distances;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Models;
using Sbix.Sequences;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>A run as a paragraph for the methods section of a paper, and the works that it cites.</summary>
internal sealed class MethodsParagraph(InferenceRun run, RunDescription words)
{
    private readonly FoundTree found = run.Found;
    private readonly InferenceOptions options = run.Input.Options;

    public string Text => field ??= string.Join(' ', Sentences().OfType<string>());

    /// <summary>Each line of references.tsv has a citation as a text gives it, and the work.</summary>
    public string[] References()
    {
        using var table = new StreamReader(
            typeof(MethodsParagraph).Assembly.GetManifestResourceStream("Sbix.Results.references.tsv")!
        );
        return
        [
            .. table
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split('\t'))
                .Where(work => Text.Contains(work[0], StringComparison.Ordinal))
                .Select(work => work[1]),
        ];
    }

    private static string Cited(SiteModel[] models, string names)
    {
        string?[] Works(ModelSpec spec) =>
            [
                spec.Family.Matrix?.Citation,
                spec.HasGamma ? "Yang 1994" : null,
                spec.HasFreeRates ? "Yang 1995" : null,
                spec.CorrectsAscertainment ? "Lewis 2001" : null,
            ];
        string[] works = [.. models.SelectMany(model => Works(model.Spec)).OfType<string>().Distinct()];
        return works.Length == 0 ? names : $"{names} ({string.Join("; ", works)})";
    }

    private static string Cited(SiteModel[] models) => Cited(models, RunDescription.NamesOf(models));

    private IEnumerable<string?> Sentences()
    {
        var data = new DataDescription(run.Input, found.Distances.Model);
        string start =
            found.Start!.Phrase
            + found.Start.Key switch
            {
                "nj" => " (Saitou and Nei 1987)",
                "bionj" => " (Gascuel 1997)",
                "bme" => " (Desper and Gascuel 2002)",
                _ => "",
            };
        yield return $"The tree was built with SBiX {RunDescription.Version} from {data.Data}.";
        yield return run.AlignedBy is { } aligned ? Aligning(aligned) : null;
        if (run.Plan is not { Start: StartKind.Given, SwapSweeps: 0, Likelihood: not null })
            yield return data.Model?.Name == DistanceModel.Mash
                ? $"{data.Method![..^1]} (Ondov et al. 2016)."
                : data.Method;
        string topology = found is { Refinement: null, Likelihood: null } ? "The topology" : "A first topology";
        yield return found.Swaps is not null
            ? $"{topology} was found by Stochastic Big-Quartet Swapping (Tria et al. 2010), as {words.SwapMethod}, "
                + $"from {start}."
        : run.Plan.Start == StartKind.Given ? $"{(options.KeepTopology ? "The topology" : topology)} was given."
        : $"{topology} was found by {start}.";
        if (run.Plan.Refinement == Refinement.Ancestors)
            yield return "As the sequences are nearly identical, it was refined by subtree pruning and regrafting "
                + "to the nearest reconstructed ancestor, an extension of the published method.";
        if (words.QuickModels is { } quick)
            yield return $"It was refined by a quick likelihood search under {Cited(quick)}, "
                + "an extension of the published method.";
        if (found.Likelihood is { } likelihood)
        {
            yield return Search(likelihood, run.Plan.Likelihood!);
            yield return Choice(likelihood);
        }
        if (run.Input.Constraint is { SplitCount: > 0 } constraint)
            yield return Invariant(
                $"Every search was constrained to keep {RunDescription.Count(constraint.SplitCount, "split")} among "
            ) + Invariant($"{options.Constraint!.LeafCount:N0} of the taxa.");
        string supportModel = found is { Likelihood: null, Search: { } search }
            ? $", under {Cited(search.Model.Models)}"
            : "";
        if (options.LocalSupport || run.Plan.Marks == EdgeMarks.LocalSupport)
            yield return $"Local support is the SH-like approximate likelihood-ratio test with 1,000 replicates "
                + $"(Guindon et al. 2010){supportModel}.";
        yield return Bootstrap(supportModel);
        if (options.Root is { } root)
            yield return root == RootPlace.Midpoint
                ? "The tree was rooted at its midpoint."
                : "The tree was rooted with an outgroup.";
        yield return Invariant($"The random seed was {options.Seed}.");
    }

    private static string Aligning(AlignmentMethod method)
    {
        const string Model = "a pair hidden Markov model (Durbin et al. 1998)";
        string codons = method.GeneticCode is { } table ? Invariant($", as translated by NCBI's table {table}") : "";
        return method.OldSequences > 0
            ? $"New sequences were aligned by SBiX{codons} to a profile of "
                + $"{RunDescription.Count(method.OldSequences, "aligned sequence")}, under {Model}."
            : $"The sequences were aligned by SBiX{codons} (effort '{method.Effort}'), "
                + $"progressively along a guide tree, under {Model}.";
    }

    private string Search(LikelihoodReport report, LikelihoodPlan plan)
    {
        SiteModel[] models = [.. report.Partitions.Select(partition => partition.Model)];
        string moves =
            "nearest-neighbour interchanges and subtree pruning and regrafting"
            + (
                plan.TryRounds > 0
                    ? ", with random perturbations (effort "
                        + $"'{(options.Effort == Effort.Thorough ? "thorough" : "normal")}')"
                    : ""
            );
        string work =
            plan.Rounds == 0
                ? "Branch lengths were fitted"
                : $"As an extension of that method, it was improved by {moves}, and branch lengths were fitted,";
        string shared = models.Length > 1 ? ", which share the branch lengths up to a rate each" : "";
        string score = report.LogLikelihood is { } value ? Invariant($"; the log-likelihood is {value:0.00}") : "";
        return $"{work} by maximum likelihood (Felsenstein 1981) under {Cited(models)}{shared}{score}.";
    }

    private static string? Choice(LikelihoodReport report)
    {
        string subject = report.Partitions.Length > 1 ? "Each model that was not given" : "The model";
        const string Criterion = "by the Bayesian information criterion (Schwarz 1978)";
        return Array.Exists(report.Partitions, partition => partition.Candidates.Length > 0)
                ? $"{subject} was chosen {Criterion} on all the data, in the manner of ModelFinder (Kalyaanamoorthy "
                    + "et al. 2017)."
            : report.WasChosen ? $"{subject} was chosen {Criterion} among the common ones, on a sample of the data."
            : null;
    }

    private string? Bootstrap(string model)
    {
        string kind =
            options.UltrafastBootstrap > 0
                ? Invariant($"{options.UltrafastBootstrap:N0} ultrafast bootstrap replicates (Minh et al. 2013; ")
                    + Invariant($"Hoang et al. 2018){model}")
                : Invariant($"{options.Bootstrap:N0} bootstrap replicates (Felsenstein 1985)");
        string effort = options.Bootstrap > 0 ? words.ReplicateEffort : "";
        return options.Replicates == 0 ? null
            : options.Support == SupportMeasure.Transfer
                ? $"Support is the transfer bootstrap expectation (Lemoine et al. 2018) over {kind}{effort}."
            : $"Support is a split's frequency, in per cent, among {kind}{effort}.";
    }
}
