using System.Diagnostics;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Simulation.Experiments;

namespace Sbix.Benchmarks;

/// <summary>
/// The paper's comparison with MrBayes: 60 taxa under Kimura's model, two runs with equal rates and nst = 1, and the
/// paper's numbers of generations. MrBayes's tree is the consensus of all compatible splits, so it is binary like the
/// others.
/// </summary>
internal static class MrBayesBenchmark
{
    private static readonly (double Rate, int BurnIn, int Measured)[] Points =
    [
        (0.07, 50_000, 50_000),
        (0.14, 100_000, 100_000),
    ];

    public static void Run(Workbench bench, int replicates)
    {
        if (Workbench.Find("mb") is null)
        {
            Console.Error.WriteLine("MrBayes (mb) is not on PATH.");
            return;
        }
        Contender published = Contender.Swapping("SBiX", Method.Sbix, SearchStrategy.Greedy);
        Table.Header(
            "rate",
            "replicates",
            "FastME",
            "SBiX as published",
            "sbix, quick effort",
            "MrBayes",
            "SBiX's time",
            "MrBayes's time"
        );
        foreach (var (rate, burnIn, measured) in Points)
        {
            Estimate[] means = new ExperimentRunner(replicates, 1, Workbench.AllCores).Measure(
                "",
                [new(60, 1000, rate, SequenceModel.K80)],
                (trial, job) =>
                {
                    double missed = trial.Missed(published, job);
                    long start = Stopwatch.GetTimestamp();
                    trial.Infer(published, job);
                    double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

                    string file = $"{Guid.NewGuid():N}.nex";
                    File.WriteAllText(bench.PathOf(file), Nexus(trial.Data.Alignment, burnIn, measured));
                    double theirSeconds = bench.Run("mb", file).Seconds;
                    return
                    [
                        trial.Missed(Contender.FastMe, job),
                        missed,
                        Workbench.Missed(
                            trial.Data.Tree,
                            InferenceRun
                                .Complete(
                                    trial.Data.Alignment,
                                    new InferenceOptions { Effort = Effort.Quick },
                                    RunContext.Silent
                                )
                                .Tree
                        ),
                        Workbench.Missed(trial.Data.Tree, Workbench.ReadTree(bench.PathOf(file + ".con.tre"))),
                        seconds,
                        theirSeconds,
                    ];
                }
            )[0];
            Table.Row([
                rate,
                replicates,
                .. means[..4].Select(value => $"{value.Mean:0.0} ± {value.StandardError:0.0}"),
                $"{means[4].Mean:0.000} s",
                $"{means[5].Mean:0} s",
            ]);
        }
    }

    private static string Nexus(Alignment alignment, int burnIn, int measured) =>
        $"""
            #NEXUS
            begin data;
              dimensions ntax={alignment.TaxonCount} nchar={alignment.SiteCount};
              format datatype=dna;
              matrix
            {string.Join(
                '\n',
                alignment.Names.Zip(alignment.Rows, (name, row) =>
                    $"{name} {string.Concat(row.Select(state => alignment.Alphabet.Symbols[state]))}"
                )
            )}
              ;
            end;
            begin mrbayes;
              set autoclose=yes nowarn=yes seed=1 swapseed=1;
              lset nst=1 rates=equal;
              mcmc nruns=2 ngen={burnIn + measured} samplefreq=100;
              sumt relburnin=no burnin={burnIn / 100} contype=allcompat conformat=simple;
            end;

            """;
}
