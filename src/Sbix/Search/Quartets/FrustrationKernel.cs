using System.Runtime.CompilerServices;
using Sbix.Vectors;

namespace Sbix.Search.Quartets;

/// <summary>
/// The inner loops of the method. With pair sums D1 = ab + cd, D2 = ac + bd, D3 = ad + bc and m their least,
/// pairing i has frustration (Di - m) / (Di + m)^k, so one pass gives all three costs.
/// Each leaf of D has a lane of its own, which is why the vector width cannot change a sum.
/// </summary>
internal static unsafe class FrustrationKernel
{
    /// <summary>The sums of one slice: the three costs, and their magnitude.</summary>
    public const int SumCount = 4;

    private const int Tile = LaneMath.Tile;

    /// <summary>The routine that sums one slice: the quartets of one leaf of A and one tile of D.</summary>
    public static delegate* <QuartetBlocks, int, int, float, double*, void> For(VectorWidth width, double k) =>
        width switch
        {
            VectorWidth.Bits512 => For<Lanes512>(k),
            VectorWidth.Bits256 => For<Lanes256>(k),
            VectorWidth.Bits128 => For<Lanes128>(k),
            _ => For<OneLane>(k),
        };

    private static delegate* <QuartetBlocks, int, int, float, double*, void> For<T>(double k)
        where T : struct, ILanes<T>
    {
        if (k == 5)
            return &SumSlice<T, FifthPower>;
        return double.IsInteger(k) && k <= 1024 ? &SumSlice<T, WholePower> : &SumSlice<T, RealPower>;
    }

    /// <summary>Needs positive weights, and distances scaled so that every Di + m is 0 or at least 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private static void SumSlice<T, TPower>(QuartetBlocks blocks, int a, int tile, float k, double* sums)
        where T : struct, ILanes<T>
        where TPower : struct, IPower
    {
        ReadOnlySpan<float> weightsB = blocks.B.Weights,
            weightsC = blocks.C.Weights;
        int usedLanes = Math.Min(Tile, blocks.D.Count - (tile * Tile));
        float* laneSums = stackalloc float[SumCount * Tile];
        float* ac = blocks.AC + (a * weightsC.Length);
        T one = T.All(1);

        for (int lane = 0; lane < usedLanes; lane += T.Count)
        {
            T ad = T.Load(blocks.AD + (((tile * blocks.A.Count) + a) * Tile) + lane);
            T total1 = default,
                total2 = default,
                total3 = default,
                totalMagnitude = default;
            for (int b = 0; b < weightsB.Length; b++)
            {
                T ab = T.All(blocks.AB[(a * weightsB.Length) + b]);
                T bd = T.Load(blocks.BD + (((tile * weightsB.Length) + b) * Tile) + lane);
                float* bc = blocks.BC + (b * weightsC.Length);
                float* cd = blocks.CD + (tile * weightsC.Length * Tile) + lane;
                T cost1 = default,
                    cost2 = default,
                    cost3 = default,
                    magnitude = default;
                for (int c = 0; c < weightsC.Length; c++, cd += Tile)
                {
                    T d1 = ab + T.Load(cd),
                        d2 = T.All(ac[c]) + bd,
                        d3 = ad + T.All(bc[c]);
                    T least = T.Min(d1, T.Min(d2, d3));
                    T weight = T.All(weightsC[c]);

                    // The floor of 1 only ever lifts a base of 0, and so turns 0/0 into 0.
                    T share1 = weight / TPower.Raise(T.Max(d1 + least, one), k);
                    T share2 = weight / TPower.Raise(T.Max(d2 + least, one), k);
                    T share3 = weight / TPower.Raise(T.Max(d3 + least, one), k);
                    cost1 += (d1 - least) * share1;
                    cost2 += (d2 - least) * share2;
                    cost3 += (d3 - least) * share3;

                    // A pairing that is clearly the least costs exactly 0, so its large share carries no rounding
                    // error.
                    magnitude += d1 * T.Min(share1, T.Max(share2, share3));
                }
                T weightB = T.All(weightsB[b]);
                total1 += cost1 * weightB;
                total2 += cost2 * weightB;
                total3 += cost3 * weightB;
                totalMagnitude += magnitude * weightB;
            }
            T.Store(total1, laneSums + lane);
            T.Store(total2, laneSums + Tile + lane);
            T.Store(total3, laneSums + (2 * Tile) + lane);
            T.Store(totalMagnitude, laneSums + (3 * Tile) + lane);
        }
        AddLanes(laneSums, blocks.D.Weights.Slice(tile * Tile, usedLanes), blocks.A.Weights[a], sums);
    }

    private static void AddLanes(float* laneSums, ReadOnlySpan<float> weightsD, double weightA, double* sums)
    {
        for (int sum = 0; sum < SumCount; sum++)
        {
            double total = 0;
            for (int lane = 0; lane < weightsD.Length; lane++)
                total += (double)laneSums[(sum * Tile) + lane] * weightsD[lane];
            sums[sum] = total * weightA;
        }
    }
}
