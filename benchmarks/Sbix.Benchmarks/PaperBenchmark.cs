using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Simulation.Experiments;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>
/// On the paper's model: the default beside ape's NJ, BIONJ and fastme.bal on the same matrices, and beside the exact
/// method.
/// </summary>
internal static class PaperBenchmark
{
    private const int Replicates = 100;

    private const string ApeScript = """
        suppressMessages(library(ape))
        for (file in commandArgs(TRUE)) {
          d <- read.table(file, header = TRUE, row.names = 1, sep = "\t")
          d <- as.dist(as.matrix(d))
          for (build in list(nj, bionj, fastme.bal)) cat(write.tree(build(d), digits = 12), "\n")
        }
        """;

    private static readonly RunContext Job = RunContext.Silent;

    public static void Run(Workbench bench)
    {
        if (Workbench.Find("Rscript") is not null)
        {
            File.WriteAllText(bench.PathOf("ape.R"), ApeScript);
            Table.Header(
                "model and rate",
                "ape's fastme.bal",
                "sbix, matrix",
                "ratio",
                "sbix, alignment",
                "ratio",
                "NJ as ape's",
                "BIONJ as ape's",
                "BME length / ape's"
            );
            foreach (double rate in (double[])[0.048, 0.07, 0.1])
                BesideApe(bench, new SimulationSettings(60, 1000, rate));
            foreach (double rate in (double[])[0.1, 0.14])
                BesideApe(bench, new SimulationSettings(60, 1000, rate, SequenceModel.K80));
        }

        Contender exact = Contender.Swapping("exact", Method.Sbix, SearchStrategy.Greedy),
            estimated = exact with { Options = exact.Options with { Exact = false } };
        Estimate[] values = new ExperimentRunner(20, 1, Workbench.AllCores).Measure(
            "",
            [new(480, 1000, 0.06, SequenceModel.K80)],
            (trial, job) =>
            {
                Tree first = trial.Infer(exact, job),
                    second = trial.Infer(estimated, job);
                return
                [
                    Workbench.Missed(trial.Data.Tree, first),
                    Workbench.Missed(trial.Data.Tree, second),
                    Workbench.Missed(first, second) / 477.0,
                ];
            }
        )[0];
        Table.Header(
            "480 taxa, Kimura 0.06, from NJ",
            "missed, exact",
            "missed, representatives",
            "splits that differ"
        );
        Table.Row("mean of 20", $"{values[0].Mean:0.0}", $"{values[1].Mean:0.0}", $"{values[2].Mean:P2}");
    }

    private static void BesideApe(Workbench bench, SimulationSettings settings)
    {
        Trial[] trials =
        [
            .. Enumerable.Range(1, Replicates).Select(seed => new Trial(settings with { Seed = seed }, Job)),
        ];
        string[] files = [.. trials.Select((trial, index) => WriteMatrix(trial, bench.PathOf($"{index}.tsv")))];
        Tree[][] apes =
        [
            .. TreeReader.Read(new InputFile(bench.Run(["Rscript", "ape.R", .. files]).Output), Job).Chunk(3),
        ];

        var rows = new double[Replicates][];
        Workbench.AllCores.For(Replicates, (i, _) =>
        {
            var (trial, truth) = (trials[i], trials[i].Data.Tree);
            Tree Ours(Dataset data, Method method) =>
                InferenceRun
                    .Complete(data, new InferenceOptions { Method = method, KeepNegativeLengths = true }, Job)
                    .Tree;
            rows[i] =
            [
                Workbench.Missed(truth, apes[i][2]),
                Workbench.Missed(truth, Ours(trial.Matrix, Method.Sbix)),
                Workbench.Missed(truth, Ours(trial.Data.Alignment, Method.Sbix)),
                Workbench.Missed(apes[i][0], Ours(trial.Matrix, Method.Nj)) == 0 ? 1 : 0,
                Workbench.Missed(apes[i][1], Ours(trial.Matrix, Method.Bionj)) == 0 ? 1 : 0,
                TotalLength(Ours(trial.Matrix, Method.Bme)) / TotalLength(apes[i][2]),
            ];
        });
        double Mean(int column) => rows.Average(row => row[column]);
        Table.Row(
            $"{settings.Model} {settings.Rate}",
            $"{Mean(0):0.00}",
            $"{Mean(1):0.00}",
            $"{Mean(1) / Mean(0):0.00}",
            $"{Mean(2):0.00}",
            $"{Mean(2) / Mean(0):0.00}",
            $"{Mean(3):P0}",
            $"{Mean(4):P0}",
            $"{Mean(5):0.00000}"
        );
    }

    private static double TotalLength(Tree tree) =>
        Enumerable.Range(1, tree.NodeCount - 1).Sum(node => tree.Length(node) ?? 0);

    private static string WriteMatrix(Trial trial, string path)
    {
        var names = trial.Matrix.Names;
        File.WriteAllLines(
            path,
            [
                "\t" + string.Join('\t', names),
                .. names.Select(
                    (name, row) =>
                        name + "\t" + string.Join('\t', names.Select((_, column) => trial.Matrix[row, column]))
                ),
            ]
        );
        return path;
    }
}
