using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Drawing;
using Sbix.Inference;
using Sbix.Inference.Stages;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Results;

/// <summary>What the page of a run shows.</summary>
internal static class ReportPage
{
    public static ReportContent Of(InferenceRun run, InferenceResult result)
    {
        Dictionary<string, int> taxa = run
            .Evidence.Data.Names.Index()
            .ToDictionary(taxon => taxon.Item, taxon => run.SearchedTaxon(taxon.Index));
        DistanceSource distances = DistancesOnTreeScale(run);
        return new ReportContent
        {
            Title = Path.GetFileName(run.Source),
            Tree = run.ReportTree ?? run.Tree,
            SupportKind = run.Report<BootstrapReport>()?.Measure switch
            {
                null when run.Report<LocalSupportReport>() is not null => SupportKind.Local,
                null => SupportKind.FrustrationMargin,
                SupportMeasure.Transfer => SupportKind.Transfer,
                _ => SupportKind.Felsenstein,
            },
            Settings = result.Settings,
            Methods = result.Methods,
            TaxonFrustration = result.TaxonFrustration,
            InputDistance = (first, second) => distances.Between(taxa[first], taxa[second]),
        };
    }

    /// <summary>
    /// Distances between leaves on the scale of the branch lengths, which after the profile stage allow for unequal
    /// rates.
    /// </summary>
    public static DistanceSource DistancesOnTreeScale(InferenceRun run)
    {
        if (run.Report<RefinementReport>()?.Rates is not { } rates)
            return run.Distances;
        PackedAlignment packed = run.Searched.Sequences!;
        DistanceModel name =
            packed.Alignment.Alphabet.Type == DataType.Dna ? DistanceModel.Tn93 : run.Model!.Pairs.Name;
        return new SequenceDistances(packed, new PairModel(name, rates.Shape), run.Context);
    }
}
