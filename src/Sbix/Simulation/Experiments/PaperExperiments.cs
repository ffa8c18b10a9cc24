using System.Diagnostics;
using MathNet.Numerics;
using Sbix.Inference;
using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Simulation.Experiments;

/// <summary>The experiments of Tria et al. (2010).</summary>
public enum Experiment
{
    /// <summary>Missed splits by mutation rate, for binary sequences.</summary>
    Mutation,

    /// <summary>Missed splits by the exponent k.</summary>
    K,

    /// <summary>Whether the curves for several tree sizes fall together.</summary>
    Collapse,

    /// <summary>Missed splits under horizontal transfer.</summary>
    Transfer,

    /// <summary>Missed splits under Kimura's model.</summary>
    Kimura,

    /// <summary>Running time by the number of taxa.</summary>
    Time,
}

/// <summary>
/// The experiments of Tria et al. (2010), with exact costs and plainly corrected distances. Unless stated there are
/// 60 taxa and 1,000 sites, and k = 5. <paramref name="search"/> applies where the paper does not name the search.
/// </summary>
internal sealed class PaperExperiments(ExperimentRunner runner, SearchStrategy search, int mostTaxa = int.MaxValue)
{
    private const int Taxa = 60;
    private const int Sites = 1000;
    private const string RateAxis = "mutations per site per branch";

    /// <summary>The rates in the paper's table of MrBayes runs.</summary>
    private static readonly double[] Rates = [0.003, 0.006, 0.012, 0.024, 0.048, 0.07, 0.1, 0.14, 0.2, 0.28, 0.35, 0.4];

    private Contender Sbix => Contender.Swapping("SBiX", Method.Sbix, search);

    private Contender[] FiveMethods =>
        [
            Contender.Nj,
            Contender.FastMe,
            Contender.Swapping("PAUPLIN", Method.Pauplin, search),
            Contender.Swapping("NQ", Method.Nq, search),
            Sbix,
        ];

    /// <summary>The paper's formula for a perfectly balanced rooted tree.</summary>
    public static double BalancedPathEdges(double taxa) =>
        ((2 * taxa * (Math.Log2(taxa) + 1)) - (4 * taxa) + 2) / (taxa - 1);

    public Panel[] Run(Experiment experiment) =>
        experiment switch
        {
            Experiment.Mutation =>
            [
                runner.Contest("Binary model", RateAxis, Rates[..9], rate => new(Taxa, Sites, rate), FiveMethods),
            ],
            Experiment.K => [Exponents()],
            Experiment.Collapse => Collapse(),
            Experiment.Transfer => Transfers(),
            Experiment.Kimura => [Kimura()],
            _ => [RunningTime()],
        };

    private Panel Exponents()
    {
        double[] exponents = [0, 1, 2, 3, 4, 5, 6, 8, 10, 15, 20],
            rates = [0.048, 0.07, 0.1];
        Estimate[][] missed = runner.Measure(
            "exponents",
            [.. rates.Select(rate => new SimulationSettings(Taxa, Sites, rate))],
            (trial, job) =>
                [.. exponents.Select(k => trial.Missed(Sbix with { Options = Sbix.Options with { K = k } }, job))]
        );
        return new Panel(
            "SBiX, binary model",
            "k",
            "missed splits",
            [.. rates.Select((rate, row) => new Curve(Invariant($"rate {rate}"), [.. exponents.Zip(missed[row])]))]
        );
    }

    private Panel[] Collapse()
    {
        int[] sizes = Sizes(30, 240);
        double[] rates = [0.012, 0.024, 0.036, 0.048, 0.06, 0.07, 0.085, 0.1];
        Contender[] contenders = [Contender.FastMe, Sbix];
        Estimate[][][] bySize =
        [
            .. runner
                .Measure(
                    "tree sizes",
                    [.. sizes.SelectMany(size => rates.Select(rate => new SimulationSettings(size, Sites, rate)))],
                    (trial, job) =>
                        [
                            .. contenders.Select(contender =>
                                trial.Missed(contender, job) / (trial.Matrix.TaxonCount - 3)
                            ),
                            trial.MeanPathEdges(),
                        ]
                )
                .Chunk(rates.Length),
        ];
        Estimate[] measured = [.. bySize.Select(rows => Estimate.Of([.. rows.Select(row => row[^1].Mean)]))];
        Estimate[] theoretical = [.. sizes.Select(size => new Estimate(BalancedPathEdges(size), 0))];

        Panel Against(string title, Estimate[] lambda) =>
            new(
                title,
                "rate^2 lambda(N)",
                "share of splits missed",
                [
                    .. from column in Enumerable.Range(0, contenders.Length)
                    from size in Enumerable.Range(0, sizes.Length)
                    select new Curve(
                        Invariant($"{contenders[column].Name}, N = {sizes[size]}"),
                        [.. rates.Select((rate, row) => (rate * rate * lambda[size].Mean, bySize[size][row][column]))]
                    ),
                ]
            );
        Curve Lambda(string name, Estimate[] lambda) => new(name, [.. sizes.Select(size => (double)size).Zip(lambda)]);
        return
        [
            Against("Measured lambda", measured),
            Against("Theoretical lambda", theoretical),
            new Panel(
                "Edges between two leaves",
                "N",
                "lambda(N)",
                [Lambda("measured", measured), Lambda("theoretical", theoretical)]
            ),
        ];
    }

