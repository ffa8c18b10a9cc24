using Sbix.Inference;
using Sbix.Simulation;
using Sbix.Simulation.Experiments;

namespace Sbix.Benchmarks;

/// <summary>
/// Splits missed by annealing from a random tree, less those missed by the greedy search from NJ on the same matrix.
/// </summary>
internal static class AnnealingBenchmark
{
    private const int Replicates = 24;

    public static void Run()
    {
        double[] rates = [0.14, 0.2, 0.28, 0.4];
        SimulationSettings[] conditions =
        [
            .. rates.Select(rate => new SimulationSettings(60, 1000, rate, SequenceModel.K80)),
        ];
        Contender greedy = Contender.Swapping("greedy", Method.Sbix, SearchStrategy.Greedy),
            annealing = Contender.Swapping("annealing", Method.Sbix, SearchStrategy.Anneal);
        var runner = new ExperimentRunner(Replicates, 1, Workbench.AllCores);

        Table.Header(["sweeps", "final beta", .. rates.Select(rate => $"rate {rate}")]);
        foreach (
            var (sweeps, beta) in ((int, double)[])[(0, 0), (200, 4), (2000, 2), (2000, 4), (2000, 8), (20_000, 4)]
        )
        {
            Contender scheduled = annealing with
            {
                Options = annealing.Options with { AnnealSweeps = sweeps, AnnealBeta = beta },
            };
            Estimate[][] excess = runner.Measure("", conditions, (trial, job) =>
                [trial.Missed(scheduled, job) - trial.Missed(greedy, job)]
            );
            Table.Row([
                $"{sweeps:N0}",
                beta,
                .. excess.Select(row => $"{row[0].Mean:+0.0;-0.0;0.0} ± {row[0].StandardError:0.0}"),
            ]);
        }
    }
}
