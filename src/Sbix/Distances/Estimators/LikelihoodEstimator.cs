using System.Runtime.Intrinsics;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Distances.Estimators;

/// <summary>
/// The maximum-likelihood distance under a reversible model. The slope of each state pair's log-likelihood is
/// tabulated on a fine logarithmic grid, so a pair of sequences needs only a bisection over dot products.
/// </summary>
internal sealed class LikelihoodEstimator : PairEstimator
{
    private const int GridPoints = 2049;
    private const double Shortest = 1e-7;

    private readonly StatePairCounter counter;
    private readonly float[][] slopes = new float[GridPoints][];
    private readonly int states;
    private readonly int cells;
    private readonly double step;

    public LikelihoodEstimator(PackedAlignment packed, SubstitutionModel model, double? gamma, RunContext context)
    {
        counter = new StatePairCounter(packed.Alignment, packed.Summary);
        states = model.StateCount;
        cells = ((states * (states + 1) / 2) + 3) & ~3;

        // A pair whose likelihood still rises at the end of the grid is saturated, and gets that distance.
        step = Math.Log((gamma is null ? 10 : 100) / Shortest) / (GridPoints - 1);
        context.For(GridPoints, (point, _) => slopes[point] = Slopes(model, gamma, DistanceAt(point)));
    }

    public override void Estimate(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        Span<int> table = stackalloc int[states * states];
        Span<float> counts = stackalloc float[cells];
        for (int i = 0; i < others.Length; i++)
        {
            int shared = counter.Count(taxon, others[i], table),
                same = 0;
            for (int x = 0, cell = 0; x < states; x++)
            {
                for (int y = 0; y < x; y++)
                    counts[cell++] = table[(x * states) + y] + table[(y * states) + x];
                counts[cell++] = table[x * (states + 1)];
                same += table[x * (states + 1)];
            }
            distances[i] =
                shared == 0 ? float.NaN
                : same == shared ? 0
                : (float)Maximise(counts);
        }
    }

    private static double Dot(ReadOnlySpan<float> counts, float[] values)
    {
        Vector128<float> sum = default;
        for (int cell = 0; cell < values.Length; cell += 4)
            sum += Vector128.Create(counts[cell..]) * Vector128.Create(values, cell);
        return (double)sum[0] + sum[1] + sum[2] + sum[3];
    }

    private double DistanceAt(double point) => Shortest * Math.Exp(point * step);

    private double Maximise(ReadOnlySpan<float> counts)
    {
        int low = 0,
            high = GridPoints - 1;
        if (Dot(counts, slopes[high]) >= 0)
            return -DistanceAt(high);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = Dot(counts, slopes[middle]) >= 0 ? (middle, high) : (low, middle);
        }
        double rising = Math.Max(0, Dot(counts, slopes[low])),
            falling = Dot(counts, slopes[high]);
        return DistanceAt(low + (rising / (rising - falling)));
    }

    /// <summary>d ln P(x, y) / d ln t. Gamma rates of shape a replace exp(rt) by its mean, (1 - rt / a)^-a.</summary>
    private float[] Slopes(SubstitutionModel model, double? gamma, double distance)
    {
        Span<double> change = stackalloc double[states],
            rise = stackalloc double[states];
        for (int k = 0; k < states; k++)
        {
            double exponent = model.Eigenvalues[k] * distance;
            double decay = gamma is { } shape ? Math.Pow(1 - (exponent / shape), -shape) : Math.Exp(exponent);
            (change[k], rise[k]) = (decay - 1, decay * exponent / (1 - (exponent / gamma ?? 0)));
        }
        var result = new float[cells];
        for (int x = 0, cell = 0; x < states; x++)
        {
            for (int y = 0; y <= x; y++)
            {
                double likelihood = x == y ? 1 / model.Frequencies[x] : 0,
                    slope = 0;
                for (int k = 0; k < states; k++)
                {
                    double product = model.Eigenvectors[x][k] * model.Eigenvectors[y][k];
                    likelihood += product * change[k];
                    slope += product * rise[k];
                }
                result[cell++] = (float)(slope / likelihood);
            }
        }
        return result;
    }
}
