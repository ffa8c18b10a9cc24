using Sbix.Distances;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Starts;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Search;

[Trait("Category", "Kernel")]
public class RivalTests
{
    /// <summary>Neighbour joining and BIONJ as the textbooks have them, in O(N^3).</summary>
    private static Tree PlainJoining(DistanceMatrix matrix, bool bionj)
    {
        int taxa = matrix.TaxonCount;
        var builder = new TreeBuilder();
        List<int> open = [.. matrix.Names.Select(name => builder.Add(TreeBuilder.NoParent, name))];
        double[,] d = new double[2 * taxa, 2 * taxa],
            v = new double[2 * taxa, 2 * taxa];
        foreach (var (i, j) in open.SelectMany(i => open.Select(j => (i, j))))
            d[i, j] = v[i, j] = matrix[i, j];
        while (open.Count > 2)
        {
            int others = open.Count - 2;
            Dictionary<int, double> u = open.ToDictionary(i => i, i => open.Sum(j => d[i, j]) / others);
            var (a, b) = open.SelectMany(i => open.Where(j => j < i).Select(j => (i, j)))
                .MinBy(pair => d[pair.i, pair.j] - u[pair.i] - u[pair.j]);
            double toA = (d[a, b] + u[a] - u[b]) / 2,
                toB = d[a, b] - toA;
            open.RemoveAll(node => node == a || node == b);
            double lambda = bionj
                ? Math.Clamp(0.5 + (open.Sum(k => v[b, k] - v[a, k]) / (2 * others * v[a, b])), 0, 1)
                : 0.5;
            int joined = builder.Add(TreeBuilder.NoParent);
            foreach (int k in open)
            {
                d[joined, k] = d[k, joined] = (lambda * (d[a, k] - toA)) + ((1 - lambda) * (d[b, k] - toB));
                v[joined, k] = v[k, joined] =
                    (lambda * v[a, k]) + ((1 - lambda) * v[b, k]) - (lambda * (1 - lambda) * v[a, b]);
            }
            Hang(a, joined, toA);
            Hang(b, joined, toB);
            open.Add(joined);
        }
        Hang(open[0], open[1], d[open[0], open[1]]);
        return builder.Build();

        void Hang(int child, int parent, double length)
        {
            builder.SetParent(child, parent);
            builder.SetLength(child, length);
        }
    }

    [Theory]
    [InlineData(Method.Nj)]
    [InlineData(Method.Bionj)]
    public void Joining_equals_the_textbook_algorithm_even_far_from_a_metric(Method method)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new SeededRandom((ulong)seed);
            DistanceMatrix matrix = Data.Matrix(3 + (2 * seed), (_, _) =>
                0.01 + Math.Pow(random.NextDouble(), 1 + (seed % 3))
            );
            Tree plain = PlainJoining(matrix, method == Method.Bionj),
                fast = Data.Infer(matrix, new InferenceOptions { Method = method, KeepNegativeLengths = true });
            Assert.Equal(0, Data.Missed(plain, fast));

            // With four left, complementary pairs tie, and BIONJ's lengths depend on which is joined.
            if (method == Method.Nj)
                Assert.All(SampleTrees.SplitLengths(plain), split =>
                    Assert.Equal(split.Value, SampleTrees.SplitLengths(fast)[split.Key], 1e-5)
                );
        }
    }

    [Fact]
    public void No_regraft_shortens_the_minimum_evolution_tree()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            DistanceMatrix matrix = Data.Noise(12, seed);
            Topology topology = RandomTree.Build(12, new SeededRandom((ulong)seed));
            new MinimumEvolution(topology, new StoredDistances(matrix.Rows), Data.Silent).Optimise();
            double length = Paper.PauplinLength(matrix, Data.AsTree(topology));
            int[] nodes = topology.Preorder(),
                sizes = topology.CladeSizes(nodes);
            for (int from = 1; from < nodes.Length; from++)
            {
                foreach (int edge in nodes[..from].Concat(nodes[(from + (2 * sizes[nodes[from]]) - 1)..]))
                {
                    Topology moved = topology.Clone();
                    moved.Regraft(nodes[from], edge);
                    Assert.True(Paper.PauplinLength(matrix, Data.AsTree(moved)) > length - 1e-6);
                }
            }
        }
    }

    [Fact]
    public void Balanced_lengths_sum_to_the_Pauplin_length_and_small_subtrees_need_no_estimate()
    {
        DistanceMatrix matrix = Data.Noise(17, 1);
        Topology topology = RandomTree.Build(17, new SeededRandom(1));
        var distances = new StoredDistances(matrix.Rows);
        double[] exact = BalancedLengths.Exact(topology, distances, Data.Silent);
        Assert.Equal(Paper.PauplinLength(matrix, Data.AsTree(topology)), exact.Sum(), 1e-9);
        Assert.All(exact.Zip(BalancedLengths.Estimated(topology, distances, 16, 1, Data.Silent)), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-9)
        );
    }

    [Fact]
    public void Even_two_representatives_give_exact_lengths_on_additive_distances()
    {
        Tree truth = SampleTrees.Random(60, new SeededRandom(2), ragged: false);
        Topology topology = TopologyConversion.FromTree(truth, 60, leaf =>
            int.Parse(truth.Label(leaf).AsSpan(1), provider: null)
        );
        double[] lengths = BalancedLengths.Estimated(
            topology,
            new StoredDistances(Data.Additive(truth).Rows),
            2,
            1,
            Data.Silent
        );
        var found = SampleTrees.SplitLengths(TopologyConversion.ToTree(topology, Data.Names(60), lengths));
        Assert.All(SampleTrees.SplitLengths(truth), split => Assert.Equal(split.Value, found[split.Key], 1e-5));
    }

    [Fact]
    public void Random_start_trees_are_uniform()
    {
        var random = new SeededRandom(3);
        var counts = Enumerable
            .Range(0, 3000)
            .CountBy(_ => string.Join(' ', SampleTrees.Splits(Data.AsTree(RandomTree.Build(5, random))).Order()))
            .ToArray();
        Assert.Equal(15, counts.Length);
        Assert.All(counts, count => Assert.InRange(count.Value, 145, 255));
    }
}
