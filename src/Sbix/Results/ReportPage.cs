using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Drawing;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Models;
using Sbix.Sequences;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Results;

/// <summary>What the page of a run shows.</summary>
internal static class ReportPage
{
    public static ReportContent Of(InferenceRun run, InferenceResult result)
    {
        RunInput input = run.Input;
        Dictionary<string, int> taxa = input
            .Evidence.Data.Names.Index()
            .ToDictionary(taxon => taxon.Item, taxon => input.SearchedTaxon(taxon.Index));
        DistanceSource distances = DistancesOnTreeScale(run.Found);
        return new ReportContent
        {
            Title = Path.GetFileName(input.Source),
            Annotation = new Annotation(run.ReportTree, TipDecoration.None),
            SupportKind = input.Options switch
            {
                { Replicates: 0 } => run.Plan.Marks == EdgeMarks.LocalSupport
                    ? SupportKind.Local
                    : SupportKind.FrustrationMargin,
                { Support: SupportMeasure.Transfer } => SupportKind.Transfer,
                { UltrafastBootstrap: > 0 } => SupportKind.Ultrafast,
                _ => SupportKind.Felsenstein,
            },
            Settings = result.Settings,
            Methods = result.Methods,
            References = result.References,
            Tables =
            [
                .. run.Found.Likelihood?.Partitions.Where(part => part.Candidates.Length > 0).Select(TableOf) ?? [],
            ],
            TaxonFrustration = result.TaxonFrustration,
            InputDistance = (first, second) => distances.Between(taxa[first], taxa[second]),
        };
    }

    /// <summary>
    /// Distances between leaves on the scale of the branch lengths, which after a likelihood search allow for unequal
    /// rates.
    /// </summary>
    public static DistanceSource DistancesOnTreeScale(FoundTree tree)
    {
        if (tree.Refinement?.Models is not [SiteModel model, ..])
            return tree.Distances.Source;
        PackedAlignment packed = tree.Input.Searched.Sequences!;
        DistanceModel name =
            packed.Alignment.Alphabet.Type == DataType.Dna ? DistanceModel.Tn93 : tree.Distances.Model!.Name;
        return new SequenceDistances(packed, new PairModel(name, model.GammaShape), tree.Input.Context);
    }

    private static ReportTable TableOf(FittedPartition partition) =>
        new(
            partition.Name is null ? "Models compared" : $"Models compared for {partition.Name}",
            ["model", "log L", "df", "BIC", "weight"],
            [
                .. partition.Candidates.Select(
                    string[] (model) =>
                        [
                            model.Name,
                            Invariant($"{model.LogLikelihood:0.0}"),
                            Invariant($"{model.Parameters}"),
                            Invariant($"{model.Bic:0.0}"),
                            Invariant($"{model.Weight:0.00}"),
                        ]
                ),
            ]
        );
}
