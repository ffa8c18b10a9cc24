using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>The kernel on one vector width. This part carries conditional likelihoods along edges.</summary>
internal sealed unsafe partial class BlockKernel<T>(int keptEdges) : BlockKernel
    where T : struct, ILanes<T>
{
    private const int Tile = LaneMath.Tile;

    /// <summary>Stored values are at least this, so that the product of two is a normal float.</summary>
    private const float LeastValue = 1e-18f;
    private const float LeastLikelihood = 1e-36f;

    private readonly TransitionCache cache = new(keptEdges);
    private AlignedFloats workspace = new(0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FromTip(SiteBlock block, ClassTables tables, byte* codes, double length, float* result)
    {
        int states = tables.Process.States;
        int width = tables.Process.Codes;
        float* matrices = Transitions(block, tables, isFromTip: true, length);
        ClassRange[] groups = block.Groups;
        for (int group = 0; group < groups.Length; group++)
        {
            var (first, count) = groups[group];
            float* packed = (float*)codes + (group / SiteBlock.GroupsPerLane * Tile);
            for (int lane = 0; lane < Tile; lane += T.Count)
            {
                T indices = T.BitField(T.Load(packed + lane), 8 * (group % SiteBlock.GroupsPerLane), 0xFF, 0);
                float* row = matrices + (first * states * width);
                float* place = result + lane;
                T.Store(default, place);
                for (int left = count * states; left > 0; left -= 2, row += 2 * width, place += 2 * Tile)
                {
                    T.Store(T.Pick(row, width, indices), place + Tile);
                    T.Store(T.Pick(row + width, width, indices), place + (2 * Tile));
                }
            }
            result += (1 + (count * states)) * Tile;
        }
    }

    public override void Propagate(
        SiteBlock block,
        ClassTables tables,
        float* first,
        float* second,
        double length,
        float* result
    )
    {
        int states = tables.Process.States;
        float* matrices = Transitions(block, tables, isFromTip: false, length);
        if (states == 4)
            PropagateFour(block, matrices, first, second, result);
        else
            PropagateAny(block, tables, matrices, first, second, result);
    }

    /// <summary>Four states are written out, to stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PropagateFour(SiteBlock block, float* matrices, float* a, float* b, float* result)
    {
        nint start = 0;
        foreach (var (first, count) in block.Groups)
        {
            nint end = start + ((1 + (4 * count)) * Tile);
            for (nint lane = start; lane < start + Tile; lane += T.Count)
            {
                T greatest = T.All(LeastLikelihood);
                float* matrix = matrices + (16 * first);
                for (nint at = lane + Tile; at < end; at += 4 * Tile, matrix += 16)
                {
                    T x0 = Product(a + at, b + at, 0);
                    T x1 = Product(a + at, b + at, 1);
                    T x2 = Product(a + at, b + at, 2);
                    T x3 = Product(a + at, b + at, 3);
                    T y0 = Dot(matrix, 4, x0, x1, x2, x3);
                    T y1 = Dot(matrix + 1, 4, x0, x1, x2, x3);
                    T y2 = Dot(matrix + 2, 4, x0, x1, x2, x3);
                    T y3 = Dot(matrix + 3, 4, x0, x1, x2, x3);
                    greatest = T.Max(greatest, T.Max(T.Max(y0, y1), T.Max(y2, y3)));
                    T.Store(y0, result + at);
                    T.Store(y1, result + at + Tile);
                    T.Store(y2, result + at + (2 * Tile));
                    T.Store(y3, result + at + (3 * Tile));
                }
                Rescale(result + lane, result + end, greatest, T.Load(a + lane) + T.Load(b + lane));
            }
            start = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PropagateAny(SiteBlock block, ClassTables tables, float* matrices, float* a, float* b, float* result)
    {
        int states = tables.Process.States;
        float* both = Space(tables, 0) - (states * Tile);
        nint start = 0;
        foreach (var (first, count) in block.Groups)
        {
            nint end = start + ((1 + (states * count)) * Tile);
            float* matrix = matrices + (states * states * first);
            for (nint at = start + Tile; at < end; at += states * Tile, matrix += states * states)
            {
                Multiply(a + at, b + at, both, states);
                FetchNext(a + at, states);
                FetchNext(b + at, states);
                TileMatrix.Apply<T>(matrix, both, result + at, states);
            }
            for (nint lane = start; lane < start + Tile; lane += T.Count)
            {
                T greatest = T.All(LeastLikelihood);
                for (float* at = result + lane + Tile; at < result + end; at += 4 * Tile)
                {
                    T low = T.Max(T.Load(at), T.Load(at + Tile));
                    greatest = T.Max(greatest, T.Max(low, T.Max(T.Load(at + (2 * Tile)), T.Load(at + (3 * Tile)))));
                }
                Rescale(result + lane, result + end, greatest, T.Load(a + lane) + T.Load(b + lane));
            }
            start = end;
        }
    }

    /// <summary>
    /// Takes a power of two out of each site of a group, which is exact, so that its greatest value is near 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rescale(float* group, float* end, T greatest, T takenBefore)
    {
        T exponent = LaneMath.Exponent(greatest);
        T factor = LaneMath.InversePowerOfTwo(exponent);
        T least = T.All(LeastValue);
        T.Store(takenBefore + exponent, group);
        for (float* at = group + Tile; at < end; at += 4 * Tile)
        {
            T.Store(T.Max(T.Load(at) * factor, least), at);
            T.Store(T.Max(T.Load(at + Tile) * factor, least), at + Tile);
            T.Store(T.Max(T.Load(at + (2 * Tile)) * factor, least), at + (2 * Tile));
            T.Store(T.Max(T.Load(at + (3 * Tile)) * factor, least), at + (3 * Tile));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Product(float* a, float* b, int state) => T.Load(a + (state * Tile)) * T.Load(b + (state * Tile));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(float* factors, int stride, T x0, T x1, T x2, T x3)
    {
        T sum = T.MultiplyAdd(T.All(factors[stride]), x1, T.All(factors[0]) * x0);
        return T.MultiplyAdd(T.All(factors[3 * stride]), x3, T.MultiplyAdd(T.All(factors[2 * stride]), x2, sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(float* a, float* b, float* result, int rows)
    {
        for (nint at = 0; at < rows * Tile; at += Tile)
        {
            for (int lane = 0; lane < Tile; lane += T.Count)
                T.Store(Product(a + at + lane, b + at + lane, 0), result + at + lane);
        }
    }

    /// <summary>Has the next tile come from memory while this one is multiplied by its matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchNext(float* tile, int states)
    {
        for (nint at = states * Tile; Sse.IsSupported && at < 2 * states * Tile; at += 4 * Tile)
        {
            Sse.Prefetch0(tile + at);
            Sse.Prefetch0(tile + at + Tile);
            Sse.Prefetch0(tile + at + (2 * Tile));
            Sse.Prefetch0(tile + at + (3 * Tile));
        }
    }

    /// <summary>Space for so many floats, after three tiles that stay free for other use.</summary>
    private float* Space(ClassTables tables, int length)
    {
        int tiles = 3 * tables.Process.States * Tile;
        if (workspace.Length < tiles + length)
            workspace = new AlignedFloats(tiles + length);
        return workspace.Pointer + tiles;
    }

    /// <summary>The matrix of transition probabilities for each class that the block has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private float* Transitions(SiteBlock block, ClassTables tables, bool isFromTip, double length)
    {
        int states = tables.Process.States;
        int size = states * (isFromTip ? tables.Process.Codes : states);
        var key = new TransitionKey(tables, block.FirstClass, block.EndClass, isFromTip, (float)length);
        if (cache.Find(key, block.EndClass * size, out float* matrices))
            return matrices;

        float* terms = (isFromTip ? tables.Process.TipTerms : tables.Process.Terms).Pointer;
        float* changes = Space(tables, tables.Decays.Length);
        fixed (float* decays = tables.Decays)
        {
            for (int at = block.FirstClass * states & -T.Count; at < block.EndClass * states; at += T.Count)
                T.Store(LaneMath.ExpMinusOne(T.Load(decays + at) * T.All((float)length)), changes + at);
        }
        for (int rateClass = block.FirstClass; rateClass < block.EndClass; rateClass++)
        {
            float* change = changes + (rateClass * states);
            for (int at = 0; at < size; at += T.Count)
            {
                float* term = terms + at;
                T first = T.Load(term + size) * T.All(change[1]);
                T second = T.Load(term + (2 * size)) * T.All(change[2]);
                T third = T.Load(term + (3 * size)) * T.All(change[3]);
                T fourth = default;
                for (int k = 4; k < states; k += 4)
                {
                    term += 4 * size;
                    fourth = T.MultiplyAdd(T.Load(term), T.All(change[k]), fourth);
                    first = T.MultiplyAdd(T.Load(term + size), T.All(change[k + 1]), first);
                    second = T.MultiplyAdd(T.Load(term + (2 * size)), T.All(change[k + 2]), second);
                    third = T.MultiplyAdd(T.Load(term + (3 * size)), T.All(change[k + 3]), third);
                }
                T sum = first + second + (third + fourth) + T.Load(terms + at);
                T.Store(T.Max(sum, default), matrices + (rateClass * size) + at);
            }
        }
        return matrices;
    }
}
