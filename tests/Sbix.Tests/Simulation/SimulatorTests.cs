using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Simulation;
using Sbix.Simulation.Experiments;

namespace Sbix.Tests.Simulation;

public class SimulatorTests
{
    private static SimulatedData Run(SimulationSettings settings) => Simulator.Run(settings, Data.Silent);

    private static double[] Lengths(SimulatedData data) =>
        [.. Enumerable.Range(1, data.Tree.NodeCount - 1).Select(node => data.Tree.Length(node)!.Value)];

    [Fact]
    public void Branches_are_exponential_around_the_rate()
    {
        double[] lengths = Lengths(Run(new SimulationSettings(2000, 2000, 0.05)));
        Assert.Equal(0.05, lengths.Average(), 0.003);
        Assert.Equal(Math.Exp(-1), lengths.Average(length => length > 0.05 ? 1.0 : 0), 0.03);
    }

    [Fact]
    public void At_least_one_site_mutates_and_at_most_all()
    {
        Assert.All(Lengths(Run(new SimulationSettings(50, 100, 0))), length => Assert.Equal(0.01, length));
        Assert.All(Lengths(Run(new SimulationSettings(50, 100, 1e9))), length => Assert.Equal(1, length));
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(0.9)]
    public void The_transition_share_is_as_asked(double share)
    {
        byte[][] rows = Run(
            new SimulationSettings(2, 400_000, 0.01, SequenceModel.K80)
            {
                TransitionShare = share,
                Along = Newick.Parse("(a:1,b:1);"),
            }
        ).Alignment.Rows;
        string[] changes =
        [
            .. rows[0]
                .Zip(rows[1])
                .Where(pair => pair.First != pair.Second)
                .Select(pair => $"{"ACGT"[pair.First]}{"ACGT"[pair.Second]}"),
        ];
        Assert.Equal(share, changes.Average(change => change is "AG" or "GA" or "CT" or "TC" ? 1.0 : 0), 0.02);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.5)]
    public void The_matching_correction_recovers_a_given_trees_length(double? gamma)
    {
        SimulatedData data = Run(
            new SimulationSettings(0, 60_000, 2, SequenceModel.K80)
            {
                Gamma = gamma,
                Along = Newick.Parse("(a:0.1,b:0.2);"),
            }
        );
        Assert.Equal(
            0.6,
            Data.Distances(
                    data.Alignment,
                    new InferenceOptions { Model = DistanceModel.K80, Gamma = gamma },
                    Data.Silent
                )
                .Between(0, 1),
            0.02
        );
    }

    [Fact]
    public void Names_and_order_give_no_hint_of_the_tree()
    {
        SimulatedData data = Run(new SimulationSettings(1000, 10, 0.1));
        int[] numbers = [.. data.Tree.LeafNames().Select(name => int.Parse(name.AsSpan(1), provider: null))];
        Assert.Equal(1000 / 3.0, numbers.Zip(numbers.Skip(1), (x, y) => Math.Abs(x - y)).Average(), 25.0);
        Assert.Equal(data.Alignment.Names.Order(StringComparer.Ordinal), data.Alignment.Names);
    }

    [Fact]
    public void Transfers_break_the_tree_and_a_fixed_quarter_breaks_it_more()
    {
        int Missed(double transfer, TransferLength length) =>
            Enumerable
                .Range(1, 8)
                .Sum(seed =>
                {
                    SimulatedData data = Run(
                        new SimulationSettings(40, 4000, 0.003)
                        {
                            Transfer = transfer,
                            TransferLength = length,
                            Seed = seed,
                        }
                    );
                    return Data.Missed(
                        data.Tree,
                        Data.Infer(
                            data.Alignment,
                            new InferenceOptions { Method = Method.Nj, Model = DistanceModel.Binary }
                        )
                    );
                });
        Assert.InRange(
            Missed(0.5, TransferLength.Random),
            (2 * Missed(0, TransferLength.Random)) + 1,
            Missed(0.5, TransferLength.Fixed) - 1
        );
    }

    [Fact]
    public void Lambda_follows_the_papers_formula_and_estimates_have_standard_errors()
    {
        var balanced = new Trial(
            new SimulationSettings(0, 50, 0.01) { Along = Newick.Parse("(((a,b),(c,d)),((e,f),(g,h)));") },
            Data.Silent
        );
        Assert.Equal(34 / 7.0, balanced.MeanPathEdges(), 1e-12);
        Assert.Equal(34 / 7.0, PaperExperiments.BalancedPathEdges(8), 1e-12);
        Assert.Equal(new Estimate(2, 1), Estimate.Of([1, 3]));
    }

    [Fact]
    public void Indels_come_at_their_rate_and_with_Zipfs_lengths()
    {
        // On a star of short branches events seldom meet, so each run of gaps or of new columns is one event.
        const int Sites = 50_000;
        var tree = Newick.Parse("(a:0.1,b:0,c:0);");
        var history = new IndelHistory(tree, Sites, rate: 0.04, new Sbix.Runtime.SeededRandom(1));
        int[] GapRuns(string leaf)
        {
            var row = new byte[history.Width];
            history.CutGaps(leaf, row);
            string text = string.Concat(row.Select(code => code == 0 ? ' ' : '-'));
            return [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(run => run.Length)];
        }
        var (deletions, insertions) = (GapRuns("a"), GapRuns("b"));
        Assert.Equal(Sites, history.Width - insertions.Sum());
        Assert.InRange(deletions.Length, 70, 130);
        Assert.InRange(insertions.Length, 70, 130);
        double ofLengthOne = (1 - Math.Pow(2, -0.7)) / (1 - Math.Pow(51, -0.7));
        Assert.Equal(ofLengthOne, deletions.Concat(insertions).Average(length => length == 1 ? 1.0 : 0), 0.1);
    }
}
