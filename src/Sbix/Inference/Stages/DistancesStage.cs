using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Likelihood.Profiles;
using Sbix.Runtime;

namespace Sbix.Inference.Stages;

/// <summary><paramref name="Model"/> is null for data that bring their own distances.</summary>
internal sealed record DistancesReport(PairModel? Model, bool IsAutomatic, bool CompleteDeletion) : StageReport("distances")
{
    public string Phrase =>
        Model is null ? "as given" : Model + (IsAutomatic ? " (automatic)" : "") + (CompleteDeletion ? ", complete deletion" : "");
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
            run.Model ??= ModelChoice.For(packed, Request, run.Context);
            bytesPerTaxon += sizeof(ulong) * packed.Bits.RowLength;
        }
        DistanceSource distances = run.Searched.Measure(run.Model?.Pairs);
        MemoryBudget.Require(run.TaxonCount * bytesPerTaxon, run.Source, "the search", "use fewer taxa, or a machine with more memory");
        run.Distances = Stores ? distances.Store() : distances.ForRepeatedUse();
        return new DistancesReport(run.Model?.Pairs, Request.Name == DistanceModel.Auto, run.Options.CompleteDeletion);
    }
}
