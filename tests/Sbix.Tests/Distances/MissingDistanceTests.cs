using Sbix.Distances;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Distances;

public class MissingDistanceTests
{
    private static DistanceMatrix WithHoles(DistanceMatrix whole, Func<int, int, bool> isMissing) =>
        Data.Matrix(whole.TaxonCount, (i, j) => isMissing(i, j) ? double.NaN : whole[i, j]);

    private static List<string> WarningsOf(Dataset data) => [.. Phylogeny.Infer(data).Warnings];

    [Fact]
    public void A_hole_in_an_additive_matrix_is_filled_exactly_unless_its_taxa_are_sisters()
    {
        Tree tree = SampleTrees.Random(25, new SeededRandom(1), ragged: false);
        DistanceMatrix whole = Data.Additive(tree);
        Tree unrooted = Rerooting.Unrooted(tree);
        Dictionary<string, int> leaves = unrooted.Leaves().ToDictionary(leaf => unrooted.Label(leaf)!);
        for (int taxon = 1; taxon < 25; taxon++)
        {
            DistanceMatrix holed = WithHoles(whole, (i, j) => (i, j) == (taxon, 0));
            double estimate = Data.Distances(holed, new InferenceOptions(), Data.Silent).Between(taxon, 0);
            if (Data.Path(unrooted, leaves["t0"], leaves[$"t{taxon}"]).Count() > 2)
                Assert.Equal(whole[taxon, 0], estimate, 1e-5);
            Assert.True(estimate > whole[taxon, 0] - 1e-5);
            Assert.True(double.IsNaN(holed[taxon, 0]), "the caller's matrix must stay as it was");
        }
    }

    [Theory]
    [InlineData(40)]
    [InlineData(1200)]
    public void A_matrix_cut_off_at_large_distances_still_gives_most_of_its_tree(int taxa)
    {
        Tree tree = SampleTrees.Swapped(Data.Kimura(taxa, 1, 1, 2).Tree, 0, new SeededRandom(2));
        var renamed = new TreeBuilder();
        for (int node = 0; node < tree.NodeCount; node++)
            renamed.Add(
                tree.Parent(node),
                tree.IsLeaf(node) ? $"t{int.Parse(tree.Label(node).AsSpan(1), provider: null) - 1}" : null
            );
        tree = renamed.Build().WithLengths(_ => 1);
        DistanceMatrix whole = Data.Additive(tree);
        float cutoff = whole.Rows.SelectMany(row => row).Order().ElementAt(taxa * taxa / 4);
        Assert.InRange(Data.Missed(tree, Data.Infer(WithHoles(whole, (i, j) => whole[i, j] > cutoff))), 0, taxa / 10);
    }

    [Fact]
    public void One_warning_names_the_first_pairs_and_the_flag_refuses_instead()
    {
        DistanceMatrix holed = WithHoles(Data.Noise(8, 1), (i, j) => i == j + 1 && j < 4);
        Assert.Equal(
            "matrix: the distance is missing for 4 pairs ('t0' and 't1'; 't1' and 't2'; 't2' and 't3'; ...); "
                + "estimated from the other distances",
            Assert.Single(WarningsOf(holed))
        );
        Assert.Contains(
            "'t0' and 't1'",
            Assert
                .Throws<InputException>(() => Data.Infer(holed, new InferenceOptions { Missing = MissingPolicy.Error }))
                .Message
        );
    }

    [Fact]
    public void Taxa_with_no_distance_to_the_rest_are_named()
    {
        Assert.Contains(
            "taxon 't3' has no usable distance",
            Assert
                .Throws<InputException>(() => Data.Infer(WithHoles(Data.Noise(6, 1), (i, j) => i == 3 || j == 3)))
                .Message
        );
        Assert.Contains(
            "2 taxa that holds 't4'",
            Assert
                .Throws<InputException>(() => Data.Infer(WithHoles(Data.Noise(6, 1), (i, j) => i >= 4 && j < 4)))
                .Message
        );
        Assert.Contains(
            "taxon 't1'",
            Assert
                .Throws<InputException>(() => Data.Infer(Data.Sequences(Alphabet.Dna, "ACG-", "---T", "ACT-", "CCT-")))
                .Message
        );
    }

    [Fact]
    public void Fragments_that_do_not_overlap_are_estimated_on_demand_too()
    {
        Alignment alignment = Data.Kimura(30, 4000, 0.02, 3).Alignment;
        double whole = Data.Corrected(alignment)[0, 1];
        alignment.Rows[0].AsSpan(2000).Fill(Alphabet.Missing);
        alignment.Rows[1].AsSpan(0, 2000).Fill(Alphabet.Missing);
        List<string> warnings = [];
        var input = Data.Distances(
            alignment,
            new InferenceOptions { Model = DistanceModel.Jc69 },
            new RunContext { Warn = warnings.Add }
        );
        Assert.Equal(whole, input.Between(0, 1), 0.2 * whole);
        Assert.Equal(input.Between(0, 1), input.Between(1, 0));
        input.ReportPairs();
        Assert.Contains("no site is shared by 1 pair ('t01' and 't02')", Assert.Single(warnings));
        var strict = new InferenceOptions { Missing = MissingPolicy.Error };
        Assert.Contains(
            "1 pair ('t01' and 't02')",
            Assert.Throws<InputException>(() => Data.Distances(alignment, strict, Data.Silent)).Message
        );
    }

    [Fact]
    public void Sequences_need_a_chain_of_overlaps_even_without_a_matrix()
    {
        string[] chain = ["ACG------", "------ACG", "----ACG--", "--GCA----"];
        var options = new InferenceOptions { Model = DistanceModel.P };
        Assert.InRange(Data.Distances(Data.Sequences(Alphabet.Dna, chain), options, Data.Silent).Between(0, 1), 0, 1);
        Alignment broken = Data.Sequences(Alphabet.Dna, [.. chain[..3], "-CGC-----"]);
        Assert.Contains(
            "2 taxa, among them 't1', share no site",
            Assert.Throws<InputException>(() => Data.Distances(broken, options, Data.Silent)).Message
        );
    }

    [Fact]
    public void Distances_that_stop_at_1_are_called_saturated()
    {
        Assert.Contains(
            "'t0' and 't4'",
            Assert.Single(WarningsOf(Data.Matrix(5, (i, j) => i == 4 ? 1 : 0.1 + (0.01 * j))))
        );
        Assert.Empty(WarningsOf(Data.Matrix(5, (i, j) => i == 4 ? 1 : 0.5 + j)));
    }
}
