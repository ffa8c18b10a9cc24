using Sbix.Formats;
using Sbix.Inference;
using Sbix.Likelihood.Support;
using Sbix.Likelihood.Vectors;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Tests.Likelihood;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

public sealed class UltrafastBootstrapTests
{
    /// <summary>
    /// A split that k sites support and none contradicts is lost when a replicate draws none of them.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void A_lone_split_gets_the_chance_of_drawing_one_of_its_sites(int sites)
    {
        string Row(int taxon) =>
            new string(taxon < 2 ? 'G' : 'A', sites)
            + string.Concat(Enumerable.Range(0, 400).Select(site => site / 3 == taxon ? 'T' : "ACG"[site % 3]));
        Alignment alignment = Phylogeny.AlignmentOf(Enumerable.Range(0, 4).Select(taxon => ($"t{taxon}", Row(taxon))));
        Tree tree = Data.Infer(alignment, new InferenceOptions { LikelihoodModel = "JC", UltrafastBootstrap = 2000 });
        Assert.Equal(100 * (1 - Math.Exp(-sites)), Supports(tree).Single(), tolerance: 3);
    }

    [Theory]
    [InlineData(25)]
    [InlineData(220)]
    public void Strong_splits_are_true_and_the_tree_is_that_of_a_plain_run(int taxa)
    {
        SimulatedData data = Data.Deep(taxa, 400, 0.08, SequenceModel.Gtr, 1);
        var options = new InferenceOptions { LikelihoodModel = "HKY+G4", Threads = 1 };
        List<Tree> replicates = [];
        Tree tree = Phylogeny
            .Infer(data.Alignment, options with { UltrafastBootstrap = 100, OnReplicate = replicates.Add, Threads = 3 })
            .Tree;
        Assert.Equal(Newick.Write(Data.Infer(data.Alignment, options)), Newick.Write(tree.WithSupport(_ => null)));
        Assert.Equal(Supports(tree), Supports(Phylogeny.Support(tree, replicates)));

        Tree strong = Polytomies.Collapse(tree, node => tree.Support(node) < 95);
        int count = strong.NodeCount - taxa - 1;
        Assert.InRange(count, taxa / 3, taxa - 5);
        Assert.InRange(Data.Missed(strong, data.Tree), 0, 1 + (count / 12));
    }

    [Fact]
    public void An_edge_without_length_is_never_strong_and_threads_change_nothing()
    {
        Alignment alignment = Data.Kimura(30, 200, 0.004, 2).Alignment;
        alignment = AlignmentSelection.Columns(alignment, [.. Enumerable.Range(0, 90)], Data.Silent);
        Tree Run(int threads) =>
            Phylogeny.Infer(alignment, new InferenceOptions { UltrafastBootstrap = 200, Threads = threads }).Tree;
        Tree tree = Run(1);
        double[] ties =
        [
            .. Enumerable
                .Range(1, tree.NodeCount - 1)
                .Where(node => tree.Length(node) == 0)
                .Select(tree.Support)
                .OfType<double>(),
        ];
        Assert.InRange(ties.Max(), 1, 90);
        Assert.Equal(Newick.Write(tree), Newick.Write(Run(3)));
    }

    [Fact]
    [Trait("Category", "Kernel")]
    public void Each_replicate_draws_as_many_sites_of_each_partition_as_it_has()
    {
        var data = new Scored("JC", taxa: 6, sites: 100);
        RatedPatterns Part(Pattern[] patterns) =>
            new(
                data.Model.Process,
                [new RateClass(1, 1)],
                patterns,
                Array.ConvertAll(patterns, _ => new ClassRange(0, 1))
            );
        Pattern[] all = data.Partition.Patterns;
        var layout = new SiteLayout([Part(all[..20]), Part(all[20..])], data.Alignment.Alphabet);
        var sites = new ResampledSites(layout, 50, seed: 1, RunContext.Silent);
        float[][] sums = [.. Enumerable.Range(0, 4).Select(_ => new float[sites.Padded])];
        sites.Sum(
            [
                .. layout.Partitions.SelectMany(
                    (part, site) => (float[])[part == 0 ? 1 : 0, part == 1 ? 1 : 0, site == 0 ? 1 : 0, 0]
                ),
            ],
            sums
        );
        Assert.Equal([all[..20].Sum(pattern => pattern.Weight)], sums[0].Select(sum => (double)sum).Distinct());
        Assert.Equal([all[20..].Sum(pattern => pattern.Weight)], sums[1].Select(sum => (double)sum).Distinct());
        Assert.Equal(all[0].Weight, sums[2].Average(), tolerance: 0.5);
        Assert.True(sums[2].Distinct().Count() > 2);
    }

    [Fact]
    public void Too_large_a_job_is_refused_at_once_with_local_support_as_the_way_out() =>
        Assert.Equal(
            Remedy.LocalSupport,
            Assert
                .Throws<InputException>(() =>
                    Data.Infer(
                        Data.Kimura(20, 2000, 0.1, 1).Alignment,
                        new InferenceOptions { UltrafastBootstrap = 1_000_000 }
                    )
                )
                .Remedy
        );

    [Fact]
    public void The_replicates_of_the_plain_bootstrap_follow_the_named_models()
    {
        Alignment alignment = Data.Deep(15, 300, 0.2, SequenceModel.Gtr, 1).Alignment;
        string Replicate(InferenceOptions options) =>
            Newick.Write(Phylogeny.Replicates(alignment, 1, 1, options).Single());
        InferenceOptions Parts(string model) =>
            new()
            {
                Partitions =
                [
                    new("x", [.. Enumerable.Range(0, 100)], model),
                    new("y", [.. Enumerable.Range(100, 200)], "JC"),
                ],
            };
        Assert.NotEqual(Replicate(Parts("JC")), Replicate(Parts("HKY+G4")));
        Assert.NotEqual(Replicate(new() { LikelihoodModel = "JC" }), Replicate(new() { LikelihoodModel = "JC+R3" }));
    }

    private static double[] Supports(Tree tree) =>
        [.. Enumerable.Range(1, tree.NodeCount - 1).Select(tree.Support).OfType<double>()];
}
