using System.Diagnostics;
using System.Runtime.CompilerServices;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Search.Quartets;
using Sbix.Simulation;
using Sbix.Simulation.Experiments;
using Sbix.Vectors;

namespace Sbix.Benchmarks;

/// <summary>The kernel at each vector width beside its scalar twin, and an exact run on one and two threads.</summary>
internal static class KernelBenchmark
{
    private const int Side = 96;

    /// <summary>With k = 5 a quartet takes 13 additions, 13 multiplications, 7 comparisons and 3 divisions.</summary>
    private const int OperationsPerQuartet = 36;

    public static void Run()
    {
        var trial = new Trial(new SimulationSettings(480, 1000, 0.06, SequenceModel.K80), Workbench.AllCores);
        WeightedLeaves[] sides = WeightedLeaves.FourSides();
        for (int taxon = 0; taxon < 4 * Side; taxon++)
            sides[taxon / Side].Add(taxon, 1f / Side);
        var distances = new Distances.StoredDistances(trial.Matrix.Rows);

        Table.Header("kernel", "quartets/s", "times scalar", "share of the peak rate");
        double scalar = 0;
        foreach (VectorWidth width in Enum.GetValues<VectorWidth>().Where(width => width <= LaneMath.Widest))
        {
            var summer = new QuartetSummer(distances, 5, RunContext.Silent, width);
            double rate = QuartetSummer.QuartetCount(sides) / Fastest(() => summer.Sum(sides));
            scalar = width == VectorWidth.Scalar ? rate : scalar;
            Table.Row(
                width,
                $"{rate:0.00e0}",
                $"{rate / scalar:0.0}",
                $"{rate * OperationsPerQuartet / PeakRate(width):P0}"
            );
        }

        Contender exact = Contender.Swapping("exact", Method.Sbix, SearchStrategy.Greedy);
        double one = Fastest(() => trial.Infer(exact, RunContext.Silent)),
            two = Fastest(() => trial.Infer(exact, new RunContext { Threads = 2 }));
        Table.Header("exact run, 480 taxa", "1 thread", "2 threads", "ratio");
        Table.Row("from NJ", $"{one:0.000} s", $"{two:0.000} s", $"{one / two:0.00}");
    }

    private static double Fastest(Action action) =>
        Enumerable
            .Range(0, 7)
            .Min(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                action();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });

    /// <summary>
    /// Lane operations a second in a loop of independent additions and multiplications that never touches memory.
    /// </summary>
    private static double PeakRate(VectorWidth width)
    {
        const int Steps = 20_000_000,
            Chains = 14;
        Action loop = width switch
        {
            VectorWidth.Bits512 => () => Saturate<Lanes512>(Steps, 1),
            VectorWidth.Bits256 => () => Saturate<Lanes256>(Steps, 1),
            VectorWidth.Bits128 => () => Saturate<Lanes128>(Steps, 1),
            _ => () => Saturate<OneLane>(Steps, 1),
        };
        return (double)Steps * Chains * (int)width / Fastest(loop);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T Saturate<T>(int steps, float one)
        where T : struct, ILanes<T>
    {
        T x = T.All(one),
            a = x + x,
            b = a + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x,
            g = f + x;
        T h = g + x,
            i = h + x,
            j = i + x,
            k = j + x,
            l = k + x,
            m = l + x,
            n = m + x;
        for (int step = 0; step < steps; step++)
        {
            (a, b, c, d, e, f, g) = (a + x, b * x, c + x, d * x, e + x, f * x, g + x);
            (h, i, j, k, l, m, n) = (h * x, i + x, j * x, k + x, l * x, m + x, n * x);
        }
        return a + b + c + d + e + f + g + h + i + j + k + l + m + n;
    }
}
