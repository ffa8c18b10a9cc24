using Sbix.Distances;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Quartets;
using Sbix.Search.Starts;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Search;

public class GreedySearchTests
{
    [Fact]
    public void Converged_means_that_neither_swap_improves_any_edge_but_those_reported()
    {
        int cycles = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            DistanceMatrix matrix = Data.Noise(14, seed);
            var run = InferenceRun.Complete(
                matrix,
                new InferenceOptions
                {
                    Exact = seed % 2 == 0,
                    Start = StartMethod.Random,
                    Seed = seed,
                },
                Data.Silent
            );
            int improvable = KernelTests
                .InnerEdges(run.Found.Topology)
                .Select(edge => Paper.Costs(matrix, run.Found.Topology, edge, 5))
                .Count(costs => costs.Min() < costs[0] * (1 - 1e-4));
            Assert.Equal(improvable, run.Found.Swaps!.Outcome.CyclingEdges);
            cycles += improvable;
        }
        Assert.True(cycles > 0, "these matrices should include one on which the search cycles");
    }

    [Fact]
    public void A_search_in_which_every_swap_seems_better_still_ends()
    {
        SearchOutcome outcome = new GreedySearch(
            new NeverSatisfied(RandomTree.Build(7, new SeededRandom(1))),
            1,
            Data.Silent
        ).Converge();
        Assert.Equal(4, outcome.CyclingEdges);

        // Seven taxa have 56 splits.
        Assert.InRange(outcome.Swaps, 4, 56 * CycleGuard.MostMakings);
    }

    [Fact]
    public void Rounding_noise_is_no_improvement()
    {
        var random = new SeededRandom(2);
        double[] arms = [.. Enumerable.Range(0, 40).Select(_ => random.NextDouble())];
        DistanceMatrix star = Data.Matrix(40, (i, j) => arms[i] + arms[j]);
        foreach (double k in new[] { 0, 5, 10 })
            Assert.Equal(
                0,
                InferenceRun
                    .Complete(
                        star,
                        new InferenceOptions
                        {
                            K = k,
                            Exact = true,
                            Start = StartMethod.Random,
                        },
                        Data.Silent
                    )
                    .Found.Swaps!.Outcome.Swaps
            );
    }

    [Theory]
    [InlineData(400)]
    [InlineData(1e6)]
    [InlineData(1e39)]
    public void Even_a_huge_exponent_recovers_an_additive_tree(double k)
    {
        Tree truth = SampleTrees.Random(20, new SeededRandom(7), ragged: false);
        Assert.Equal(
            0,
            Data.Missed(
                truth,
                Data.Infer(Data.Additive(truth), new InferenceOptions { K = k, Start = StartMethod.Random })
            )
        );
    }

    [Fact]
    public void Annealing_at_beta_0_is_a_random_walk_and_cooling_finds_the_tree()
    {
        Tree truth = SampleTrees.Random(20, new SeededRandom(3), ragged: false);
        var distances = new StoredDistances(Data.Additive(truth).Rows);
        int MissedAt(double beta)
        {
            Topology topology = RandomTree.Build(20, new SeededRandom(4));
            Annealing.Run(new ExactCoster(topology, distances, 5, true, Data.Silent), 300, beta, 5, Data.Silent);
            return Data.Missed(truth, Data.AsTree(topology));
        }
        Assert.True(MissedAt(0) >= 14);
        Assert.Equal(0, MissedAt(12));
    }

    [Fact]
    public void Carrying_a_subtree_along_a_path_equals_regrafting_it()
    {
        var random = new SeededRandom(6);
        for (int trial = 0; trial < 200; trial++)
        {
            Topology carried = RandomTree.Build(15, random),
                regrafted = carried.Clone();
            int node = carried.Preorder()[1 + random.Next(26)];
            var moving = new Subtree(node, carried.Parent(node));
            var halves = carried.Divide(new Subtree(moving.From, node));
            List<Subtree> path = [random.Next(2) == 0 ? halves.First : halves.Second];
            while (!carried.IsLeaf(path[^1].Node) && random.Next(5) > 0)
                path.Add(random.Next(2) == 0 ? carried.Divide(path[^1]).First : carried.Divide(path[^1]).Second);

            regrafted.Regraft(node, regrafted.Edge(path[^1].Node, path[^1].From));
            for (int step = 1; step < path.Count; step++)
                moving = carried.Carry(moving, path[step - 1].Node, path[step].Node);
            Assert.Equal(0, Data.Missed(Data.AsTree(regrafted), Data.AsTree(carried)));
            Assert.Equal(carried.Parent(node), moving.From);
        }
    }

    private sealed class NeverSatisfied(Topology topology) : EdgeCoster(topology)
    {
        public override bool AllowsConcurrentEdges => true;

        public override EdgeCosts Cost(int edge, int worker) => new(1, 0, 0, 1, 0);
    }
}
