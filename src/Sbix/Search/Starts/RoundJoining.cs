using System.Numerics;
using System.Runtime.CompilerServices;
using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Starts;

/// <summary>
/// BIONJ for large matrices, in rounds: rows that are each other's best partners are joined at once (relaxed neighbour
/// joining; Evans, Sheneman and Foster 2006). A round streams through the triangle on all threads, where one join
/// at a time would wait on memory.
/// </summary>
internal sealed class RoundJoining
{
    /// <summary>
    /// Exact BIONJ takes over at so few rows, or when a round would join under this share of them, as on a ladder.
    /// </summary>
    private const int FewRows = 200;
    private const double LeastShare = 0.02;

    /// <summary>The worse pairs of a round wait, as a better partner may yet be formed.</summary>
    private const double ShareJoined = 0.7;

    /// <summary>Fixed, because the order of the sums must not depend on the threads.</summary>
    private const int Parts = 8;

    private readonly RunContext context;
    private readonly JoinList joins;
    private float[][] rows;
    private int[] clades;
    private double[] offsets;
    private double[] sums = [];

    private RoundJoining(float[][] triangle, RunContext context)
    {
        (rows, this.context) = (triangle, context);
        (joins, clades, offsets) = (
            new JoinList(rows.Length),
            [.. Enumerable.Range(0, rows.Length)],
            new double[rows.Length]
        );
    }

    /// <summary>The tree of three or more taxa. The triangle is left as it is.</summary>
    public static Topology Build(float[][] triangle, RunContext context)
    {
        var state = new RoundJoining(triangle, context);
        state.Keep([.. state.clades], copies: true);
        while (state.rows.Length > FewRows && state.JoinRound())
            context.Report("joining", 1 - Math.Pow((double)state.rows.Length / triangle.Length, 2));
        return state.joins.Finish(state.clades, state.rows, context);
    }

