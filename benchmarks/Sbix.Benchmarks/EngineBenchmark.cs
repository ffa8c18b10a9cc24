using Sbix.Simulation;

namespace Sbix.Benchmarks;

/// <summary>How the likelihood search grows with threads and with sites.</summary>
internal sealed class EngineBenchmark(Workbench bench)
{
    private const int Repeats = 5;

    /// <summary>
    /// Two one-thread runs side by side share the caches and the memory as two threads do. So half their time is the
    /// best that one run on two threads can reach.
    /// </summary>
    public void Threads()
    {
        Table.Header("data", "effort", "two threads", "two runs side by side", "ratio to half of that");
        (string Name, SimulatedData Data)[] sets =
        [
            ("DNA, 200 taxa, 1,500 sites", Deep(200, 1500, SequenceModel.Gtr)),
            ("protein, 200 taxa, 400 sites", Deep(200, 400, SequenceModel.Lg)),
            ("DNA, 60 taxa, 30,000 sites", Deep(60, 30_000, SequenceModel.Gtr)),
        ];
        foreach (var (name, data) in sets)
        {
            string file = bench.Write("data.fasta", data.Alignment);
            foreach (string effort in (string[])["normal", "thorough"])
            {
                string command = $"sbix infer {file} --effort {effort} --threads";
                var (together, apart) = Enumerable
                    .Range(0, Repeats)
                    .Select(_ =>
                        (Together: Seconds($"{command} 2"), Apart: Seconds($"{command} 1 & {command} 1; wait"))
                    )
                    .OrderBy(pair => pair.Together / pair.Apart)
                    .ElementAt(Repeats / 2);
                Table.Row(name, effort, $"{together:0.00} s", $"{apart:0.00} s", $"{2 * together / apart:0.00}");
            }
        }
    }

    public void LongAlignments()
    {
        Table.Header("data, 100 taxa", "sites", "time", "peak memory", "missed splits");
        foreach (
            var (name, model, most) in ((string, SequenceModel, int)[])
                [("DNA", SequenceModel.Gtr, 1_000_000), ("protein", SequenceModel.Lg, 200_000)]
        )
        {
            foreach (int sites in (int[])[most / 10, most])
            {
                SimulatedData data = Deep(100, sites, model);
                Measurement run = bench.Run(
                    "sbix",
                    "infer",
                    bench.Write("data.fasta", data.Alignment),
                    "--local-support"
                );
                int missed = Workbench.Missed(data.Tree, Workbench.ReadTree(run.Output));
                Table.Row(name, $"{sites:N0}", $"{run.Seconds:0} s", $"{run.Megabytes:N0} MB", $"{missed}");
            }
        }
    }

    public void Ultrafast()
    {
        Table.Header("DNA", "time", "peak memory", "true splits from 95 up", "false ones");
        foreach (var (taxa, sites) in ((int, int)[])[(5000, 1000), (100, 200_000)])
        {
            SimulatedData data = Deep(taxa, sites, SequenceModel.Gtr);
            Measurement run = bench.Run("sbix", "infer", bench.Write("data.fasta", data.Alignment), "--ufboot", "1000");
            Trees.Tree tree = Workbench.ReadTree(run.Output);
            Trees.Tree strong = Trees.Polytomies.Collapse(tree, node => tree.Support(node) < 95);
            int wrong = Workbench.Missed(strong, data.Tree);
            Table.Row(
                $"{taxa:N0} taxa, {sites:N0} sites",
                $"{run.Seconds:0} s",
                $"{run.Megabytes:N0} MB",
                $"{strong.NodeCount - taxa - 1 - wrong:N0}",
                $"{wrong}"
            );
        }
    }

    private static SimulatedData Deep(int taxa, int sites, SequenceModel model) =>
        Phylogeny.Simulate(new SimulationSettings(taxa, sites, 0.1, model) { Shape = TreeShape.Deep, Gamma = 1 });

    private double Seconds(string command) => bench.Run("sh", "-c", command).Seconds;
}
