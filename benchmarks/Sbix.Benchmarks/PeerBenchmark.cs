using Sbix.Simulation;

namespace Sbix.Benchmarks;

/// <summary>Missed splits and time beside the likelihood programs, on simulations that need no outside file.</summary>
internal sealed class PeerBenchmark(Workbench bench)
{
    /// <summary>IQ-TREE takes hours on larger trees.</summary>
    private const int MostTaxaForIqTree = 250;

    private readonly Peers peers = new(bench);

    public void Run()
    {
        Table.Header(
            "data",
            "splits",
            "BIONJ",
            "sbix quick",
            "sbix",
            "sbix thorough",
            "FastTree",
            "VeryFastTree",
            "IQ-TREE fast"
        );
        Row("DNA, the paper's trees", 3, new SimulationSettings(250, 500, 0.05, SequenceModel.K80));
        Row("DNA, deep", 3, Deep(250, 500, 0.1, SequenceModel.Gtr));
        Row("DNA, deep, half fragments", 3, Deep(250, 1000, 0.05, SequenceModel.Gtr) with { Fragments = 0.5 });
        Row("protein, deep", 3, Deep(250, 200, 0.2, SequenceModel.Lg));
        Row("DNA, deep", 1, Deep(5000, 500, 0.1, SequenceModel.Gtr));
        Row("protein, deep", 1, Deep(5000, 100, 0.2, SequenceModel.Lg));
    }

    private static SimulationSettings Deep(int taxa, int sites, double rate, SequenceModel model) =>
        new(taxa, sites, rate, model) { Shape = TreeShape.Deep, Gamma = 1 };

    private void Row(string name, int replicates, SimulationSettings settings)
    {
        bool isProtein = settings.Model == SequenceModel.Lg,
            isSmall = settings.Taxa <= MostTaxaForIqTree;
        Func<string, Measurement?>[] programs =
        [
            file => bench.Run("sbix", "infer", file, "--method", "bionj"),
            file => bench.Run("sbix", "infer", file, "--effort", "quick"),
            file => bench.Run("sbix", "infer", file, "--local-support"),
            file => isSmall ? bench.Run("sbix", "infer", file, "--local-support", "--effort", "thorough") : null,
            file => peers.FastTree(file, isProtein),
            file => peers.VeryFastTree(file, isProtein),
            file =>
                isSmall
                    ? peers.IqTree(
                        file,
                        "--fast",
                        "-m",
                        isProtein ? "LG+G4" : "GTR+F+G4",
                        "-nt",
                        $"{Environment.ProcessorCount}"
                    )
                    : null,
        ];
        var (missed, seconds) = (new int[programs.Length], new double[programs.Length]);
        for (int replicate = 1; replicate <= replicates; replicate++)
        {
            SimulatedData data = Phylogeny.Simulate(settings with { Seed = 100 + replicate });
            string file = bench.Write("data.fasta", data.Alignment);
            foreach (var (index, program) in programs.Index())
            {
                if (program(file) is { } run)
                    (missed[index], seconds[index]) = (
                        missed[index] + Workbench.Missed(data.Tree, Workbench.ReadTree(run.Output)),
                        seconds[index] + run.Seconds
                    );
            }
        }
        Table.Row([
            $"{name}; {replicates} × {settings.Taxa:N0} taxa, {settings.Sites:N0} sites",
            $"{replicates * (settings.Taxa - 3):N0}",
            .. missed.Zip(seconds, (total, time) => time == 0 ? null : $"{total:N0} ({time:0.0} s)"),
        ]);
    }
}