    private Panel[] Transfers()
    {
        Panel Regime(string title, int sites, double rate, TransferLength length) =>
            runner.Contest(
                title,
                "transfer rate",
                [0, 0.05, 0.1, 0.2, 0.3, 0.5],
                transfer => new(Taxa, sites, rate) { Transfer = transfer, TransferLength = length },
                FiveMethods
            );
        return
        [
            Regime("Rate 0.003, 10,000 sites", 10_000, 0.003, TransferLength.Fixed),
            Regime("Rate 0.14, 1,000 sites", Sites, 0.14, TransferLength.Fixed),
            Regime("Rate 0.003, random length", 10_000, 0.003, TransferLength.Random),
        ];
    }

    private Panel Kimura()
    {
        Contender fromNj = Contender.Swapping("SBiX greedy from NJ", Method.Sbix, SearchStrategy.Greedy);
        Contender[] contenders =
        [
            Contender.Nj,
            Contender.FastMe,
            fromNj,
            new("SBiX greedy from FastME", fromNj.Options with { Start = StartMethod.Bme }),
            Contender.Swapping("SBiX annealing", Method.Sbix, SearchStrategy.Anneal),
        ];
        return runner.Contest(
            "Kimura model",
            RateAxis,
            Rates,
            rate => new(Taxa, Sites, rate, SequenceModel.K80),
            contenders
        );
    }

    /// <summary>
    /// One run at a time on all threads, from the matrix to the tree, at the paper's Kimura rate of 0.1.
    /// </summary>
    private Panel RunningTime()
    {
        int[] sizes = Sizes(15, 960);
        Contender[] contenders =
        [
            Contender.Swapping("exact", Method.Sbix, SearchStrategy.Greedy),
            new("default", new InferenceOptions()),
        ];
        RunContext job = runner.Context.ForJob() with { Threads = runner.Context.Threads };
        List<double>[][] seconds = [.. contenders.Select(_ => sizes.Select(_ => new List<double>()).ToArray())];

        // An untimed run first, so that no size pays for compiling.
        var warmUp = new Trial(new SimulationSettings(2 * Taxa, Sites, 0.1, SequenceModel.K80), job);
        Array.ForEach(contenders, contender => warmUp.Infer(contender, job));
        for (int replicate = 0; replicate < runner.Replicates; replicate++)
        {
            runner.Context.Report("running times", (double)replicate / runner.Replicates);
            for (int size = 0; size < sizes.Length; size++)
            {
                var trial = new Trial(
                    runner.Seeded(new SimulationSettings(sizes[size], Sites, 0.1, SequenceModel.K80), size, replicate),
                    job
                );
                for (int column = 0; column < contenders.Length; column++)
                {
                    long start = Stopwatch.GetTimestamp();
                    trial.Infer(contenders[column], job);
                    seconds[column][size].Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
                }
            }
        }
        Curve[] curves =
        [
            .. contenders.Select(
                (contender, column) =>
                    WithExponent(
                        contender.Name,
                        [.. sizes.Select((size, row) => ((double)size, Estimate.Of(seconds[column][row])))]
                    )
            ),
        ];
        return new Panel("Running time", "N", "seconds", curves) { LogX = true, LogY = true };
    }

    /// <summary>Fitted on the four largest sizes, where fixed costs no longer hide the growth.</summary>
    private static Curve WithExponent(string name, (double X, Estimate Y)[] points)
    {
        var largest = points.TakeLast(4).ToArray();
        return new Curve(name, points)
        {
            Exponent = Fit.Line(
                [.. largest.Select(point => Math.Log(point.X))],
                [.. largest.Select(point => Math.Log(point.Y.Mean))]
            ).B,
        };
    }

    private int[] Sizes(int least, int most) =>
        [
            .. Enumerable
                .Range(0, 8)
                .Select(doublings => least << doublings)
                .Where(size => size <= Math.Min(most, mostTaxa)),
        ];
}
