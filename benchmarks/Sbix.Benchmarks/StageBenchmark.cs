using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>Missed splits after each stage of the default, on families of unlike simulations and on an index.</summary>
internal static class StageBenchmark
{
    private const int Replicates = 20;

    private static readonly (string Name, InferenceOptions Options)[] Stages =
    [
        ("NJ", new() { Method = Method.Nj }),
        ("BME", new() { Method = Method.Bme }),
        ("+ swaps", new() { Start = StartMethod.Bme }),
        ("+ profiles", new() { Gamma = 1e6, Effort = Effort.Quick }),
        ("+ site rates (quick)", new() { Effort = Effort.Quick }),
        ("+ likelihood (default)", new()),
    ];

    public static void Run(string? index)
    {
        Table.Header(["data", .. Stages.Select(stage => stage.Name)]);
        Family("the paper's trees, rate 0.05", 200, 1000, 0.05, null);
        Family("gamma rates, shape 0.5", 200, 1000, 0.05, 0.5);
        Family("long branches, rate 0.2, shape 1", 200, 1000, 0.2, 1);
        Family("200 sites, shape 1", 200, 200, 0.05, 1);
        Family("deep, far from a clock, shape 1", 200, 1000, 0.05, 1, TreeShape.Deep);
        Family("half the sequences fragments, shape 1", 200, 1000, 0.05, 1, fragments: 0.5);
        foreach (var group in (index is null ? [] : IndexedSet.ReadAll(index)).GroupBy(set => set.IsTrue))
        {
            IndexedSet[] sets = [.. group];
            Row(group.Key ? "index, true trees" : "index, real", sets.Length, i =>
                (Phylogeny.Read(sets[i].Alignment)[0], Workbench.ReadTree(sets[i].Reference))
            );
        }
    }

    private static void Family(
        string name,
        int taxa,
        int sites,
        double rate,
        double? gamma,
        TreeShape shape = TreeShape.Paper,
        double fragments = 0
    ) => Row(name, Replicates, replicate =>
        {
            var settings = new SimulationSettings(taxa, sites, rate, SequenceModel.K80)
            {
                Gamma = gamma,
                Seed = replicate,
                TransitionShare = 0.6,
            };
            SimulatedData data = Simulator.Run(
                settings with
                {
                    Shape = shape,
                    Fragments = fragments,
                },
                RunContext.Silent
            );
            return (data.Alignment, data.Tree);
        });

    private static void Row(string name, int count, Func<int, (Dataset Data, Tree Reference)> load)
    {
        var missed = new int[Stages.Length];
        Workbench.AllCores.For(count, (i, _) =>
        {
            var (data, reference) = load(i);
            for (int stage = 0; stage < Stages.Length; stage++)
                Interlocked.Add(
                    ref missed[stage],
                    Workbench.Missed(
                        reference,
                        InferenceRun.Complete(data, Stages[stage].Options, RunContext.Silent).Tree
                    )
                );
        });
        Table.Row([name, .. missed.Select(total => $"{total:N0}")]);
    }
}