    /// <summary>
    /// Takes one row into the best partners of itself and of the rows before it. A tie goes to the lower row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scan(float[] row, int index, float[] means, float[] least, int[] partners)
    {
        void Offer(int to, int partner, float score)
        {
            if (score < least[to] || (score == least[to] && partner < partners[to]))
                (least[to], partners[to]) = (score, partner);
        }

        var ownMean = new Vector<float>(means[index]);
        for (int start = 0; start < index; start += Vector<float>.Count)
        {
            int end = Math.Min(index, start + Vector<float>.Count);
            if (end - start == Vector<float>.Count)
            {
                var distances = new Vector<float>(row, start);
                Vector<int> mayWin =
                    Vector.LessThanOrEqual(distances - new Vector<float>(means, start), new Vector<float>(least[index]))
                    | Vector.LessThanOrEqual(distances - ownMean, new Vector<float>(least, start));
                if (mayWin == Vector<int>.Zero)
                    continue;
            }
            for (int other = start; other < end; other++)
            {
                Offer(index, other, row[other] - means[other]);
                Offer(other, index, row[other] - means[index]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Gather(float[] source, int[] columns, int length, float[] target, double[] columnSums)
    {
        double sum = 0;
        for (int column = 0; column < length; column++)
        {
            float distance = target[column] = source[columns[column]];
            sum += distance;
            columnSums[column] += distance;
        }
        return sum;
    }

    private bool JoinRound()
    {
        int count = rows.Length;
        float[] means = Array.ConvertAll(sums, sum => (float)(sum / (count - 2)));
        int[] partners = BestPartners(means);
        int[] highs =
        [
            .. Enumerable.Range(0, count).Where(row => partners[row] < row && partners[partners[row]] == row),
        ];
        if (highs.Length < LeastShare * count)
            return false;
        Array.Sort(
            Array.ConvertAll(highs, high => rows[high][partners[high]] - means[high] - means[partners[high]]),
            highs
        );

        Join[] pairs =
        [
            .. highs.Take((int)(ShareJoined * highs.Length)).Order().Select(high => Weigh(high, partners[high])),
        ];
        var joinOf = new Join[count];
        for (int row = 0; row < count; row++)
            joinOf[row] = new Join(row, row, 0, 0);
        foreach (Join pair in pairs)
            joinOf[pair.High] = joinOf[pair.Low] = pair;
        int[] kept = [.. Enumerable.Range(0, count).Where(row => joinOf[row].High == row)];
        context.ForRanges(kept.Length, 32, (start, end, _) =>
        {
            for (int i = start; i < end; i++)
                Fold(joinOf[kept[i]], kept.AsSpan(0, i), pairs);
        });
        Keep(kept, copies: false);
        return true;
    }

    private int[] BestPartners(float[] means)
    {
        var found = new (float[] Least, int[] Partners)?[context.Threads];
        context.ForRanges(rows.Length, 64, (start, end, worker) =>
        {
            var (least, partners) = found[worker] ??= (
                [.. Enumerable.Repeat(float.PositiveInfinity, rows.Length)],
                new int[rows.Length]
            );
            for (int row = start; row < end; row++)
                Scan(rows[row], row, means, least, partners);
        });
        (float[] Least, int[] Partners)[] all = [.. found.Where(part => part is not null).Select(part => part!.Value)];
        var (lowest, best) = all[0];
        foreach (var (least, partners) in all.AsSpan(1))
        {
            for (int row = 0; row < best.Length; row++)
            {
                if (least[row] < lowest[row] || (least[row] == lowest[row] && partners[row] < best[row]))
                    (lowest[row], best[row]) = (least[row], partners[row]);
            }
        }
        return best;
    }

    /// <summary>Records a join, with BIONJ's weight for the low row.</summary>
    private Join Weigh(int high, int low)
    {
        var join = BionjJoin.Of(
            rows[high][low],
            (sums[high] - sums[low]) / (rows.Length - 2),
            offsets[high],
            offsets[low]
        );
        offsets[high] = join.Offset;
        joins.Add(clades[high], clades[low]);
        return new Join(high, low, (float)join.LowWeight, (float)join.Drop);
    }

    /// <summary>
    /// Puts the new distances of one kept row into its cells for the kept rows before it. No cell of an absorbed row or
    /// column is written, and no other cell outside this row is read, so rows can be folded side by side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(Join own, ReadOnlySpan<int> keptBefore, Join[] pairs)
    {
        float[][] triangle = rows;
        float[] row = triangle[own.High];
        float FromLow(int other) =>
            other < own.Low
                ? StoredDistances.Cell(triangle, own.Low, other)
                : StoredDistances.Cell(triangle, other, own.Low);
        bool isJoined = own.Low != own.High;
        foreach (int other in isJoined ? keptBefore : [])
            row[other] = own.Mix(row[other], FromLow(other));
        foreach (Join pair in pairs)
        {
            if (pair.High >= own.High)
                break;
            row[pair.High] = pair.Mix(
                row[pair.High],
                isJoined ? own.Mix(row[pair.Low], FromLow(pair.Low)) : row[pair.Low]
            );
        }
    }

    /// <summary>Shrinks the triangle to some rows, and sums them.</summary>
    private void Keep(int[] kept, bool copies)
    {
        var (shrunk, parts) = (new float[kept.Length][], new double[Parts][]);
        context.For(Parts, (part, _) =>
        {
            double[] partSums = parts[part] = new double[kept.Length];
            for (int row = part; row < kept.Length; row += Parts)
            {
                shrunk[row] = copies ? DistanceMatrix.AllocateRow(row) : rows[kept[row]];
                partSums[row] += Gather(rows[kept[row]], kept, row, shrunk[row], partSums);
            }
        });
        sums = new double[kept.Length];
        foreach (double[] part in parts)
        {
            for (int row = 0; row < part.Length; row++)
                sums[row] += part[row];
        }
        (rows, clades, offsets) = (
            shrunk,
            Array.ConvertAll(kept, row => clades[row]),
            Array.ConvertAll(kept, row => offsets[row])
        );
    }

    /// <summary>The new node takes the high row. A row that is not joined is its own high and low.</summary>
    private readonly record struct Join(int High, int Low, float LowWeight, float Drop)
    {
        public float Mix(float fromHigh, float fromLow) => fromHigh + (LowWeight * (fromLow - fromHigh)) - Drop;
    }
}
