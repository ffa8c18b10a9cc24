using System.Runtime.CompilerServices;
using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>
/// The profile operations on one vector width. For profiles a and b at distance t, a site's likelihood is
/// proportional to 1 + sum over k of a[k] b[k] exp(decay[k] t). DNA's three components are written out, to stay in
/// registers.
/// </summary>
internal sealed unsafe class VectorProfileKernel<T>(ProfileLayout layout) : ProfileKernel(layout)
    where T : struct, ILanes<T>
{
    private const int Tile = LaneMath.Tile;

    /// <summary>Likelihoods are differences of numbers near 1, so smaller ones are rounding noise.</summary>
    private const float Least = 3e-7f;

    private readonly AlignedFloats firstDecays = new(layout.DecayRates.Length);
    private readonly AlignedFloats secondDecays = new(layout.DecayRates.Length);
    private readonly AlignedFloats scratch = new(2 * Tile);
    private readonly AlignedFloats mergeSpace = new(4 * layout.PaddedStates * Tile);

    public override void Merge(
        AlignedFloats first,
        double firstLength,
        AlignedFloats second,
        double secondLength,
        AlignedFloats parent,
        AlignedFloats? logScales = null
    )
    {
        Decay(firstLength, firstDecays.Pointer);
        Decay(secondLength, secondDecays.Pointer);
        for (int rateClass = 0; rateClass < Layout.ClassCount; rateClass++)
        {
            if (Layout.Components == 3)
                MergeDna(
                    rateClass,
                    first.Pointer,
                    second.Pointer,
                    parent.Pointer,
                    logScales is null ? null : logScales.Pointer
                );
            else
                MergeAny(
                    rateClass,
                    first.Pointer,
                    second.Pointer,
                    parent.Pointer,
                    logScales is null ? null : logScales.Pointer
                );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Slope, double Curvature) Derivatives(
        AlignedFloats first,
        AlignedFloats second,
        double distance,
        AlignedFloats siteWeights
    )
    {
        Decay(distance, firstDecays.Pointer);
        int components = Layout.Components;
        int[] starts = Layout.ClassStarts;
        float* sums = scratch.Pointer,
            weights = siteWeights.Pointer;
        for (int lane = 0; lane < Tile; lane += T.Count)
        {
            T slopes = default,
                curvatures = default,
                one = T.All(1),
                least = T.All(Least);
            float* a = first.Pointer + lane,
                b = second.Pointer + lane;
            for (int rateClass = 0; rateClass + 1 < starts.Length; rateClass++)
            {
                float* decay = firstDecays.Pointer + (rateClass * components),
                    rate = Layout.DecayRates.Pointer + (rateClass * components);
                for (
                    int tile = starts[rateClass], end = starts[rateClass + 1];
                    tile < end;
                    tile++, a += components * Tile, b += components * Tile
                )
                {
                    T value = T.Load(a) * T.Load(b) * T.All(decay[0]);
                    T slope = value * T.All(rate[0]),
                        bend = slope * T.All(rate[0]);
                    if (components == 3)
                    {
                        T term1 = T.Load(a + Tile) * T.Load(b + Tile) * T.All(decay[1]),
                            rise1 = term1 * T.All(rate[1]);
                        T term2 = T.Load(a + (2 * Tile)) * T.Load(b + (2 * Tile)) * T.All(decay[2]),
                            rise2 = term2 * T.All(rate[2]);
                        value += term1 + term2;
                        slope += rise1 + rise2;
                        bend += (rise1 * T.All(rate[1])) + (rise2 * T.All(rate[2]));
                    }
                    else
                    {
                        for (int k = 1; k < components; k++)
                        {
                            T term = T.Load(a + (k * Tile)) * T.Load(b + (k * Tile)) * T.All(decay[k]),
                                rise = term * T.All(rate[k]);
                            value += term;
                            slope += rise;
                            bend += rise * T.All(rate[k]);
                        }
                    }
                    T inverse = one / T.Max(value + one, least),
                        weight = T.Load(weights + (tile * Tile) + lane);
                    slope *= inverse;
                    slopes += weight * slope;
                    curvatures += weight * ((bend * inverse) - (slope * slope));
                }
            }
            T.Store(slopes, sums + lane);
            T.Store(curvatures, sums + Tile + lane);
        }

        double totalSlope = 0,
            totalCurvature = 0;
        for (int lane = 0; lane < Tile; lane++)
            (totalSlope, totalCurvature) = (totalSlope + sums[lane], totalCurvature + sums[Tile + lane]);
        return (totalSlope, totalCurvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Knowledge(AlignedFloats profile, double length, AlignedFloats shares)
    {
        Decay(2 * length, firstDecays.Pointer);
        int components = Layout.Components;
        int[] starts = Layout.ClassStarts;
        T scale = T.All(1 / Layout.LeastLeafNorm),
            one = T.All(1);
        for (int rateClass = 0; rateClass + 1 < starts.Length; rateClass++)
        {
            float fading = 0;
            for (int k = 0; k < components; k++)
                fading += firstDecays.Pointer[(rateClass * components) + k];
            T kept = T.All(fading / components);
            for (int slot = starts[rateClass] * Tile, end = starts[rateClass + 1] * Tile; slot < end; slot += T.Count)
            {
                float* site = profile.Pointer + ((slot & -Tile) * components) + (slot & (Tile - 1));
                T norm = default;
                for (int k = 0; k < components; k++)
                    norm += T.Load(site + (k * Tile)) * T.Load(site + (k * Tile));
                T.Store(kept * T.Min(norm * scale, one), shares.Pointer + slot);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WeighSites(AlignedFloats firstShares, AlignedFloats secondShares, AlignedFloats siteWeights)
    {
        float* first = firstShares.Pointer,
            second = secondShares.Pointer,
            plain = Layout.SlotWeights.Pointer,
            weights = siteWeights.Pointer;
        for (int slot = 0, end = siteWeights.Length; slot < end; slot += T.Count)
            T.Store(T.Load(plain + slot) * T.Load(first + slot) * T.Load(second + slot), weights + slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddLog(T scale, float* logScale) => T.Store(T.Load(logScale) + LaneMath.Log2(scale), logScale);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Decay(double length, float* decays)
    {
        T factor = T.All((float)(length * 1.4426950408889634));
        for (int at = 0; at < Layout.DecayRates.Length; at += T.Count)
            T.Store(LaneMath.Exp2(T.Load(Layout.DecayRates.Pointer + at) * factor), decays + at);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeDna(int rateClass, float* first, float* second, float* parent, float* logScales)
    {
        float* firstDecay = firstDecays.Pointer + (rateClass * 3),
            secondDecay = secondDecays.Pointer + (rateClass * 3);
        float[] frequencies = Layout.Frequencies;
        T one = T.All(1),
            least = T.All(Least);
        for (
            int slot = Layout.ClassStarts[rateClass] * Tile, end = Layout.ClassStarts[rateClass + 1] * Tile;
            slot < end;
            slot += T.Count
        )
        {
            int at = ((slot & -Tile) * 3) + (slot & (Tile - 1));
            T a0 = T.Load(first + at) * T.All(firstDecay[0]),
                b0 = T.Load(second + at) * T.All(secondDecay[0]);
            T a1 = T.Load(first + at + Tile) * T.All(firstDecay[1]),
                b1 = T.Load(second + at + Tile) * T.All(secondDecay[1]);
            T a2 = T.Load(first + at + (2 * Tile)) * T.All(firstDecay[2]),
                b2 = T.Load(second + at + (2 * Tile)) * T.All(secondDecay[2]);
            T total = default,
                sum0 = default,
                sum1 = default,
                sum2 = default;
            float* basis = Layout.ToStates.Pointer;
            for (int state = 0; state < 4; state++, basis += 3)
            {
                T v0 = T.All(basis[0]),
                    v1 = T.All(basis[1]),
                    v2 = T.All(basis[2]);
                T joint =
                    T.Max(one + (v0 * a0) + ((v1 * a1) + (v2 * a2)), least)
                    * T.Max(one + (v0 * b0) + ((v1 * b1) + (v2 * b2)), least)
                    * T.All(frequencies[state]);
                total += joint;
                sum0 += joint * v0;
                sum1 += joint * v1;
                sum2 += joint * v2;
            }
            T inverse = one / total;
            T.Store(sum0 * inverse, parent + at);
            T.Store(sum1 * inverse, parent + at + Tile);
            T.Store(sum2 * inverse, parent + at + (2 * Tile));
            if (logScales is not null)
                AddLog(total, logScales + slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MergeAny(int rateClass, float* first, float* second, float* parent, float* logScales)
    {
        int components = Layout.Components;
        float* firstDecay = firstDecays.Pointer + (rateClass * components),
            secondDecay = secondDecays.Pointer + (rateClass * components);
        int size = Layout.PaddedStates;
        float* a = mergeSpace.Pointer,
            b = a + (size * Tile),
            joints = b + (size * Tile),
            sums = joints + (size * Tile);
        T one = T.All(1),
            least = T.All(Least);
        T.Store(one, a);
        T.Store(one, b);
        for (
            int slot = Layout.ClassStarts[rateClass] * Tile, end = Layout.ClassStarts[rateClass + 1] * Tile;
            slot < end;
            slot += T.Count
        )
        {
            int at = ((slot & -Tile) * components) + (slot & (Tile - 1));
            for (int k = 0; k < components; k++)
            {
                T.Store(T.Load(first + at + (k * Tile)) * T.All(firstDecay[k]), a + ((k + 1) * Tile));
                T.Store(T.Load(second + at + (k * Tile)) * T.All(secondDecay[k]), b + ((k + 1) * Tile));
            }
            TileMatrix.Apply<T>(Layout.SquareToStates.Pointer, a, joints, size);
            TileMatrix.Apply<T>(Layout.SquareToStates.Pointer, b, sums, size);
            for (int place = 0; place < size * Tile; place += Tile)
                T.Store(T.Max(T.Load(joints + place), least) * T.Max(T.Load(sums + place), least), joints + place);
            TileMatrix.Apply<T>(Layout.SquareToComponents.Pointer, joints, sums, size);
            T total = T.Load(sums),
                inverse = one / total;
            for (int k = 0; k < components; k++)
                T.Store(T.Load(sums + ((k + 1) * Tile)) * inverse, parent + at + (k * Tile));
            if (logScales is not null)
                AddLog(total, logScales + slot);
        }
    }
}
