using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Tests.Search;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

public class SupportTests
{
    private static double[] Labels(Tree tree) =>
        [
            .. Enumerable
                .Range(1, tree.NodeCount - 1)
                .Where(node => !tree.IsLeaf(node))
                .Select(node => tree.Support(node)!.Value),
        ];

    [Fact]
    public void A_replicate_depends_only_on_the_seed_and_its_number()
    {
        Alignment alignment = Data.Kimura(15, 120, 0.05, 1).Alignment;
        string[] Replicates(int first, int last, int threads, int seed = 1) =>
            [
                .. Phylogeny
                    .Replicates(alignment, first, last, new InferenceOptions { Seed = seed, Threads = threads })
                    .Select(Newick.Write),
            ];
        string[] whole = Replicates(1, 11, 1);
        Assert.Equal(whole, Replicates(1, 2, 3).Concat(Replicates(3, 11, 2)));
        Assert.Equal(11, whole.Distinct().Count());
        Assert.Empty(whole.Intersect(Replicates(1, 11, 2, seed: 2)));
    }

    [Fact]
    public void A_split_with_one_site_has_the_chance_that_the_site_is_drawn()
    {
        string padding = new('0', 40);
        Alignment alignment = Data.Sequences(
            Alphabet.Binary,
            "11000" + padding,
            "10100" + padding,
            "00010" + padding,
            "00001" + padding
        );
        Tree tree = Phylogeny.Infer(alignment, new InferenceOptions { Bootstrap = 600, Model = DistanceModel.P }).Tree;

        // The site is drawn with chance 1 - (44/45)^45 = 0.636.
        Assert.Equal(63.6, Assert.Single(Labels(tree)), 5.0);
    }

    [Fact]
    public void The_order_within_identical_sequences_gets_no_support()
    {
        Alignment distinct = Data.Kimura(5, 300, 0.1, 2).Alignment;
        var alignment = new Alignment(
            "copies",
            Data.Names(12),
            [.. Enumerable.Range(0, 12).Select(taxon => distinct.Rows[Math.Min(taxon, 4)])],
            Alphabet.Dna
        );
        Assert.Equal(
            6,
            Labels(Phylogeny.Infer(alignment, new InferenceOptions { Bootstrap = 60, Model = DistanceModel.Jc69 }).Tree)
                .Count(support => support == 0)
        );
    }

    [Fact]
    public void A_fragment_that_a_replicate_misses_does_not_end_the_run()
    {
        Alignment alignment = Data.Kimura(6, 60, 0.1, 3).Alignment;
        alignment.Rows[0].AsSpan(1).Fill(Alphabet.Missing);
        Assert.Equal(
            3,
            Labels(
                Phylogeny.Infer(alignment, new InferenceOptions { Bootstrap = 20, Model = DistanceModel.P }).Tree
            ).Length
        );
    }

    [Fact]
    public void Margins_follow_the_papers_costs_and_are_1_on_an_additive_matrix()
    {
        DistanceMatrix noisy = Data.Noise(12, 4);
        var run = InferenceRun.Complete(
            noisy,
            new InferenceOptions { KeepNegativeLengths = true, Margins = true },
            Data.Silent
        );
        IEnumerable<double> expected = KernelTests
            .InnerEdges(run.Found.Topology)
            .Select(edge => Paper.Costs(noisy, run.Found.Topology, edge, 5))
            .Select(costs => Math.Max(0, (costs[1..].Min() - costs[0]) / (costs[1..].Min() + costs[0])));
        Assert.Equal(9, Labels(run.Tree).Length);
        Assert.Equal(expected, Labels(run.Tree), (first, second) => Math.Abs(first - second) <= 0.001);

        Tree perfect = Data.Infer(
            Data.Additive(SampleTrees.Random(30, new SeededRandom(4), ragged: false)),
            new() { Margins = true }
        );
        Assert.Equal(Enumerable.Repeat(1.0, 27), Labels(perfect));
    }

    [Fact]
    public void A_long_edge_between_two_tight_pairs_is_no_tie()
    {
        DistanceMatrix matrix = Data.Additive(Newick.Parse("((t0:0.001,t1:0.001):1,t2:0.001,t3:0.001);"));
        Assert.Equal([1], Labels(Data.Infer(matrix, new() { Margins = true })));
    }

    [Theory]
    [InlineData(DistanceModel.Auto)]
    [InlineData(DistanceModel.Jc69)]
    public void A_star_of_private_mutations_has_no_support_and_no_margin(DistanceModel model)
    {
        // Taxon t has t / 2 mutations of its own, so the first two are the ancestor itself.
        string Genome(int taxon) =>
            string.Concat(
                Enumerable.Range(0, 30_000).Select(site => site / 10 == taxon && site % 10 < taxon / 2 ? 'C' : 'A')
            );
        Alignment star = Data.Sequences(Alphabet.Dna, [.. Enumerable.Range(0, 8).Select(Genome)]);
        Assert.Equal([0, 0, 0, 0, 0], Labels(Data.Infer(star, new() { Model = model, Bootstrap = 20 })));
        Tree margins = Data.Infer(star, new() { Model = model, Margins = true });
        Assert.Equal(
            ["0"],
            Enumerable
                .Range(1, margins.NodeCount - 1)
                .Where(node => !margins.IsLeaf(node))
                .Select(margins.Label)
                .OfType<string>()
                .Distinct()
        );
    }

    [Fact]
    public void A_chimera_of_two_distant_sequences_is_the_most_frustrated_taxon()
    {
        SimulatedData data = Data.Kimura(40, 3000, 0.01, 5);
        DistanceMatrix matrix = Data.Corrected(data.Alignment);
        int donor = Enumerable.Range(0, 40).MaxBy(taxon => matrix[7, taxon]);
        data.Alignment.Rows[donor].AsSpan(0, 1200).CopyTo(data.Alignment.Rows[7]);
        var scores = Phylogeny.Infer(data.Alignment, new() { TaxonFrustration = true }).TaxonFrustration;
        Assert.Equal(data.Alignment.Names[7], scores.MaxBy(taxon => taxon.Score).Name);
    }
}
