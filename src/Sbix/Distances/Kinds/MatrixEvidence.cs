using Sbix.Distances.Estimators;
using Sbix.Runtime;

namespace Sbix.Distances.Kinds;

/// <summary>Distances as they were given.</summary>
internal sealed class MatrixEvidence(DistanceMatrix matrix, DistanceSettings settings, RunContext context)
    : Evidence(matrix)
{
    public override string Kind => "matrix";

    public override string Contents => "distance matrix";

    public override string WhyNoResampling =>
        "a distance matrix cannot be bootstrapped, as it has no sites to resample";

    public override DistanceSource Measure(PairModel? model)
    {
        settings.RefuseColumnSettings(matrix);
        (string, bool) ofModel = (nameof(settings.Model), settings.Model != DistanceModel.Auto);
        context.WarnOfIdle($"{matrix.Source} is a distance matrix", [ofModel, .. settings.OfAlignments]);
        MatrixCeiling.WarnIfReached(matrix, context);
        float[][] rows = matrix.Rows;
        if (settings.Linking is null && MissingDistances.AreIn(rows))
        {
            // The caller's matrix keeps its holes.
            MemoryBudget.Require(
                DistanceMatrix.BytesFor(rows.Length),
                matrix.Source,
                "estimating the missing distances",
                "complete the matrix, or use fewer taxa"
            );
            rows = StoredDistances.Copy(rows);
            MissingDistances.Fill(rows, matrix, "the distance is missing for", settings.Missing, context);
        }
        return new StoredDistances(rows);
    }
}
