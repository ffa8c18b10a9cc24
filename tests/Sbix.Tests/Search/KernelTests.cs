using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Quartets;
using Sbix.Search.Starts;
using Sbix.Vectors;

namespace Sbix.Tests.Search;

[Trait("Category", "Kernel")]
public class KernelTests
{
    internal static int[] InnerEdges(Topology topology) => Array.FindAll(topology.Preorder(), topology.IsInnerEdge);

    internal static double[] Plain(EdgeCosts costs) =>
        [.. new[] { costs.Current, costs.AWithC, costs.AWithD }.Select(cost => cost * Math.Pow(2, costs.Log2Unit))];

    internal static void AssertClose(double[] expected, double[] actual, double share = 2e-5)
    {
        for (int i = 0; i < expected.Length; i++)
            Assert.Equal(expected[i], actual[i], share * expected.Max());
    }

    private static WeightedLeaves[] RandomSides(SeededRandom random, int most, out int taxa)
    {
        WeightedLeaves[] sides = WeightedLeaves.FourSides();
        taxa = 0;
        foreach (WeightedLeaves side in sides)
        {
            for (int count = 1 + random.Next(most); count > 0; count--)
                side.Add(taxa++, MathF.ScaleB(1, -random.Next(6)));
        }
        return sides;
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.5, true)]
    [InlineData(1, true)]
    [InlineData(5, true)]
    [InlineData(5, false)]
    [InlineData(7.3, true)]
    [InlineData(10, true)]
    [InlineData(150, true)]
    public void Costs_equal_the_four_loops_of_the_paper(double k, bool weighted)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            DistanceMatrix matrix = Data.Noise(4 + (11 * seed), seed);
            Topology topology = RandomTree.Build(matrix.TaxonCount, new SeededRandom((ulong)seed));
            var coster = new ExactCoster(topology, new StoredDistances(matrix.Rows), k, weighted, Data.Silent);
            foreach (int edge in InnerEdges(topology))
                AssertClose(
                    Paper.Costs(matrix, topology, edge, k, weighted),
                    Plain(coster.Cost(edge, 0)),
                    k > 100 ? 2e-4 : 2e-5
                );
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.5)]
    [InlineData(5)]
    [InlineData(8)]
    public void Every_width_and_thread_count_gives_the_same_bits(double k)
    {
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 6; trial++)
        {
            WeightedLeaves[] sides = RandomSides(random, 36, out int taxa);
            var distances = new StoredDistances(Data.Noise(taxa, trial).Rows);
            EdgeCosts scalar = new QuartetSummer(distances, k, Data.Silent, VectorWidth.Scalar).Sum(sides);
            Assert.True(scalar.Current > 0);
            foreach (VectorWidth width in Enum.GetValues<VectorWidth>().Where(width => width <= LaneMath.Widest))
                Assert.Equal(
                    scalar,
                    new QuartetSummer(distances, k, new RunContext { Threads = 1 + trial }, width).Sum(sides)
                );
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e5)]
    [InlineData(1e-25)]
    public void Tiny_and_huge_distances_stay_in_range_at_k_10(double scale)
    {
        DistanceMatrix unit = Data.Noise(12, 3),
            scaled = Data.Matrix(12, (i, j) => scale * unit[i, j]);
        Topology topology = RandomTree.Build(12, new SeededRandom(3));
        var coster = new ExactCoster(topology, new StoredDistances(scaled.Rows), 10, true, Data.Silent);
        foreach (int edge in InnerEdges(topology))
            AssertClose(Paper.Costs(scaled, topology, edge, 10), Plain(coster.Cost(edge, 0)));
    }

    [Fact]
    public void Distances_many_orders_apart_and_zeros_are_costed_right()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new SeededRandom((ulong)seed);
            DistanceMatrix matrix = Data.Matrix(10, (_, _) =>
                random.Next(4) == 0 ? 0 : (1 + random.NextDouble()) * Math.Pow(10, random.Next(3) * 6 - 6)
            );
            Topology topology = RandomTree.Build(10, random);
            var coster = new ExactCoster(topology, new StoredDistances(matrix.Rows), 10, true, Data.Silent);
            foreach (int edge in InnerEdges(topology))
            {
                EdgeCosts costs = coster.Cost(edge, 0);
                double[] expected = Paper.Costs(matrix, topology, edge, 10),
                    actual = Plain(costs);
                double noise = 1e-6 * costs.Magnitude * Math.Pow(2, costs.Log2Unit);
                Assert.All(expected.Zip(actual), pair =>
                    Assert.Equal(pair.First, pair.Second, (1e-4 * expected.Max()) + noise)
                );
            }
        }
    }

    [Fact]
    public void Updating_only_changed_weights_equals_summing_afresh()
    {
        var distances = new StoredDistances(Data.Corrected(Data.Kimura(220, 300, 0.05, 1).Alignment).Rows);
        Topology topology = NeighbourJoining.Build(StoredDistances.Copy(distances.Rows), false, Data.Silent).Topology;
        var updating = new ExactCoster(topology, distances, 5, true, Data.Silent);
        double[] quartets = ExactCoster.QuartetsPerEdge(topology);
        int largest = Array.IndexOf(quartets, quartets.Max());
        EdgeCosts first = updating.Cost(largest, 0);

        int[] sizes = topology.CladeSizes(topology.Preorder());
        foreach (int edge in InnerEdges(topology).Where(edge => sizes[topology.Parent(edge)] <= 4).Take(3))
            topology.Swap(edge, Pairing.AWithC);
        EdgeCosts updated = updating.Cost(largest, 0);
        Assert.NotEqual(first, updated);
        AssertClose(
            Plain(new ExactCoster(topology, distances, 5, true, Data.Silent).Cost(largest, 0)),
            Plain(updated),
            1e-6
        );
        Assert.InRange(updating.QuartetsSummed / quartets[largest], 1.001, 1.8);
    }

    [Fact]
    public void Subtrees_of_up_to_16_leaves_are_exact_with_representatives()
    {
        DistanceMatrix matrix = Data.Noise(19, 5);
        Topology topology = RandomTree.Build(19, new SeededRandom(5));
        var coster = new RepresentativeCoster(topology, new StoredDistances(matrix.Rows), 5, 1, Data.Silent);
        foreach (int edge in InnerEdges(topology))
            AssertClose(Paper.Costs(matrix, topology, edge, 5), Plain(coster.Cost(edge, 0)));
    }

    [Fact]
    public void Representatives_estimate_the_cost_without_bias()
    {
        DistanceMatrix matrix = Data.Noise(90, 6);
        Topology topology = RandomTree.Build(90, new SeededRandom(6));
        double[] quartets = ExactCoster.QuartetsPerEdge(topology);
        int edge = Array.IndexOf(quartets, quartets.Max());
        double[] estimates =
        [
            .. Enumerable
                .Range(0, 200)
                .Select(seed =>
                    Plain(
                        new RepresentativeCoster(
                            topology,
                            new StoredDistances(matrix.Rows),
                            2,
                            SeededRandom.Derive(0, seed),
                            Data.Silent
                        ).Cost(edge, 0)
                    )[0]
                ),
        ];
        double mean = estimates.Average(),
            standardError = Math.Sqrt(estimates.Average(value => Math.Pow(value - mean, 2)) / estimates.Length);
        Assert.True(standardError > 0);
        Assert.Equal(Paper.Costs(matrix, topology, edge, 2)[0], mean, 4 * standardError);
    }

    /// <summary>
    /// A run with an instruction set switched off names the lanes it should be left with, so that a misspelt switch
    /// cannot pass.
    /// </summary>
    [Fact]
    public void The_widest_vectors_are_those_that_the_run_allows()
    {
        int allowed = int.Parse(Environment.GetEnvironmentVariable("SBIX_TEST_MOST_LANES") ?? "16", provider: null);
        Assert.InRange((int)LaneMath.Widest, System.Numerics.Vector.IsHardwareAccelerated ? 4 : 1, allowed);
    }

    [Fact]
    public void Lane_functions_match_the_math_library()
    {
        foreach (float x in new[] { 1, 1.41f, 1.99f, 2, 37.5f, 1e9f })
            Assert.Equal(Math.Log2(x), Value(LaneMath.Log2(new OneLane(x))), 3e-6);
        foreach (float x in new[] { -60.2f, -1e-4f, 0, 0.5f, 3.49f, 100 })
            Assert.Equal(1, Value(LaneMath.Exp2(new OneLane(x))) / Math.Pow(2, x), 4e-7);

        static unsafe double Value(OneLane lane)
        {
            float value;
            OneLane.Store(lane, &value);
            return value;
        }
    }
}
