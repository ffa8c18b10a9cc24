using System.Diagnostics;
using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Quartets;

/// <summary>
/// Says beforehand how long a large exact run will take, from its quartet count and a brief trial of the kernel on this
/// machine.
/// </summary>
internal static class ExactForecast
{
    private const double NoteworthyQuartets = 1e10;
    private const int TrialSide = 96;

    /// <summary>Later sweeps redo only what has changed; in all they come to about this many whole ones.</summary>
    private const double GreedySweeps = 3;

    public static void Announce(
        Topology topology,
        DistanceSource distances,
        double exponent,
        int annealSweeps,
        RunContext context
    )
    {
        double perSweep = ExactCoster.QuartetsPerEdge(topology).Sum();
        double quartets = perSweep * (GreedySweeps + (annealSweeps / 2.0));
        if (quartets < NoteworthyQuartets)
            return;

        WeightedLeaves[] sides = WeightedLeaves.FourSides();
        for (int i = 0; i < 4 * TrialSide; i++)
            sides[i / TrialSide].Add(i % topology.TaxonCount, 1);
        var summer = new QuartetSummer(distances, exponent, context);
        summer.Sum(sides);
        long start = Stopwatch.GetTimestamp();
        summer.Sum(sides);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds * quartets / QuartetSummer.QuartetCount(sides);
        context.Note(
            FormattableString.Invariant(
                $"Exact costs: {perSweep:0.0e0} quartets a sweep; expect roughly {Units.Duration(seconds)}"
            )
        );
    }
}
