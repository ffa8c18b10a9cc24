using System.Text.Json.Serialization;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Likelihood;
using Sbix.Models;
using Sbix.Search;

namespace Sbix.Results;

/// <summary>
/// The JSON summary. Programs read it: fields may be added, but none is renamed or removed within a schema version.
/// </summary>
internal sealed record RunSummary(
    int SchemaVersion,
    string SbixVersion,
    int Threads,
    double Seconds,
    long PeakMemoryBytes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<DatasetSummary> Datasets
)
{
    public const int CurrentSchema = 1;
}

internal sealed record DatasetSummary(
    string Input,
    string Kind,
    int Taxa,
    int DistinctTaxa,
    int? Sites,
    SettingsSummary Settings,
    ModelSummary? Model,
    SearchSummary Search,
    IReadOnlyList<Timing> Timings,
    IReadOnlyList<Omission> LeftOut,
    double? LogLikelihood,
    IReadOnlyList<LikelihoodSummary> LikelihoodModels,
    string Methods,
    IReadOnlyList<string> References
)
{
    public static DatasetSummary Of(InferenceRun run, string methods, IReadOnlyList<string> references)
    {
        RunInput input = run.Input;
        SearchOutcome outcome = run.Found.Swaps?.Outcome ?? default;
        LikelihoodReport? likelihood = run.Found.Likelihood;
        return new DatasetSummary(
            input.Source,
            input.Evidence.Kind,
            input.Evidence.Data.TaxonCount,
            input.TaxonCount,
            input.Evidence.Units,
            SettingsOf(run),
            ModelOf(run.Found),
            new SearchSummary(outcome.Swaps, outcome.Sweeps, outcome.CyclingEdges),
            run.Timings,
            run.Plan.Omissions,
            likelihood?.LogLikelihood is { } score && double.IsFinite(score) ? score : null,
            [.. likelihood?.Partitions.Select(LikelihoodSummary.Of) ?? []],
            methods,
            references
        );
    }

    /// <summary>The schema calls the quick likelihood search "profiles".</summary>
    private static SettingsSummary SettingsOf(InferenceRun run)
    {
        InferenceOptions options = run.Input.Options;
        Refinement refinement = run.Plan.Refinement;
        return new SettingsSummary(
            Key(options.Method),
            options.Exponent,
            options.CostsExactly,
            Key(options.Search),
            run.Found.Start!.Key,
            refinement == Refinement.QuickClimb ? "profiles" : Key(refinement),
            options.Seed,
            options.Bootstrap,
            options.Replicates > 0 ? Key(options.Support) : null,
            run.Found.Likelihood is not null ? Key(options.Effort ?? Effort.Normal)
                : refinement == Refinement.None ? null
                : Key(Effort.Quick),
            options.Bootstrap > 0 && run.Plan.ReplicateEffort is { } effort ? Key(effort) : null,
            options.LocalSupport,
            options.UltrafastBootstrap,
            run.Input.Constraint?.SplitCount
        );
    }

    private static ModelSummary? ModelOf(FoundTree tree)
    {
        if (new DataDescription(tree.Input, tree.Distances.Model).Model is not { } model)
            return null;
        SiteModel? quick = tree.Refinement?.Models?[0];
        bool isComplete = tree.Input.Options.CompleteDeletion && tree.Distances.Model is not null;
        string? process = quick?.Spec switch
        {
            { Family.Name: "JC2" or "GTR2" or "MK" } spec => spec.Frequencies == FrequencySource.Family ? "Mk" : "F81",
            var spec => spec?.Family.Name,
        };
        return new ModelSummary(
            Key(model.Name),
            model.Gamma,
            isComplete ? "complete" : "pairwise",
            process,
            quick?.GammaShape
        );
    }

    private static string Key<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();
}

internal sealed record SettingsSummary(
    string Method,
    double K,
    bool Exact,
    string Search,
    string Start,
    string Refinement,
    long Seed,
    int Bootstrap,
    string? Support,
    string? Effort,
    string? BootstrapEffort,
    bool LocalSupport,
    int Ufboot,
    int? ConstrainedSplits
);

/// <summary><paramref name="Fitted"/> is the model with every value in braces, as IQ-TREE reads it too.</summary>
internal sealed record LikelihoodSummary(
    string? Partition,
    double Sites,
    string Name,
    string Fitted,
    double Rate,
    double[]? Exchanges,
    double[] Frequencies,
    double? Gamma,
    double? Invariant,
    RateClass[]? FreeRates,
    IReadOnlyList<ModelCandidate> Candidates
)
{
    public static LikelihoodSummary Of(FittedPartition part)
    {
        var (spec, process, shape, invariant, rate) = part.Model;
        return new LikelihoodSummary(
            part.Name,
            part.Sites,
            spec.ToString(),
            part.Model.Fixed.ToString(),
            rate,
            spec.Family.Groups.Length > 0 ? process.Exchanges : null,
            process.Frequencies,
            spec.HasGamma ? shape : null,
            spec.HasInvariant ? invariant : null,
            spec.HasFreeRates ? part.Model.Free : null,
            part.Candidates
        );
    }
}

internal sealed record ModelSummary(
    string Name,
    double? Gamma,
    string Deletion,
    string? ProfileModel,
    double? ProfileGamma
);

internal sealed record SearchSummary(long Swaps, int Sweeps, int CyclingEdges);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    NewLine = "\n"
)]
[JsonSerializable(typeof(RunSummary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
