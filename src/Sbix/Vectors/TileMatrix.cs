using System.Runtime.CompilerServices;

namespace Sbix.Vectors;

/// <summary>
/// The product of a square matrix, stored by columns, with a vector that has a tile of sites for each state.
/// </summary>
internal static unsafe class TileMatrix
{
    private const int Tile = LaneMath.Tile;
    private const int AminoAcids = 20;

    /// <summary>The size is a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply<T>(float* matrix, float* vector, float* result, int states)
        where T : struct, ILanes<T>
    {
        if (states == AminoAcids)
        {
            TenRows<T>(matrix, vector, result);
            TenRows<T>(matrix + 10, vector, result + (10 * Tile));
            return;
        }
        for (int row = 0; row < states; row += 4)
            FourRows<T>(matrix + row, vector, result + (row * Tile), states);
    }

    /// <summary>Ten sums that do not wait for each other keep the processor's multipliers busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TenRows<T>(float* column, float* vector, float* result)
        where T : struct, ILanes<T>
    {
        T sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default,
            sum4 = default;
        T sum5 = default,
            sum6 = default,
            sum7 = default,
            sum8 = default,
            sum9 = default;
        for (float* end = vector + (AminoAcids * Tile); vector < end; vector += Tile, column += AminoAcids)
        {
            T value = T.Load(vector);
            sum0 = T.MultiplyAdd(value, T.All(column[0]), sum0);
            sum1 = T.MultiplyAdd(value, T.All(column[1]), sum1);
            sum2 = T.MultiplyAdd(value, T.All(column[2]), sum2);
            sum3 = T.MultiplyAdd(value, T.All(column[3]), sum3);
            sum4 = T.MultiplyAdd(value, T.All(column[4]), sum4);
            sum5 = T.MultiplyAdd(value, T.All(column[5]), sum5);
            sum6 = T.MultiplyAdd(value, T.All(column[6]), sum6);
            sum7 = T.MultiplyAdd(value, T.All(column[7]), sum7);
            sum8 = T.MultiplyAdd(value, T.All(column[8]), sum8);
            sum9 = T.MultiplyAdd(value, T.All(column[9]), sum9);
        }
        T.Store(sum0, result);
        T.Store(sum1, result + Tile);
        T.Store(sum2, result + (2 * Tile));
        T.Store(sum3, result + (3 * Tile));
        T.Store(sum4, result + (4 * Tile));
        T.Store(sum5, result + (5 * Tile));
        T.Store(sum6, result + (6 * Tile));
        T.Store(sum7, result + (7 * Tile));
        T.Store(sum8, result + (8 * Tile));
        T.Store(sum9, result + (9 * Tile));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FourRows<T>(float* column, float* vector, float* result, int states)
        where T : struct, ILanes<T>
    {
        T sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default;
        for (float* end = vector + (states * Tile); vector < end; vector += Tile, column += states)
        {
            T value = T.Load(vector);
            sum0 = T.MultiplyAdd(value, T.All(column[0]), sum0);
            sum1 = T.MultiplyAdd(value, T.All(column[1]), sum1);
            sum2 = T.MultiplyAdd(value, T.All(column[2]), sum2);
            sum3 = T.MultiplyAdd(value, T.All(column[3]), sum3);
        }
        T.Store(sum0, result);
        T.Store(sum1, result + Tile);
        T.Store(sum2, result + (2 * Tile));
        T.Store(sum3, result + (3 * Tile));
    }
}
