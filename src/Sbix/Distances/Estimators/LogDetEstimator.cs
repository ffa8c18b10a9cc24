using Sbix.Sequences;

namespace Sbix.Distances.Estimators;

/// <summary>
/// -ln(det F) / 4 - ln 4, with F the joint frequencies of the bases (Lockhart et al. 1994), scaled as in ape.
/// </summary>
internal sealed class LogDetEstimator(PackedAlignment packed) : PairEstimator
{
    private readonly StatePairCounter counter = new(packed.Alignment, packed.Summary);

    public override void Estimate(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        Span<int> table = stackalloc int[16];
        for (int i = 0; i < others.Length; i++)
        {
            double shared = counter.Count(taxon, others[i], table);
            double determinant = (double)Determinant(table) / (shared * shared * shared * shared);

            // A saturated pair gets what it would under JC69, of which this distance is a generalisation.
            distances[i] = (float)(
                shared == 0 ? double.NaN
                : determinant > 0 ? Math.Max(0, (-Math.Log(determinant) / 4) - Math.Log(4))
                : 0.75 * Math.Log(FormulaEstimator.SaturatedArgument)
            );
        }
    }

    /// <summary>
    /// By the 2 x 2 minors of the upper and lower rows, in whole numbers so that a singular table gives exactly 0.
    /// </summary>
    private static Int128 Determinant(ReadOnlySpan<int> table)
    {
        static Int128 Minor(ReadOnlySpan<int> rows, int i, int j) =>
            ((long)rows[i] * rows[4 + j]) - ((long)rows[j] * rows[4 + i]);
        ReadOnlySpan<int> lower = table[8..];
        return (Minor(table, 0, 1) * Minor(lower, 2, 3))
            - (Minor(table, 0, 2) * Minor(lower, 1, 3))
            + (Minor(table, 0, 3) * Minor(lower, 1, 2))
            + (Minor(table, 1, 2) * Minor(lower, 0, 3))
            - (Minor(table, 1, 3) * Minor(lower, 0, 2))
            + (Minor(table, 2, 3) * Minor(lower, 0, 1));
    }
}
