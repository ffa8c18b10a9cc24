using System.Runtime.InteropServices;
using Sbix.Runtime;

namespace Sbix.Distances;

/// <summary>Mash and Jaccard distances stop at 1, which says only that a pair has nothing in common.</summary>
internal static class MatrixCeiling
{
    private const uint BitsOfOne = 0x3F800000;

    /// <summary>Warns if several pairs stand at exactly 1, none above it, and others between 0 and 1.</summary>
    public static void WarnIfReached(DistanceMatrix matrix, RunContext context)
    {
        float[][] rows = matrix.Rows;
        if (
            Array.Exists(rows, row => HasBits(row, BitsOfOne + 1, 0x7F800000))
            || !Array.Exists(rows, row => HasBits(row, 1, BitsOfOne - 1))
        )
            return;
        var saturated = new PairTally();
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = HasBits(rows[i], BitsOfOne, BitsOfOne) ? 0 : i; j < i; j++)
            {
                if (rows[i][j] == 1)
                    saturated.Add(i, j);
            }
        }
        if (saturated.Count > 1)
        {
            context.Warn(
                $"{matrix.Source}: the distance is exactly 1, and never more, for {saturated.Describe(matrix.Names)}; "
                    + "if 1 is a ceiling, as in mash, these pairs are saturated and their places uncertain"
            );
        }
    }

    /// <summary>Non-negative floats sort as their bits do, and searching those is vectorised.</summary>
    private static bool HasBits(float[] row, uint low, uint high) =>
        MemoryMarshal.Cast<float, uint>(row).ContainsAnyInRange(low, high);
}
