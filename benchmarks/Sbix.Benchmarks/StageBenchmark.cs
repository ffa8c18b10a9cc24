using Sbix.Distances;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>Missed splits and time with each stage left out in turn, on unlike simulations and on an index.</summary>
internal static class StageBenchmark
{
    private const int Replicates = 20;

    private static readonly InferenceOptions FromMatrix = new() { Model = DistanceModel.F81 };

    /// <summary>A named distance model gives the tree of that model's matrix.</summary>
    private static readonly (string Name, InferenceOptions Options, Func<Plan, Plan> Adjust)[] Runs =
    [
        ("matrix: all", FromMatrix, plan => plan),
        ("no minimum evolution", FromMatrix, WithPlainStart),
        ("no swaps", FromMatrix, plan => plan with { SwapSweeps = 0 }),
        ("alignment: all", new(), plan => plan),
        ("no minimum evolution or parsimony", new(), WithPlainStart),
        ("no swaps", new(), plan => plan with { SwapSweeps = 0 }),
        ("no quick search", new(), plan => plan with { Refinement = Refinement.None }),
        ("no perturbation", new(), plan =>
            plan with
            {
                Likelihood = plan.Likelihood! with { TriesPerTaxon = 0, Ratchet = null },
            }
        ),
        ("no full search", new(), plan => plan with { Likelihood = null }),
    ];

    public static void Run(string? index)
    {
        Table.Header(["data", .. Runs.Select(run => run.Name)]);
        var seconds = new double[Runs.Length];
        void Family(
            string name,
            int taxa,
            int sites,
            double rate,
            double? gamma,
            TreeShape shape = TreeShape.Paper,
            double fragments = 0
        )
        {
            var settings = new SimulationSettings(taxa, sites, rate, SequenceModel.K80)
            {
                Gamma = gamma,
                TransitionShare = 0.6,
                Shape = shape,
                Fragments = fragments,
            };
            Row(name, taxa > 1000 ? 2 : Replicates, seconds, replicate =>
            {
                SimulatedData data = Simulator.Run(settings with { Seed = replicate }, RunContext.Silent);
                return (data.Alignment, data.Tree);
            });
        }

        Family("the paper's trees, rate 0.05", 200, 1000, 0.05, null);
        Family("gamma rates, shape 0.5", 200, 1000, 0.05, 0.5);
        Family("long branches, rate 0.2, shape 1", 200, 1000, 0.2, 1);
        Family("200 sites, shape 1", 200, 200, 0.05, 1);
        Family("deep, far from a clock, shape 1", 200, 1000, 0.05, 1, TreeShape.Deep);
        Family("half the sequences fragments, shape 1", 200, 1000, 0.05, 1, fragments: 0.5);
        Family("deep, 3,000 taxa, 2 replicates", 3000, 1000, 0.05, 1, TreeShape.Deep);
        foreach (var group in (index is null ? [] : IndexedSet.ReadAll(index)).GroupBy(set => set.IsTrue))
        {
            IndexedSet[] sets = [.. group];
            Row(group.Key ? "index, true trees" : "index, real", sets.Length, seconds, i =>
                (Phylogeny.Read(sets[i].Alignment)[0], Workbench.ReadTree(sets[i].Reference))
            );
        }
        Table.Row(["processor time, all rows", .. seconds.Select(total => $"{total:0} s")]);
    }

    private static Plan WithPlainStart(Plan plan) =>
        plan with
        {
            Start = plan.Start == StartKind.MinimumEvolution ? StartKind.Bionj : plan.Start,
            MovesByParsimony = false,
        };

    private static void Row(string name, int count, double[] seconds, Func<int, (Dataset Data, Tree Reference)> load)
    {
        var missed = new int[Runs.Length];
        Workbench.AllCores.For(count, (i, _) =>
        {
            var (data, reference) = load(i);
            foreach (var (column, (_, options, adjust)) in Runs.Index())
            {
                var run = InferenceRun.Complete(data, options, RunContext.Silent, adjust);
                lock (missed)
                {
                    missed[column] += Workbench.Missed(reference, run.Tree);
                    seconds[column] += run.Timings.Sum(timing => timing.Seconds);
                }
            }
        });
        Table.Row([name, .. missed.Select(total => $"{total:N0}")]);
    }
}
