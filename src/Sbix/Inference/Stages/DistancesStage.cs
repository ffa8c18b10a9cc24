using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Likelihood.Profiles;
using Sbix.Runtime;

namespace Sbix.Inference.Stages;

/// <summary><paramref name="Model"/> is null for data that bring their own distances.</summary>
internal sealed record DistancesReport(PairModel? Model, bool IsAutomatic, bool CompleteDeletion)
    : StageReport("distances")
{
    /// <summary>What a distance is, if it does not come from sequences.</summary>
    public string? Definition { get; init; }
}

/// <summary>Settles the model, unless the run has one, and makes the distances ready: stored, or on demand.</summary>
internal sealed record DistancesStage(ModelRequest Request, bool Stores) : Stage
{
    /// <summary>What a tree and its search take, beside a packed row for each inner node.</summary>
    private const int BytesPerTaxon = 1500;

    public override StageReport Run(InferenceRun run)
    {
        double bytesPerTaxon = BytesPerTaxon;
        if (run.Searched.Sequences is { } packed)
        {
            bool isPlain = Request is { Name: DistanceModel.Auto, NeedsProcess: false };
            run.Model ??= ModelChoice.For(
                packed,
                isPlain ? Request with { Name = run.Searched.OwnModel } : Request,
                run.Context
            );
            bytesPerTaxon += sizeof(ulong) * packed.Bits.RowLength;
        }
        DistanceSource distances = run.Searched.Measure(run.Model?.Pairs);
        MemoryBudget.Require(
            run.TaxonCount * bytesPerTaxon,
            run.Source,
            "the search",
            "use fewer taxa, or a machine with more memory"
        );
        run.Distances = Stores ? distances.Store() : distances.ForRepeatedUse();
        if (run.Searched.Definition is { } definition)
        {
            var own = new PairModel(run.Searched.OwnModel, null);
            return new DistancesReport(own, IsAutomatic: false, CompleteDeletion: false) { Definition = definition };
        }
        return new DistancesReport(run.Model?.Pairs, Request.Name == DistanceModel.Auto, run.Options.CompleteDeletion);
    }
}
