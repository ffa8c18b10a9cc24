using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Starts;
using Sbix.Sequences;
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
        ("+ profiles", new() { Gamma = 1e6 }),
        ("+ site rates (default)", new()),
    ];

    public static void Run(string? index)
    {
        Table.Header(["data", .. Stages.Select(stage => stage.Name)]);
        Family("the paper's trees, rate 0.05", 200, 1000, 0.05, null);
        Family("gamma rates, shape 0.5", 200, 1000, 0.05, 0.5);
        Family("long branches, rate 0.2, shape 1", 200, 1000, 0.2, 1);
        Family("200 sites, shape 1", 200, 200, 0.05, 1);
        Family("unbalanced, far from a clock, shape 1", 200, 1000, 0.03, 1, unbalanced: true);
        Family("half the sequences fragments, shape 1", 200, 1000, 0.05, 1, fragments: true);
        foreach (var group in (index is null ? [] : IndexedSet.ReadAll(index)).GroupBy(set => set.IsTrue))
        {
            IndexedSet[] sets = [.. group];
            Row(group.Key ? "index, true trees" : "index, real", sets.Length, i => (Phylogeny.Read(sets[i].Alignment)[0], Workbench.ReadTree(sets[i].Reference)));
        }
    }

    private static void Family(string name, int taxa, int sites, double rate, double? gamma, bool unbalanced = false, bool fragments = false) =>
        Row(name, Replicates, replicate =>
        {
            var random = new SeededRandom((ulong)replicate);
            var settings = new SimulationSettings(taxa, sites, rate, SequenceModel.K80) { Gamma = gamma, Seed = replicate, TransitionShare = 0.6 };
            SimulatedData data = Simulator.Run(unbalanced ? settings with { Along = UnbalancedTree(taxa, random) } : settings, RunContext.Silent);
            foreach (byte[] row in data.Alignment.Rows.Where(_ => fragments && random.Next(2) == 0))
            {
                int length = (sites / 5) + random.Next(sites / 2), start = random.Next(sites - length);
                row.AsSpan(0, start).Fill(Alphabet.Missing);
                row.AsSpan(start + length).Fill(Alphabet.Missing);
            }
            return (data.Alignment, data.Tree);
        });

    /// <summary>A uniformly drawn topology is far deeper than a grown one; squaring the lengths spreads them further.</summary>
    private static Tree UnbalancedTree(int taxa, SeededRandom random)
    {
        Topology topology = RandomTree.Build(taxa, random);
        double[] lengths = [.. Enumerable.Range(0, topology.Capacity).Select(_ => 0.1 + (Math.Pow(random.NextExponential(), 2) / 2))];
        return TopologyConversion.ToTree(topology, [.. Enumerable.Range(0, taxa).Select(taxon => $"t{taxon}")], lengths);
    }

    private static void Row(string name, int count, Func<int, (Dataset Data, Tree Reference)> load)
    {
        var missed = new int[Stages.Length];
        Workbench.AllCores.For(count, (i, _) =>
        {
            var (data, reference) = load(i);
            for (int stage = 0; stage < Stages.Length; stage++)
                Interlocked.Add(ref missed[stage], Workbench.Missed(reference, InferenceRun.Complete(data, Stages[stage].Options, RunContext.Silent).Tree));
        });
        Table.Row([name, .. missed.Select(total => $"{total:N0}")]);
    }
}
