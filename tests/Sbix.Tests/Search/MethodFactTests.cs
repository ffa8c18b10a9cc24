using Sbix.Distances;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Quartets;
using Sbix.Search.Starts;
using Sbix.Trees;

namespace Sbix.Tests.Search;

/// <summary>Identities that the paper proves or states.</summary>
[Trait("Category", "Kernel")]
public class MethodFactTests
{
    private static double SwapAndGetChange(
        Topology topology,
        DistanceMatrix matrix,
        int edge,
        Pairing pairing,
        double k,
        bool weighted
    )
    {
        double[] costs = KernelTests.Plain(
            new ExactCoster(topology, new StoredDistances(matrix.Rows), k, weighted, Data.Silent).Cost(edge, 0)
        );
        topology.Swap(edge, pairing);
        return costs[(int)pairing] - costs[0];
    }

    private static void ForRandomSwaps(double k, bool weighted, Func<DistanceMatrix, Tree, double> globalCost)
    {
        var random = new SeededRandom(1);
        DistanceMatrix matrix = Data.Noise(11, 1);
        Topology topology = RandomTree.Build(11, random);
        for (int step = 0; step < 25; step++)
        {
            double before = globalCost(matrix, Data.AsTree(topology));
            double change = SwapAndGetChange(
                topology,
                matrix,
                KernelTests.InnerEdges(topology)[random.Next(8)],
                (Pairing)(1 + random.Next(2)),
                k,
                weighted
            );
            Assert.Equal(globalCost(matrix, Data.AsTree(topology)) - before, change, 1e-5);
        }
    }

    [Fact]
    public void With_k_0_a_swap_changes_the_cost_by_four_times_the_Pauplin_length() =>
        ForRandomSwaps(0, weighted: true, (matrix, tree) => 4 * Paper.PauplinLength(matrix, tree));

    [Fact]
    public void Without_weights_a_swap_changes_the_frustration_of_all_quartets() =>
        ForRandomSwaps(5, weighted: false, (matrix, tree) => Paper.TotalFrustration(matrix, tree, 5));

    [Theory]
    [InlineData(0, true, true)]
    [InlineData(5, false, true)]
    [InlineData(5, true, false)]
    public void Changes_around_a_closed_path_cancel_only_if_there_is_a_global_cost(
        double k,
        bool weighted,
        bool cancels
    )
    {
        DistanceMatrix matrix = Data.Noise(6, 2);
        Topology topology = RandomTree.Build(6, new SeededRandom(2));
        Tree start = Data.AsTree(topology);
        var random = new SeededRandom(3);
        double sum = 0;
        for (int step = 0; step < 30 || Data.Missed(start, Data.AsTree(topology)) > 0; step++)
            sum += SwapAndGetChange(
                topology,
                matrix,
                KernelTests.InnerEdges(topology)[random.Next(3)],
                (Pairing)(1 + random.Next(2)),
                k,
                weighted
            );
        Assert.Equal(cancels, Math.Abs(sum) < 1e-5);
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(8, 48)]
    [InlineData(64, 263_936)]
    public void A_sweep_of_a_balanced_tree_visits_the_papers_number_of_quartets(int taxa, double expected)
    {
        Topology topology = TopologyConversion.FromJoins(
            taxa,
            [.. Enumerable.Range(0, taxa - 1).Select(join => (2 * join, (2 * join) + 1))]
        );
        var coster = new ExactCoster(topology, new StoredDistances(Data.Noise(taxa, 1).Rows), 5, true, Data.Silent);
        foreach (int edge in KernelTests.InnerEdges(topology))
            coster.Cost(edge, 0);
        Assert.Equal((85 / 5376.0 * Math.Pow(taxa, 4)) - (taxa * taxa / 3.0) + (4.0 * taxa / 7), expected, 1e-6);
        Assert.Equal(expected, coster.QuartetsSummed);
        Assert.Equal(expected, ExactCoster.QuartetsPerEdge(topology).Sum());
    }

    [Theory]
    [InlineData(1e-6, 10, true)]
    [InlineData(1e5, 10, true)]
    [InlineData(3.7, 5, false)]
    [InlineData(1e-3, 2.5, false)]
    public void Multiplying_every_distance_changes_no_decision(double factor, double k, bool exact)
    {
        DistanceMatrix matrix = Data.Noise(40, 4),
            scaled = Data.Matrix(40, (i, j) => factor * matrix[i, j]);
        var options = new InferenceOptions
        {
            K = k,
            Exact = exact,
            Start = StartMethod.Random,
        };
        InferenceRun first = InferenceRun.Complete(matrix, options, Data.Silent),
            second = InferenceRun.Complete(scaled, options, Data.Silent);
        Assert.True(first.Found.Swaps!.Outcome.Swaps > 10);
        Assert.Equal(first.Found.Swaps!.Outcome, second.Found.Swaps!.Outcome);
        Assert.Equal(0, Data.Missed(first.Tree, second.Tree));
    }

    [Fact]
    public void The_weights_of_a_subtree_sum_to_one_whatever_the_limit()
    {
        Topology topology = RandomTree.Build(200, new SeededRandom(7));
        var leaves = new WeightedLeaves();
        foreach (int limit in new[] { 1, 4, 16, int.MaxValue })
        {
            foreach (int edge in KernelTests.InnerEdges(topology))
            {
                leaves.Collect(topology, topology.Side(edge, edge % 4), limit, 1);
                Assert.Equal(1, leaves.Weights.ToArray().Sum(weight => (double)weight), 1e-12);
                Assert.InRange(leaves.Count, 1, limit);
                Assert.Equal(leaves.Count, leaves.Taxa.ToArray().Distinct().Count());
            }
        }
    }
}
