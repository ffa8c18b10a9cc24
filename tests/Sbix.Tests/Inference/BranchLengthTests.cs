using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

/// <summary>Lengths must not be stretched by what is wrong with other rows.</summary>
public class BranchLengthTests
{
    private static readonly Tree Six = Newick.Parse(
        "((t0:0.05,t1:0.07):0.04,(t2:0.06,t3:0.03):0.05,(t4:0.05,t5:0.05):0.03);"
    );

    /// <summary>Rows in the order t0, t1, ...</summary>
    private static byte[][] Rows(Tree tree, int sites, double rate = 1, int seed = 1)
    {
        Alignment alignment = Phylogeny
            .Simulate(new SimulationSettings(0, sites, rate, SequenceModel.K80) { Along = tree, Seed = seed })
            .Alignment;
        return [.. Data.Names(tree.LeafCount).Select(name => alignment.Rows[alignment.Names.ToList().IndexOf(name)])];
    }

    private static Alignment Of(byte[][] rows) => new("alignment", Data.Names(rows.Length), rows, Alphabet.Dna);

    [Theory]
    [InlineData(Effort.Quick)]
    [InlineData(Effort.Normal)]
    public void Samples_rich_in_N_leave_the_paths_between_whole_genomes_as_counted(Effort effort)
    {
        byte[][] whole = Rows(Six, 30_000, rate: 0.002);
        var random = new SeededRandom(1);
        byte[][] poor = Array.ConvertAll(whole, row =>
            Array.ConvertAll(row, state => random.NextDouble() < 0.8 ? Alphabet.Missing : state)
        );
        DistanceMatrix paths = Data.Additive(Data.Infer(Of([.. whole, .. poor]), new() { Effort = effort }));
        double counted = Data.Corrected(Of(whole))[0, 4];
        Assert.Equal(counted, paths[0, 4], 0.12 * counted);
    }

    [Theory]
    [InlineData(DistanceModel.K80, 1.0, 1)]
    [InlineData(DistanceModel.Jc69, 0.3, 2)]
    [InlineData(DistanceModel.Tn93, null, 2)]
    [InlineData(DistanceModel.Auto, 1.0, 1)]
    public void Unrelated_rows_leave_the_paths_between_the_others_alone(
        DistanceModel model,
        double? gamma,
        int unrelated
    )
    {
        byte[][] rows = Rows(Six, 600),
            strangers = [.. Enumerable.Range(2, unrelated).Select(seed => Rows(Six, 600, seed: seed)[0])];
        var options = new InferenceOptions { Model = model, Gamma = gamma };
        DistanceMatrix alone = Data.Additive(Data.Infer(Of(rows), options)),
            mixed = Data.Additive(Data.Infer(Of([.. rows, .. strangers]), options));
        foreach (var (first, second) in new[] { (0, 1), (2, 3), (4, 5), (0, 2), (3, 5) })
            Assert.Equal(alone[first, second], mixed[first, second], 0.3 * alone[first, second]);
    }

    [Fact]
    public void Copies_that_are_added_to_a_kept_tree_lie_on_their_originals()
    {
        byte[][] rows = Rows(Six, 600);
        Tree contradicted = Newick.Parse("((t0,t2),(t1,t3),(t4,t5));");
        DistanceMatrix paths = Data.Additive(
            Phylogeny.Add(contradicted, Of([.. rows, rows[0], rows[4]]), new() { KeepTopology = true })
        );
        Assert.Equal((0, 0), (paths[0, 6], paths[4, 7]));
    }

    [Fact]
    public void A_distance_from_two_sites_leans_on_the_others_unless_a_model_is_named()
    {
        byte[][] rows = Rows(Six, 2000);
        double truth = Data.Corrected(Of(rows))[0, 2];
        rows[0].AsSpan(1001).Fill(Alphabet.Missing);
        rows[2].AsSpan(0, 999).Fill(Alphabet.Missing);
        rows[0].AsSpan(999, 2).CopyTo(rows[2].AsSpan(999));

        List<string> warnings = [];
        Assert.Equal(truth, Phylogeny.Distances(Of(rows), null, new RunContext { Warn = warnings.Add })[0, 2], 0.05);
        Assert.Contains("only a few sites are shared by 1 pair ('t0' and 't2')", Assert.Single(warnings));
        Assert.Equal(0, Phylogeny.Distances(Of(rows), new() { Model = DistanceModel.Jc69 })[0, 2]);
        Assert.Equal(0, Data.Missed(Six, Data.Infer(Of(rows))));
    }
}
