using Sbix.Likelihood.Moves;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Tests.Search;
using Sbix.Vectors;

namespace Sbix.Tests.Likelihood;

[Trait("Category", "Kernel")]
public unsafe class MoveTests
{
    private const string Dna = "GTR{1.5,4,0.3,0.8,7}+F{0.1,0.2,0.3,0.4}+I{0.2}+G4{0.6}";

    private static bool[] All(LikelihoodTree tree) => [.. Enumerable.Repeat(true, tree.Topology.Capacity)];

    [Theory]
    [InlineData(Dna, 0.01)]
    [InlineData(Dna, 1e-6)]
    [InlineData("LG+G4{0.8}", 1e-4)]
    [InlineData("GTR2+F{0.8,0.2}", 0.01)]
    [InlineData("MK+G4{1}", 0.01)]
    public void The_kernel_has_the_exact_likelihood_and_its_derivatives(string spec, double shortest)
    {
        var set = new Scored(spec, taxa: 12, sites: 150, shortest: shortest);
        var (region, tree) = set.Load();
        double exact = set.Exact(set.Topology, set.Lengths);
        Assert.Equal(exact, tree.LogLikelihood(), 3e-6 * -exact);

        int edge = tree.Topology.Preorder()[1],
            parent = tree.Topology.Parent(edge);
        double At(double length) =>
            set.Exact(
                set.Topology,
                [.. set.Lengths.Select((old, other) => other == region.Nodes[edge] ? length : old)]
            );
        double best = tree.Kernel.BestLength(
            tree.At(new Subtree(edge, parent)),
            tree.At(new Subtree(parent, edge)),
            0.1
        );
        var (slope, curvature) = tree.Kernel.Derivatives(0.2);
        Assert.Equal((At(0.2001) - At(0.1999)) / 2e-4, slope, 0.02);
        Assert.Equal((At(0.201) + At(0.199) - (2 * At(0.2))) / 1e-6, curvature, 0.2);
        Assert.Equal(At(0.3) - At(0.2), tree.Kernel.LogLikelihood(0.3) - tree.Kernel.LogLikelihood(0.2), 0.005);
        Assert.All((double[])[0, 0.01, 0.1, 0.3, 1, 3], length => Assert.True(At(best) > At(length) - 0.02));
    }

    [Fact]
    public void Each_regraft_raises_the_likelihood_and_leaves_no_message_stale()
    {
        var set = new Scored(Dna, taxa: 25, sites: 80);
        LikelihoodTree tree = set.Load().Tree;
        var regrafter = new Regrafter(tree);
        int moves = 0;
        for (int trial = 0; trial < 69; trial++)
        {
            double before = tree.LogLikelihood();
            int joint = 25 + (trial / 3);
            if (
                regrafter.TryMove(new Subtree(tree.Topology.Neighbour(joint, trial % 3), joint), new bool[48]).Length
                == 0
            )
                continue;
            moves++;
            float[] AtTop() =>
                new Span<float>(tree.Message(new Subtree(tree.Topology.Top, 0)), tree.Kernel.Layout.Length).ToArray();
            float[] kept = AtTop();
            Assert.True(tree.LogLikelihood() > before);
            Assert.Equal(AtTop(), kept);
        }
        Assert.InRange(moves, 10, 69);
    }

    [Theory]
    [InlineData(Dna)]
    [InlineData("WAG+G4{1}")]
    public void Every_width_climbs_to_the_same_tree_and_support(string spec)
    {
        double[] Climbed(VectorWidth width)
        {
            LikelihoodTree tree = new Scored(spec, taxa: 8, sites: 30).Load(width).Tree;
            double before = tree.LogLikelihood();
            new HillClimb(tree, default).Run(All(tree));
            Assert.True(tree.LogLikelihood() > before + 1);
            return
            [
                .. tree.Topology.Preorder(),
                .. tree.Lengths,
                .. KernelTests.InnerEdges(tree.Topology).Select(new LocalSupport(tree).Of),
            ];
        }
        double[] expected = Climbed(VectorWidth.Scalar);
        foreach (
            VectorWidth width in Enum.GetValues<VectorWidth>()
                .Where(width => width > VectorWidth.Scalar && width <= LaneMath.Widest)
        )
            Assert.Equal(expected, Climbed(width));
    }

    [Theory]
    [InlineData(5, 2.0, 0.0)]
    [InlineData(12, 2.0, 0.02)]
    [InlineData(200, 0.3, 0.05)]
    public void Local_support_is_that_of_resampling_every_site(int telling, double size, double noise)
    {
        const int Sites = 300,
            Replicates = 3000;
        var random = new SeededRandom(2);
        float[] Rival() =>
            [
                .. Enumerable
                    .Range(0, Sites)
                    .Select(site =>
                        (float)(
                            site < telling
                                ? size * (random.NextNormal() - (2 / Math.Sqrt(telling)))
                                : noise * random.NextNormal()
                        )
                    ),
            ];
        float[][] logs = [new float[Sites], Rival(), Rival()];
        double[] totals = Array.ConvertAll(logs, sites => sites.Sum(log => (double)log));
        double lead = -Math.Max(totals[1], totals[2]) - (0.05 / Math.Log(2));
        double expected = Enumerable
            .Range(0, Replicates)
            .Average(_ =>
            {
                int[] drawn = [.. Enumerable.Range(0, Sites).Select(_ => random.Next(Sites))];
                double[] centred =
                [
                    .. logs.Select((sites, pairing) => drawn.Sum(site => sites[site]) - totals[pairing]).Order(),
                ];
                return centred[2] - centred[1] < lead ? 1 : 0;
            });
        Assert.InRange(expected, 0.3, 0.995);
        Assert.Equal(expected, LocalSupport.Share([.. Enumerable.Repeat(1f, Sites)], logs[0], logs[1], logs[2]), 0.04);
    }
}
