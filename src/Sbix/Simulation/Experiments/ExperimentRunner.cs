using Sbix.Runtime;

namespace Sbix.Simulation.Experiments;

/// <summary>
/// Runs replicates side by side. Each has a seed of its own, so the threads do not change the result.
/// </summary>
internal sealed class ExperimentRunner(int replicates, long seed, RunContext context)
{
    public int Replicates => replicates;

    public RunContext Context => context;

    public SimulationSettings Seeded(SimulationSettings condition, int index, int replicate) =>
        condition with
        {
            Seed = (long)SeededRandom.Derive(SeededRandom.Derive((ulong)seed, index), replicate),
        };

    /// <summary>
    /// For each condition, an estimate of each of the values that <paramref name="measure"/> gives for a trial.
    /// </summary>
    public Estimate[][] Measure(
        string stage,
        SimulationSettings[] conditions,
        Func<Trial, RunContext, double[]> measure
    )
    {
        RunContext job = context.ForJob();
        var values = new double[checked(conditions.Length * replicates)][];

        // Conditions take turns, so that the time estimate holds although they differ in cost.
        context.For(
            values.Length,
            (task, _) =>
            {
                var (replicate, index) = Math.DivRem(task, conditions.Length);
                values[(index * replicates) + replicate] = measure(
                    new Trial(Seeded(conditions[index], index, replicate), job),
                    job
                );
            },
            stage
        );
        return
        [
            .. values
                .Chunk(replicates)
                .Select(rows =>
                    rows[0].Select((_, column) => Estimate.Of([.. rows.Select(row => row[column])])).ToArray()
                ),
        ];
    }

    /// <summary>A curve of missed splits for each contender.</summary>
    public Panel Contest(
        string title,
        string xName,
        double[] xs,
        Func<double, SimulationSettings> conditionAt,
        Contender[] contenders
    )
    {
        Estimate[][] missed = Measure(title, [.. xs.Select(conditionAt)], (trial, job) =>
            [.. contenders.Select(contender => trial.Missed(contender, job))]
        );
        return new Panel(
            title,
            xName,
            "missed splits",
            [
                .. contenders.Select(
                    (contender, column) =>
                        new Curve(contender.Name, [.. xs.Select((x, row) => (x, missed[row][column]))])
                ),
            ]
        );
    }
}
