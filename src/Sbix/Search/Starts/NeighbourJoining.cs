using System.Numerics;
using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Starts;

/// <summary>
/// Exact neighbour joining (Saitou and Nei 1987) and BIONJ (Gascuel 1997), near quadratic in practice.
/// The pair to join minimises d(i, j) - u(i) - u(j), with u the row sum over n - 2. Each row remembers its
/// least d(i, j) - u(j). Since then no u has risen by more than the running <c>drift</c>, which gives a lower
/// bound for the row, and a row is scanned again only when its bound could win.
/// </summary>
internal sealed class NeighbourJoining
{
    private readonly float[][] rows;
    private readonly bool bionj;
    private readonly double[] offsets;
    private readonly double[] sums;
    private readonly float[] means;
    private readonly double[] leastPlusDrift;
    private readonly int[] nodes;
    private readonly float[] joined;
    private readonly List<(int, int)> joins = [];
    private readonly double[] joinLengths;
    private double drift;
    private int count;

    private NeighbourJoining(float[][] rows, bool bionj)
    {
        this.rows = rows;
        count = rows.Length;
        (this.bionj, offsets) = (bionj, new double[count]);
        (sums, means, leastPlusDrift, joined) = (
            new double[count],
            new float[count],
            new double[count],
            new float[count]
        );
        joinLengths = new double[2 * count];
        nodes = [.. Enumerable.Range(0, count)];
        Array.Fill(leastPlusDrift, double.NegativeInfinity);
        for (int i = 0; i < count; i++)
        {
            float[] row = rows[i];
            double sum = 0;
            for (int j = 0; j < i; j++)
            {
                sum += row[j];
                sums[j] += row[j];
            }
            sums[i] = sum;
        }
    }

    /// <summary>
    /// The tree of three or more taxa, with the method's own lengths by edge. The triangle is used up.
    /// </summary>
    public static (Topology Topology, double[] Lengths) Build(float[][] triangle, bool bionj, RunContext context)
    {
        var state = new NeighbourJoining(triangle, bionj);
        int taxa = triangle.Length;
        while (state.count > 2)
        {
            context.Report("joining", 1 - Math.Pow((double)state.count / taxa, 2));
            var (high, low) = state.ClosestPair();
            state.Join(high, low);
        }
        state.joins.Add((state.nodes[0], state.nodes[1]));
        state.joinLengths[state.nodes[0]] = state.joinLengths[state.nodes[1]] = triangle[1][0];

        // A join records a length on its earlier node, which has the lower number.
        Topology topology = TopologyConversion.FromJoins(taxa, state.joins);
        var lengths = new double[topology.Capacity];
        foreach (int edge in topology.Preorder())
            lengths[edge] = state.joinLengths[Math.Min(edge, topology.Parent(edge))];
        return (topology, lengths);
    }

    private static ref float At(float[][] triangle, int i, int j) =>
        ref i > j ? ref StoredDistances.Cell(triangle, i, j) : ref StoredDistances.Cell(triangle, j, i);

    /// <summary>The last row and column take the place of a row that has been joined.</summary>
    private static void MoveLast(float[][] triangle, int last, int hole)
    {
        float[] row = triangle[last];
        row.AsSpan(0, hole).CopyTo(triangle[hole]);
        for (int k = hole + 1; k < last; k++)
            StoredDistances.Cell(triangle, k, hole) = row[k];
    }

    private (int High, int Low) ClosestPair()
    {
        double share = 1.0 / (count - 2),
            lowestBound = double.PositiveInfinity;
        float rise = 0;
        int bestRow = 1;
        for (int i = 0; i < count; i++)
        {
            float mean = (float)(sums[i] * share);
            rise = float.MaxNative(rise, mean - means[i]);
            means[i] = mean;
            if (i > 0 && leastPlusDrift[i] - mean < lowestBound)
                (lowestBound, bestRow) = (leastPlusDrift[i] - mean, i);
        }
        drift += rise;

        double best = Scan(bestRow);
        for (int i = 1; i < count; i++)
        {
            if (leastPlusDrift[i] - drift - means[i] < best && Scan(i) is var value && value < best)
                (best, bestRow) = (value, i);
        }
        float[] row = rows[bestRow];
        int column = 0;
        float least = LeastAdjusted(row, bestRow);
        while (column < bestRow - 1 && row[column] - means[column] != least)
            column++;
        return (bestRow, column);
    }

    private double Scan(int row)
    {
        double least = LeastAdjusted(rows[row], row);
        leastPlusDrift[row] = least + drift;
        return least - means[row];
    }

    private float LeastAdjusted(float[] row, int length)
    {
        float least = float.PositiveInfinity;
        int j = 0;
        if (length >= Vector<float>.Count)
        {
            var lanes = new Vector<float>(least);
            for (; j <= length - Vector<float>.Count; j += Vector<float>.Count)
                lanes = Vector.MinNative(
                    lanes,
                    Vector.LoadUnsafe(ref row[0], (nuint)j) - Vector.LoadUnsafe(ref means[0], (nuint)j)
                );
            for (int lane = 0; lane < Vector<float>.Count; lane++)
                least = float.MinNative(least, lanes[lane]);
        }
        for (; j < length; j++)
            least = float.MinNative(least, row[j] - means[j]);
        return least;
    }

    /// <summary>The new node takes the row of <paramref name="low"/>.</summary>
    private void Join(int high, int low)
    {
        double distance = rows[high][low];
        double lowLength = 0.5 * (distance + ((sums[low] - sums[high]) / (count - 2))),
            highLength = distance - lowLength;
        (joinLengths[nodes[low]], joinLengths[nodes[high]]) = (lowLength, highLength);
        joins.Add((nodes[low], nodes[high]));
        nodes[low] = rows.Length + joins.Count - 1;

        double lambda = 0.5,
            drop = 0.5 * distance,
            sum = 0;
        if (bionj)
            (lambda, drop, offsets[low]) = BionjJoin.Of(
                distance,
                (sums[high] - sums[low]) / (count - 2),
                offsets[high],
                offsets[low]
            );
        for (int k = 0; k < count; k++)
        {
            if (k == low || k == high)
                continue;
            ref float toLow = ref At(rows, k, low);
            float toHigh = At(rows, k, high);
            float toNew = (float)((lambda * toLow) + ((1 - lambda) * toHigh) - drop);
            sums[k] += (double)toNew - toLow - toHigh;
            sum += toNew;
            joined[k] = toLow = toNew;
        }
        sums[low] = sum;
        means[low] = count > 3 ? (float)(sum / (count - 3)) : 0;
        leastPlusDrift[low] = double.NegativeInfinity;
        joined[high] = float.PositiveInfinity;
        LowerBounds(joined, low);
        Remove(high);
    }

    private void Remove(int hole)
    {
        int last = --count;
        if (hole == last)
            return;
        MoveLast(rows, last, hole);
        offsets[hole] = offsets[last];
        (sums[hole], means[hole], nodes[hole], leastPlusDrift[hole]) = (
            sums[last],
            means[last],
            nodes[last],
            leastPlusDrift[last]
        );
        LowerBounds(rows[last], hole);
    }

    /// <summary>Takes a changed column into the bounds of the rows below it.</summary>
    private void LowerBounds(float[] values, int column)
    {
        for (int k = column + 1; k < count; k++)
            leastPlusDrift[k] = double.MinNative(leastPlusDrift[k], values[k] - means[column] + drift);
    }
}
