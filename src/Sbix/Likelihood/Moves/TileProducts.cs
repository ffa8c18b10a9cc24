using System.Runtime.CompilerServices;
using Sbix.Vectors;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// Products of a matrix with each tile of a vector, which is where a search spends its time. Four states are written
/// out, to stay in registers.
/// </summary>
internal sealed unsafe class TileProducts<T>(SiteLayout layout)
    where T : struct, ILanes<T>
{
    private const int Tile = LaneMath.Tile;

    private readonly AlignedFloats scratch = new(3 * layout.States * Tile);

    /// <summary>Each tile of <paramref name="from"/>, times the matrix of its class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(float* matrices, Partial from, float* result)
    {
        int states = layout.States;
        float* first = from.First,
            second = from.Second;
        nint start = 0;
        foreach (int rateClass in layout.TileClasses)
        {
            float* matrix = matrices + (rateClass * states * states);
            for (nint at = start; at < start + Tile; at += T.Count)
            {
                if (states != 4)
                {
                    Multiply(first + at, second + at, scratch.Pointer, states);
                    TileMatrix.Apply<T>(matrix, scratch.Pointer, result + at, states);
                    continue;
                }
                T x0 = T.Load(first + at) * T.Load(second + at),
                    x1 = T.Load(first + at + Tile) * T.Load(second + at + Tile);
                T x2 = T.Load(first + at + (2 * Tile)) * T.Load(second + at + (2 * Tile)),
                    x3 = T.Load(first + at + (3 * Tile)) * T.Load(second + at + (3 * Tile));
                T.Store(Dot(matrix, x0, x1, x2, x3), result + at);
                T.Store(Dot(matrix + 4, x0, x1, x2, x3), result + at + Tile);
                T.Store(Dot(matrix + 8, x0, x1, x2, x3), result + at + (2 * Tile));
                T.Store(Dot(matrix + 12, x0, x1, x2, x3), result + at + (3 * Tile));
            }
            start += states * Tile;
        }
    }

    /// <summary>
    /// For each tile: its likelihood at length 0, and then the products of the two ends' components from k = 1 on.
    /// </summary>
    public void Edge(Partial near, Partial far, float* result)
    {
        if (layout.States == 4)
            EdgeOfFour(near, far, result);
        else
            EdgeOfAny(near, far, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(float* row, T x0, T x1, T x2, T x3) =>
        T.MultiplyAdd(
            T.All(row[3]),
            x3,
            T.MultiplyAdd(T.All(row[2]), x2, T.MultiplyAdd(T.All(row[1]), x1, T.All(row[0]) * x0))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(float* first, float* second, float* result, int states)
    {
        for (nint at = 0; at < states * Tile; at += Tile)
            T.Store(T.Load(first + at) * T.Load(second + at), result + at);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EdgeOfFour(Partial near, Partial far, float* result)
    {
        float* a = near.First,
            b = near.Second,
            c = far.First,
            d = far.Second;
        float* matrices = layout.Tables.ToComponents.Pointer,
            priors = layout.Tables.Priors.Pointer;
        nint start = 0;
        foreach (int rateClass in layout.TileClasses)
        {
            float* matrix = matrices + (16 * rateClass);
            for (nint at = start; at < start + Tile; at += T.Count)
            {
                T x0 = T.Load(a + at) * T.Load(b + at),
                    y0 = T.Load(c + at) * T.Load(d + at);
                T x1 = T.Load(a + at + Tile) * T.Load(b + at + Tile),
                    y1 = T.Load(c + at + Tile) * T.Load(d + at + Tile);
                T x2 = T.Load(a + at + (2 * Tile)) * T.Load(b + at + (2 * Tile)),
                    y2 = T.Load(c + at + (2 * Tile)) * T.Load(d + at + (2 * Tile));
                T x3 = T.Load(a + at + (3 * Tile)) * T.Load(b + at + (3 * Tile)),
                    y3 = T.Load(c + at + (3 * Tile)) * T.Load(d + at + (3 * Tile));
                T.Store(Dot(priors + (4 * rateClass), x0 * y0, x1 * y1, x2 * y2, x3 * y3), result + at);
                for (nint k = 1; k < 4; k++)
                    T.Store(
                        Dot(matrix + (4 * k), x0, x1, x2, x3) * Dot(matrix + (4 * k), y0, y1, y2, y3),
                        result + at + (k * Tile)
                    );
            }
            start += 4 * Tile;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EdgeOfAny(Partial near, Partial far, float* result)
    {
        int states = layout.States;
        float* x = scratch.Pointer,
            y = x + (states * Tile),
            components = y + (states * Tile);
        nint start = 0;
        foreach (int rateClass in layout.TileClasses)
        {
            float* matrix = layout.Tables.ToComponents.Pointer + (rateClass * states * states),
                priors = layout.Tables.Priors.Pointer + (rateClass * states);
            for (nint at = start; at < start + Tile; at += T.Count)
            {
                T atZero = default;
                for (nint state = 0, place = 0; state < states; state++, place += Tile)
                {
                    T one = T.Load(near.First + at + place) * T.Load(near.Second + at + place);
                    T other = T.Load(far.First + at + place) * T.Load(far.Second + at + place);
                    T.Store(one, x + place);
                    T.Store(other, y + place);
                    atZero += one * other * T.All(priors[state]);
                }
                TileMatrix.Apply<T>(matrix, x, result + at, states);
                TileMatrix.Apply<T>(matrix, y, components, states);
                Multiply(result + at, components, result + at, states);
                T.Store(atZero, result + at);
            }
            start += states * Tile;
        }
    }
}
