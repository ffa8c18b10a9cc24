using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Support;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Tests.Search;
using Sbix.Vectors;

namespace Sbix.Tests.Likelihood;

[Trait("Category", "Kernel")]
public unsafe class MoveTests
{
    private const string Dna = "GTR{1.5,4,0.3,0.8,7}+F{0.1,0.2,0.3,0.4}+I{0.2}+G4{0.6}";

    private static bool[] All(ClvTree tree) => [.. Enumerable.Repeat(true, tree.Topology.Capacity)];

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
        Assert.Equal(exact, tree.LogLikelihood(tree.Topology.Top), 3e-6 * -exact);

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

    [Theory]
    [InlineData(int.MaxValue)]
    [InlineData(2 * ClvStore.SafeMessages)]
    public void Each_spr_raises_the_exact_likelihood_and_leaves_no_message_stale(int messagesKept)
    {
        var set = new Scored(Dna, taxa: 25, sites: 80);
        var (region, tree) = set.Load();
        tree.Store.Capacity = messagesKept;
        var spr = new SprSearch(tree, ClimbLimits.Normal);
        int moves = 0;
        for (int trial = 0; trial < 69; trial++)
        {
            double before = set.Exact(set.Topology, set.Lengths);
            int joint = 25 + (trial / 3);
            if (spr.TryMove(new Subtree(tree.Topology.Neighbour(joint, trial % 3), joint), new double[48]).Length == 0)
                continue;
            moves++;
            region.WriteBack(set.Lengths);
            double after = set.Exact(set.Topology, set.Lengths);
            Assert.True(after > before);
            Assert.Equal(after, tree.LogLikelihood(joint), 0.01);
        }
        Assert.InRange(moves, 10, 69);
    }

    [Fact]
    public void A_fork_climbs_without_touching_its_source()
    {
        ClvTree tree = new Scored(Dna, taxa: 20, sites: 60).Load().Tree;
        double before = tree.LogLikelihood(tree.Topology.Top);
        ClvTree fork = new ClvTree(Data.Silent, LaneMath.Widest).Fork(tree);
        new HillClimb(fork, ClimbLimits.Normal, new double[38], _ => true).Run(All(fork));
        double after = fork.LogLikelihood(fork.Topology.Top);
        Assert.True(after > before + 10);
        Assert.Equal(before, tree.LogLikelihood(tree.Topology.Top));
        tree.Adopt(fork.Topology, fork.Lengths);
        Assert.Equal(after, tree.LogLikelihood(tree.Topology.Top));
    }

    [Fact]
    public void All_fusions_with_a_rival_give_the_rival()
    {
        for (int seed = 1; seed <= 30; seed++)
        {
            ClvTree tree = new Scored("JC", taxa: 30, sites: 5, seed).Load().Tree;
            Topology rival = tree.Topology.Clone();
            var random = new SeededRandom((ulong)seed);
            int[] edges = [.. KernelTests.InnerEdges(rival)];
            for (int swap = 0; swap < seed; swap++)
                rival.Swap(edges[random.Next(edges.Length)], Pairing.AWithC + random.Next(2));
            int Differing() => Data.Missed(Data.AsTree(rival), Data.AsTree(tree.Topology));
            foreach (Fusion fusion in Fusion.Between(tree.Topology, rival, tree.Lengths).ToArray())
            {
                int before = Differing();
                fusion.ApplyTo(tree);
                Assert.Equal(before - (fusion.Nodes.Length - 1), Differing());
            }
            Assert.Equal(0, Differing());
        }
    }

    [Theory]
    [InlineData(Dna)]
    [InlineData("WAG+G4{1}")]
    public void Every_width_climbs_to_the_same_tree_and_support(string spec)
    {
        double[] Climbed(VectorWidth width)
        {
            ClvTree tree = new Scored(spec, taxa: 8, sites: 30).Load(width).Tree;
            double before = tree.LogLikelihood(tree.Topology.Top);
            new HillClimb(tree, ClimbLimits.Normal, new double[tree.Topology.Capacity], _ => true).Run(All(tree));
            Assert.True(tree.LogLikelihood(tree.Topology.Top) > before + 1);
            return
            [
                .. tree.Topology.Preorder(),
                .. tree.Lengths,
                .. KernelTests.InnerEdges(tree.Topology).Select(new ShAlrt(tree).Of),
            ];
        }
        double[] expected = Climbed(VectorWidth.Scalar);
        foreach (VectorWidth width in Enum.GetValues<VectorWidth>().Where(width => width > VectorWidth.Scalar))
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
        double[] Rival() =>
            [
                .. Enumerable
                    .Range(0, Sites)
                    .Select(site =>
                        (
                            site < telling
                                ? size * (random.NextNormal() - (2 / Math.Sqrt(telling)))
                                : noise * random.NextNormal()
                        )
                    ),
            ];
        double[][] logs = [new double[Sites], Rival(), Rival()];
        double[] totals = Array.ConvertAll(logs, sites => sites.Sum());
        double lead = -Math.Max(totals[1], totals[2]) - 0.05;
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
        Assert.Equal(expected, ShAlrt.Share([.. Enumerable.Repeat(1f, Sites)], logs[0], logs[1], logs[2]), 0.04);
    }
}
