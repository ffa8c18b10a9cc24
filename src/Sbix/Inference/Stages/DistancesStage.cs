using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Inference.Planning;
using Sbix.Likelihood;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Inference.Stages;

/// <summary><paramref name="Model"/> is null unless the distances come from sequences.</summary>
internal sealed record MeasuredDistances(DistanceSource Source, PairModel? Model);

/// <summary>Settles the distance model, and makes the distances ready: stored, or on demand.</summary>
internal static class DistancesStage
{
    /// <summary>What a tree and its search take, beside a packed row for each inner node.</summary>
    private const int BytesPerTaxon = 1500;

    public static MeasuredDistances Run(RunInput input, DistancePlan plan, PairModel? model = null)
    {
        model ??= ChooseModel(input, plan);
        DistanceSource distances = input.Searched.Measure(model);
        double bytesPerTaxon = BytesPerTaxon + (sizeof(ulong) * (input.Searched.Sequences?.Bits.RowLength ?? 0));
        MemoryBudget.Require(
            input.TaxonCount * bytesPerTaxon,
            input.Source,
            "the search",
            "use fewer taxa, or a machine with more memory"
        );
        return new MeasuredDistances(plan.Stored ? distances.Store() : distances.ForRepeatedUse(), model);
    }

    /// <summary>
    /// The automatic model is simple and without gamma rates, because the variance that richer corrections add costs
    /// more splits than their lower bias saves. A protein matrix cannot be counted on bits, and would take most of a
    /// large run.
    /// </summary>
    public static PairModel? ChooseModel(RunInput input, DistancePlan plan)
    {
        if (input.Searched.Sequences is not { } packed)
            return null;
        InferenceOptions options = input.Options;
        DistanceModel name =
            options.Model == DistanceModel.Auto && !plan.AreRefined ? input.Searched.OwnModel : options.Model;
        if (name != DistanceModel.Auto)
            return new PairModel(name, options.Gamma).CheckedFor(packed.Alignment);
        name = packed.Alignment.Alphabet.Type switch
        {
            DataType.Binary => DistanceModel.Binary,
            DataType.Multistate => DistanceModel.Jc69,
            DataType.Protein when !plan.AreRefined || input.TaxonCount <= Planner.MostTaxaForMatrix =>
                Enum.Parse<DistanceModel>(ModelPreview.ProteinMatrix(packed, input.Context), ignoreCase: true),
            _ => DistanceModel.F81,
        };
        return new PairModel(name, options.Gamma) { IsAutomatic = true };
    }
}
