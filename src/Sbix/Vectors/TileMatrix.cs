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
            for (int lane = 0; lane < Tile; lane += 2 * T.Count)
            {
                for (int row = 0; row < AminoAcids; row += T.Count == Tile ? 10 : 5)
                    TenSums<T>(matrix + row, vector + lane, result + (row * Tile) + lane);
            }
            return;
        }
        for (int lane = 0; lane < Tile; lane += T.Count)
        {
            for (int row = 0; row < states; row += 4)
                FourRows<T>(matrix + row, vector + lane, result + (row * Tile) + lane, states);
        }
    }

    /// <summary>
    /// Ten sums that do not wait for each other keep the processor's multipliers busy. They are five rows of two
    /// vectors, which halves the loads from the matrix; or ten rows, if one vector is the whole tile.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void TenSums<T>(float* column, float* vector, float* result)
        where T : struct, ILanes<T>
    {
        (int rowsApart, int lanesApart) = T.Count == Tile ? (5, 0) : (0, T.Count);
        T sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default,
            sum4 = default;
        T other0 = default,
            other1 = default,
            other2 = default,
            other3 = default,
            other4 = default;
        for (float* end = vector + (AminoAcids * Tile); vector < end; vector += Tile, column += AminoAcids)
        {
            T value = T.Load(vector);
            T other = T.Load(vector + lanesApart);
            AddToBoth(column, value, other, ref sum0, ref other0);
            AddToBoth(column + 1, value, other, ref sum1, ref other1);
            AddToBoth(column + 2, value, other, ref sum2, ref other2);
            AddToBoth(column + 3, value, other, ref sum3, ref other3);
            AddToBoth(column + 4, value, other, ref sum4, ref other4);
        }
        StoreRows(sum0, sum1, sum2, sum3, sum4, result);
        StoreRows(other0, other1, other2, other3, other4, result + (rowsApart * Tile) + lanesApart);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToBoth<T>(float* entry, T value, T other, ref T sum, ref T otherSum)
        where T : struct, ILanes<T>
    {
        T factor = T.All(*entry);
        sum = T.MultiplyAdd(value, factor, sum);
        otherSum = T.MultiplyAdd(other, T.Count == Tile ? T.All(entry[5]) : factor, otherSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreRows<T>(T row0, T row1, T row2, T row3, T row4, float* result)
        where T : struct, ILanes<T>
    {
        T.Store(row0, result);
        T.Store(row1, result + Tile);
        T.Store(row2, result + (2 * Tile));
        T.Store(row3, result + (3 * Tile));
        T.Store(row4, result + (4 * Tile));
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
