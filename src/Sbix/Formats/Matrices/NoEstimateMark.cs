using System.Runtime.InteropServices;
using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Among distances in per cent, skani writes 100 for a pair that is too far apart to estimate.</summary>
internal static class NoEstimateMark
{
    private const float Mark = 100;

    /// <summary>
    /// Makes the marks missing, if all other values are at most <paramref name="farthest"/> and not all are whole.
    /// </summary>
    public static void Clear(DistanceMatrix matrix, float farthest, RunContext context)
    {
        if (!Array.Exists(matrix.Rows, HasMark) || !StandsApart(matrix, farthest))
            return;
        var marked = new PairTally();
        for (int i = 0; i < matrix.Rows.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (matrix.Rows[i][j] != Mark)
                    continue;
                matrix.Rows[i][j] = float.NaN;
                marked.Add(i, j);
            }
        }
        context.Warn(
            context.Advise(
                $"{matrix.Source}: 100 is read as skani's mark for no estimate, for {marked.Describe(matrix.Names)}; "
                    + "if it is a true distance, state that",
                Remedy.ReadAsDistances
            )
        );
    }

    /// <summary>A search of the bits is vectorised.</summary>
    private static bool HasMark(float[] row) =>
        MemoryMarshal.Cast<float, int>(row).Contains(BitConverter.SingleToInt32Bits(Mark));

    private static bool StandsApart(DistanceMatrix matrix, float farthest)
    {
        bool hasFraction = false;
        foreach (float[] row in matrix.Rows)
        {
            foreach (float cell in row)
            {
                if (cell > farthest && cell != Mark)
                    return false;
                hasFraction |= cell > MathF.Floor(cell);
            }
        }
        return hasFraction;
    }
}
