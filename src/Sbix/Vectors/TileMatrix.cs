using System.Runtime.CompilerServices;

namespace Sbix.Vectors;

/// <summary>
/// The product of a square matrix, stored by rows, with a vector that has a tile of sites for each state.
/// </summary>
internal static unsafe class TileMatrix
{
    private const int Tile = LaneMath.Tile;

    /// <summary>
    /// The size is a multiple of four. Four rows go at a time, so that each loaded state serves four sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Apply<T>(float* matrix, float* vector, float* result, nint states)
        where T : struct, ILanes<T>
    {
        for (nint x = 0; x < states; x += 4, matrix += 4 * states, result += 4 * Tile)
        {
            T sum0 = default,
                sum1 = default,
                sum2 = default,
                sum3 = default;
            float* row1 = matrix + states,
                row2 = row1 + states,
                row3 = row2 + states,
                value = vector;
            for (nint y = 0; y < states; y += 2, value += 2 * Tile)
            {
                T even = T.Load(value),
                    odd = T.Load(value + Tile);
                sum0 = T.MultiplyAdd(odd, T.All(matrix[y + 1]), T.MultiplyAdd(even, T.All(matrix[y]), sum0));
                sum1 = T.MultiplyAdd(odd, T.All(row1[y + 1]), T.MultiplyAdd(even, T.All(row1[y]), sum1));
                sum2 = T.MultiplyAdd(odd, T.All(row2[y + 1]), T.MultiplyAdd(even, T.All(row2[y]), sum2));
                sum3 = T.MultiplyAdd(odd, T.All(row3[y + 1]), T.MultiplyAdd(even, T.All(row3[y]), sum3));
            }
            T.Store(sum0, result);
            T.Store(sum1, result + Tile);
            T.Store(sum2, result + (2 * Tile));
            T.Store(sum3, result + (3 * Tile));
        }
    }
}
