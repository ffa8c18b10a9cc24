using System.Text.Json.Serialization;
using Sbix.Inference;
using Sbix.Inference.Stages;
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
    IReadOnlyList<LeftOut> LeftOut,
    double? LogLikelihood,
    IReadOnlyList<LikelihoodSummary> LikelihoodModels
)
{
    public static DatasetSummary Of(InferenceRun run)
    {
        SearchOutcome outcome = run.Report<SwapReport>()?.Outcome ?? default;
        LikelihoodReport? likelihood = run.Report<LikelihoodReport>();
        return new DatasetSummary(
            run.Source,
            run.Evidence.Kind,
            run.Evidence.Data.TaxonCount,
            run.TaxonCount,
            run.Evidence.Units,
            SettingsOf(run),
            ModelOf(run.Report<DistancesReport>()!, run.Report<RefinementReport>()),
            new SearchSummary(outcome.Swaps, outcome.Sweeps, outcome.CyclingEdges),
            [.. run.Reports.Select(report => new Timing(report.Name, Math.Round(report.Seconds, 4)))],
            [.. run.Plan.Omissions.Select(omission => new LeftOut(omission.Stage, omission.Reason))],
            likelihood?.LogLikelihood is { } score && double.IsFinite(score) ? score : null,
            [.. likelihood?.Parts.Select(LikelihoodSummary.Of) ?? []]
        );
    }

    private static SettingsSummary SettingsOf(InferenceRun run)
    {
        InferenceOptions options = run.Options;
        BootstrapReport? bootstrap = run.Report<BootstrapReport>();
        return new SettingsSummary(
            Key(options.Method),
            options.Exponent,
            options.CostsExactly,
            Key(options.Search),
            run.Report<StartReport>()!.Key,
            run.Report<RefinementReport>()?.Key ?? "none",
            options.Seed,
            bootstrap?.Replicates ?? 0,
            bootstrap is null ? null : Key(bootstrap.Measure),
            run.Report<LikelihoodReport>() is not null ? Key(options.Effort ?? Effort.Normal)
                : run.Report<RefinementReport>() is null ? null
                : Key(Effort.Quick),
            bootstrap?.Effort is { } effort ? Key(effort) : null,
            options.LocalSupport
        );
    }

    private static ModelSummary? ModelOf(DistancesReport distances, RefinementReport? refinement) =>
        distances.Model is { } model
            ? new ModelSummary(
                Key(model.Name),
                model.Gamma,
                distances.CompleteDeletion ? "complete" : "pairwise",
                refinement?.Process?.Name,
                refinement?.Rates?.Shape
            )
            : null;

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
    bool LocalSupport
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
    double? Invariant
)
{
    public static LikelihoodSummary Of(FittedPart part)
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
            spec.Categories > 1 ? shape : null,
            spec.HasInvariant ? invariant : null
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

internal sealed record Timing(string Name, double Seconds);

internal sealed record LeftOut(string Stage, string Reason);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    NewLine = "\n"
)]
[JsonSerializable(typeof(RunSummary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
