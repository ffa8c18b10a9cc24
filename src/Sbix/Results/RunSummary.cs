using System.Text.Json.Serialization;
using Sbix.Inference;
using Sbix.Inference.Stages;
using Sbix.Search;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>The JSON summary. Programs read it: fields may be added, but none is renamed or removed within a schema version.</summary>
internal sealed record RunSummary(
    int SchemaVersion,
    string SbixVersion,
    int Threads,
    double Seconds,
    long PeakMemoryBytes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<DatasetSummary> Datasets)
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
    IReadOnlyList<LeftOut> LeftOut)
{
    public static DatasetSummary Of(InferenceRun run)
    {
        SearchOutcome outcome = run.Report<SwapReport>()?.Outcome ?? default;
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
            [.. run.Plan.Omissions.Select(omission => new LeftOut(omission.Stage, omission.Reason))]);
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
            bootstrap is null ? null : Key(bootstrap.Measure));
    }

    private static ModelSummary? ModelOf(DistancesReport distances, RefinementReport? refinement) => distances.Model is { } model
        ? new ModelSummary(Key(model.Name), model.Gamma, distances.CompleteDeletion ? "complete" : "pairwise", refinement?.Process?.Name, refinement?.Rates?.Shape)
        : null;

    private static string Key<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();
}

internal sealed record SettingsSummary(
    string Method, double K, bool Exact, string Search, string Start, string Refinement, long Seed, int Bootstrap, string? Support);

internal sealed record ModelSummary(string Name, double? Gamma, string Deletion, string? ProfileModel, double? ProfileGamma);

internal sealed record SearchSummary(long Swaps, int Sweeps, int CyclingEdges);

internal sealed record Timing(string Name, double Seconds);

internal sealed record LeftOut(string Stage, string Reason);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true, NewLine = "\n")]
[JsonSerializable(typeof(RunSummary))]
internal sealed partial class SummaryJson : JsonSerializerContext;
