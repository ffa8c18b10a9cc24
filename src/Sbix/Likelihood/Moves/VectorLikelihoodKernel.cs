using System.Runtime.CompilerServices;
using Sbix.Vectors;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// The likelihood operations on one vector width. With components a and b at the two ends of an edge, a site's
/// likelihood is L(0) + sum over k of a[k] b[k] (exp(decay[k] t) - 1). L(0) is summed over the states themselves, so
/// short edges lose no digits.
/// </summary>
internal sealed unsafe class VectorLikelihoodKernel<T>(SiteLayout layout) : LikelihoodKernel(layout)
    where T : struct, ILanes<T>
{
    private const int Tile = LaneMath.Tile;
    private const double Ln2 = 0.6931471805599453;

    /// <summary>Stored values are at least this, so that the product of two is a normal float.</summary>
    private const float LeastValue = 1e-18f;
    private const float LeastLikelihood = 1e-36f;

    /// <summary>Sums of logarithms pass into double precision after this many groups.</summary>
    private const int GroupsPerSum = 16;

    private readonly TileProducts<T> products = new(layout);

    // As [class][k]: exp(decay t) - 1, but 1 for k = 0; and its two derivatives.
    private readonly AlignedFloats changes = new(layout.Tables.Decays.Length);
    private readonly AlignedFloats slopes = new(layout.Tables.Decays.Length);
    private readonly AlignedFloats bends = new(layout.Tables.Decays.Length);
    private readonly AlignedFloats transitions = new(layout.Tables.Count * layout.Tables.MatrixLength);

    // The prepared edge, as [tile][k][site]: L(0), and then the products of the components.
    private readonly AlignedFloats edge = new(layout.Length);
    private readonly AlignedFloats sums = new(2 * Tile);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Propagate(Partial from, double length, float* result)
    {
        SetLength(length);
        ClassTables tables = Layout.Tables;
        int states = Layout.States,
            size = tables.MatrixLength;
        for (int rateClass = 0; rateClass < tables.Count; rateClass++)
        {
            float* terms = tables.Terms[rateClass].Pointer,
                change = changes.Pointer + (rateClass * states),
                matrix = transitions.Pointer + (rateClass * size);
            for (int at = 0; at < size; at += T.Count)
            {
                T sum = default;
                for (int k = 1; k < states; k++)
                    sum = T.MultiplyAdd(T.Load(terms + (k * size) + at), T.All(change[k]), sum);
                T.Store(T.Max(sum + T.Load(terms + at), default), matrix + at);
            }
        }
        products.Transform(transitions.Pointer, from, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Normalise(float* vector, bool counts = false)
    {
        int[] starts = Layout.GroupStarts;
        int tileLength = Layout.States * Tile;
        double taken = 0;
        for (int group = 0; group + 1 < starts.Length; group++)
        {
            for (int lane = 0; lane < Tile; lane += T.Count)
            {
                float* first = vector + (starts[group] * tileLength) + lane,
                    end = vector + (starts[group + 1] * tileLength);
                T greatest = T.All(LeastLikelihood),
                    least = T.All(LeastValue);
                for (float* at = first; at < end; at += 4 * Tile)
                    greatest = T.Max(
                        greatest,
                        T.Max(
                            T.Max(T.Load(at), T.Load(at + Tile)),
                            T.Max(T.Load(at + (2 * Tile)), T.Load(at + (3 * Tile)))
                        )
                    );
                T factor = T.All(1) / greatest;
                for (float* at = first; at < end; at += 2 * Tile)
                {
                    T.Store(T.Max(T.Load(at) * factor, least), at);
                    T.Store(T.Max(T.Load(at + Tile) * factor, least), at + Tile);
                }
                if (counts)
                    AddLog(greatest, group, lane, sums.Pointer);
            }
            taken += counts && IsLastOfSum(group) ? Take(sums.Pointer) : 0;
        }
        return taken * Ln2;
    }

    public override void Prepare(Partial near, Partial far) => products.Edge(near, far, edge.Pointer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Slope, double Curvature) Derivatives(double length)
    {
        SetLength(length);
        int[] starts = Layout.GroupStarts,
            classes = Layout.TileClasses;
        int states = Layout.States;
        float* change = changes.Pointer,
            rise = slopes.Pointer,
            bend = bends.Pointer;
        for (int lane = 0; lane < Tile; lane += T.Count)
        {
            T totalSlope = default,
                totalCurvature = default;
            float* term = edge.Pointer + lane,
                weight = Layout.Weights.Pointer + lane;
            for (int group = 1, tile = 0; group < starts.Length; group++, weight += Tile)
            {
                T value = default,
                    slope = default,
                    curvature = default;
                for (int end = starts[group]; tile < end; tile++)
                {
                    for (int k = classes[tile] * states, last = k + states; k < last; k += 2, term += 2 * Tile)
                    {
                        T even = T.Load(term),
                            odd = T.Load(term + Tile);
                        value += T.MultiplyAdd(even, T.All(change[k]), odd * T.All(change[k + 1]));
                        slope += T.MultiplyAdd(even, T.All(rise[k]), odd * T.All(rise[k + 1]));
                        curvature += T.MultiplyAdd(even, T.All(bend[k]), odd * T.All(bend[k + 1]));
                    }
                }

                // A site that rounding has made impossible must not send the sums out of range.
                T inverse =
                    T.All(1)
                    / T.Max(
                        value,
                        T.MultiplyAdd(T.Max(slope, default(T) - slope), T.All(1e-14f), T.All(LeastLikelihood))
                    );
                slope *= inverse;
                totalSlope = T.MultiplyAdd(T.Load(weight), slope, totalSlope);
                totalCurvature = T.MultiplyAdd(T.Load(weight), (curvature * inverse) - (slope * slope), totalCurvature);
            }
            T.Store(totalSlope, sums.Pointer + lane);
            T.Store(totalCurvature, sums.Pointer + Tile + lane);
        }
        return (Take(sums.Pointer), Take(sums.Pointer + Tile));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LogLikelihood(double length, float* bySite = null)
    {
        SetLength(length);
        int[] starts = Layout.GroupStarts,
            classes = Layout.TileClasses;
        int states = Layout.States;
        float* change = changes.Pointer;
        double total = 0;
        for (int group = 0; group + 1 < starts.Length; group++)
        {
            for (int lane = 0; lane < Tile; lane += T.Count)
            {
                T value = default;
                float* term = edge.Pointer + (starts[group] * states * Tile) + lane;
                for (int tile = starts[group]; tile < starts[group + 1]; tile++)
                {
                    for (int k = classes[tile] * states, last = k + states; k < last; k += 2, term += 2 * Tile)
                        value += T.MultiplyAdd(
                            T.Load(term),
                            T.All(change[k]),
                            T.Load(term + Tile) * T.All(change[k + 1])
                        );
                }
                T log = AddLog(value, group, lane, sums.Pointer);
                if (bySite is not null)
                    T.Store(log, bySite + (group * Tile) + lane);
            }
            total += IsLastOfSum(group) ? Take(sums.Pointer) : 0;
        }
        return total * Ln2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Without, double With) AtNode(float* first, float* second, float* third)
    {
        int[] starts = Layout.GroupStarts,
            classes = Layout.TileClasses;
        int states = Layout.States;
        float* priors = Layout.Tables.Priors.Pointer;
        double totalWithout = 0,
            totalWith = 0;
        for (int group = 0; group + 1 < starts.Length; group++)
        {
            for (int lane = 0; lane < Tile; lane += T.Count)
            {
                T without = default,
                    with = default;
                nint at = ((nint)starts[group] * states * Tile) + lane;
                for (int tile = starts[group]; tile < starts[group + 1]; tile++)
                {
                    for (int x = classes[tile] * states, last = x + states; x < last; x += 2, at += 2 * Tile)
                    {
                        T even = T.Load(first + at) * T.Load(second + at) * T.All(priors[x]);
                        T odd = T.Load(first + at + Tile) * T.Load(second + at + Tile) * T.All(priors[x + 1]);
                        without += even + odd;
                        with += T.MultiplyAdd(even, T.Load(third + at), odd * T.Load(third + at + Tile));
                    }
                }
                AddLog(without, group, lane, sums.Pointer);
                AddLog(with, group, lane, sums.Pointer + Tile);
            }
            if (IsLastOfSum(group))
                (totalWithout, totalWith) = (totalWithout + Take(sums.Pointer), totalWith + Take(sums.Pointer + Tile));
        }
        return (totalWithout * Ln2, totalWith * Ln2);
    }

    /// <summary>Adds up a tile in a fixed order, and leaves it empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Take(float* tile)
    {
        double total = 0;
        for (int lane = 0; lane < Tile; lane += 4)
            total += (double)tile[lane] + tile[lane + 1] + ((double)tile[lane + 2] + tile[lane + 3]);
        new Span<float>(tile, Tile).Clear();
        return total;
    }

    private bool IsLastOfSum(int group) =>
        group % GroupsPerSum == GroupsPerSum - 1 || group + 2 == Layout.GroupStarts.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T AddLog(T likelihood, int group, int lane, float* sum)
    {
        T log = LaneMath.Log2(T.Max(likelihood, T.All(LeastLikelihood)));
        T.Store(
            T.MultiplyAdd(log, T.Load(Layout.Weights.Pointer + (group * Tile) + lane), T.Load(sum + lane)),
            sum + lane
        );
        return log;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SetLength(double length)
    {
        ClassTables tables = Layout.Tables;
        for (int at = 0; at < tables.Decays.Length; at += T.Count)
        {
            T decay = T.Load(tables.Decays.Pointer + at),
                change = LaneMath.ExpMinusOne(decay * T.All((float)length));
            T slope = T.MultiplyAdd(decay, change, decay);
            T.Store(change, changes.Pointer + at);
            T.Store(slope, slopes.Pointer + at);
            T.Store(slope * decay, bends.Pointer + at);
        }
        for (int rateClass = 0; rateClass < tables.Count; rateClass++)
            changes.Pointer[rateClass * Layout.States] = 1;
    }
}
