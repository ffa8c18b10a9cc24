using Sbix.Vectors;

namespace Sbix.Search.Quartets;

/// <summary>
/// The kernel's sums in double precision, each relative to the least base that it meets. It is slow, and serves
/// the rare edge on which (Di + m)^k leaves the range of a float: a very large k, or distances many orders apart.
/// </summary>
internal static unsafe class WideRangeCosts
{
    private const int Tile = LaneMath.Tile;

    public static EdgeCosts Sum(QuartetBlocks blocks, double k, CancellationToken cancellation)
    {
        var (sideA, sideB, sideC, sideD) = (blocks.A, blocks.B, blocks.C, blocks.D);
        Span<double> pairSums = stackalloc double[3];
        WideSum[] costs = [new(k), new(k), new(k)];
        for (int d = 0; d < sideD.Count; d++)
        {
            for (int c = 0; c < sideC.Count; c++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int ab = 0; ab < sideA.Count * sideB.Count; ab++)
                {
                    var (a, b) = Math.DivRem(ab, sideB.Count);
                    pairSums[0] = (double)blocks.AB[ab] + ToD(blocks.CD, sideC, c, d);
                    pairSums[1] = (double)blocks.AC[(a * sideC.Count) + c] + ToD(blocks.BD, sideB, b, d);
                    pairSums[2] = (double)blocks.BC[(b * sideC.Count) + c] + ToD(blocks.AD, sideA, a, d);
                    double least = Math.Min(pairSums[0], Math.Min(pairSums[1], pairSums[2]));
                    double weight = (double)sideA.Weights[a] * sideB.Weights[b] * sideC.Weights[c] * sideD.Weights[d];
                    for (int i = 0; i < 3; i++)
                    {
                        // A smaller excess is the rounding of the distances.
                        if (pairSums[i] - least > 1e-6 * least)
                            costs[i].Add(weight * (pairSums[i] - least), pairSums[i] + least);
                    }
                }
            }
        }

        // The current cost is the unit, since only comparisons with it decide. A rival beyond any range keeps its side
        // of it.
        if (Array.Find(costs, cost => cost.Total > 0) is not { } unit)
            return default;
        double current = costs[0].In(unit);
        return new EdgeCosts(current, costs[1].In(unit), costs[2].In(unit), current, -k * Math.Log2(unit.LeastBase));
    }

    private static float ToD(float* block, WeightedLeaves side, int row, int d) =>
        block[(((d / Tile * side.Count) + row) * Tile) + (d % Tile)];

    /// <summary>A sum of terms x / base^k, kept as <c>Total / LeastBase^k</c>.</summary>
    private sealed class WideSum(double k)
    {
        public double Total { get; private set; }

        public double LeastBase { get; private set; } = double.PositiveInfinity;

        public void Add(double numerator, double termBase)
        {
            if (termBase < LeastBase)
                (Total, LeastBase) = (Total * Math.Pow(termBase / LeastBase, k), termBase);
            Total += numerator * Math.Pow(LeastBase / termBase, k);
        }

        public double In(WideSum unit) =>
            Total == 0 ? 0 : Total * Math.Clamp(Math.Pow(unit.LeastBase / LeastBase, k), 1e-200, 1e200);
    }
}
