using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Vectors;

namespace Sbix.Search.Quartets;

/// <summary>
/// Sums the frustration of all quartets that take one leaf from each of four sides. One instance serves one caller at a
/// time.
/// </summary>
internal sealed unsafe class QuartetSummer(
    DistanceSource distances,
    double k,
    RunContext context,
    VectorWidth? width = null
)
{
    private const long ParallelQuartets = 1 << 15;
    private const int SumCount = FrustrationKernel.SumCount;

    private readonly delegate* <QuartetBlocks, int, int, float, double*, void> sumSlice = FrustrationKernel.For(
        width ?? LaneMath.Widest,
        k
    );
    private readonly QuartetBlocks blocks = new();
    private double[] sliceSums = new double[16 * SumCount];

    public static double QuartetCount(WeightedLeaves[] sides) =>
        (double)sides[0].Count * sides[1].Count * sides[2].Count * sides[3].Count;

    public EdgeCosts Sum(WeightedLeaves[] sides)
    {
        // The largest side goes to the lanes and its partner to the innermost loop. Exchanging the sides
        // in two pairs (position XOR a constant) keeps every pairing; exchanging only A and B exchanges the rivals.
        int d = 3;
        for (int side = 2; side >= 0; side--)
            d = sides[side].Count > sides[d].Count ? side : d;
        int a = d ^ 3,
            b = d ^ 2;
        bool exchanged = sides[a].Count > sides[b].Count;
        blocks.Load(distances, sides[exchanged ? b : a], sides[exchanged ? a : b], sides[d ^ 1], sides[d], context);
        EdgeCosts costs = SumBlocks(QuartetCount(sides));
        return exchanged ? costs.WithRivalsExchanged() : costs;
    }

    private EdgeCosts SumBlocks(double quartets)
    {
        if (double.IsInfinity(blocks.LeastBase))
            return default;
        int leastLog = Math.ILogB(blocks.LeastBase),
            span = Math.ILogB(blocks.GreatestBase) + 1 - leastLog;
        if (k > 1e6 || span > 80 || Math.Abs(leastLog) > 120)
            return WideRangeCosts.Sum(blocks, k, context.Cancellation);

        // Scaling by a power of two is exact, and lifts the least base to between 1 and 2.
        blocks.Scale(MathF.ScaleB(1, -leastLog));
        EdgeCosts costs = SumSlices(quartets) with { Log2Unit = leastLog * (1 - k) };

        // A base that overflows drops its quartet, which matters only if the rounding noise of what remains is as
        // small.
        bool mayHaveOverflowed = span * k > 100;
        if (mayHaveOverflowed && costs.Magnitude < Math.ScaleB(1, span - 100))
        {
            EdgeCosts wide = WideRangeCosts.Sum(blocks, k, context.Cancellation);
            return wide with { Log2Unit = wide.Log2Unit + costs.Log2Unit };
        }
        return costs;
    }

    private EdgeCosts SumSlices(double quartets)
    {
        int slices = blocks.A.Count * blocks.Tiles;
        if (sliceSums.Length < slices * SumCount)
            sliceSums = new double[2 * slices * SumCount];
        if (quartets >= ParallelQuartets && context.Threads > 1)
            context.For(slices, SumSlice);
        else
        {
            for (int slice = 0; slice < slices; slice++)
                SumSlice(slice, 0);
        }

        // Slices are added in order, so the threads cannot change the sum.
        double current = 0,
            withC = 0,
            withD = 0,
            magnitude = 0;
        for (int at = 0; at < slices * SumCount; at += SumCount)
        {
            current += sliceSums[at];
            withC += sliceSums[at + 1];
            withD += sliceSums[at + 2];
            magnitude += sliceSums[at + 3];
        }
        return new EdgeCosts(current, withC, withD, magnitude, 0);
    }

    private void SumSlice(int slice, int worker)
    {
        var (tile, a) = Math.DivRem(slice, blocks.A.Count);
        fixed (double* sums = &sliceSums[slice * SumCount])
            sumSlice(blocks, a, tile, (float)k, sums);
    }
}
