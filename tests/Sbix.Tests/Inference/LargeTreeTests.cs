using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Search;
using Sbix.Search.Starts;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

/// <summary>
/// Deep trees far from a clock, just above the size at which the plan changes. The paper's shallow trees hide faults
/// there.
/// </summary>
public class LargeTreeTests
{
    private const int Above = Planner.MostTaxaForMatrix + 200;

    [Theory]
    [InlineData(SequenceModel.Gtr, 500, 0.2)]
    [InlineData(SequenceModel.Lg, 100, 0.25)]
    public void An_alignment_beats_BIONJ_by_far(SequenceModel model, int sites, double rate)
    {
        SimulatedData data = Data.Deep(Above, sites, rate, model, 1);
        int bionj = Data.Missed(
            data.Tree,
            Data.Infer(data.Alignment, new() { Method = Method.Bionj, Model = DistanceModel.F81 })
        );
        Assert.InRange(Data.Missed(data.Tree, Data.Infer(data.Alignment)), 1, 0.75 * bionj);
    }

    [Fact]
    public void Adding_a_tenth_is_about_as_good_as_a_fresh_run()
    {
        SimulatedData data = Data.Deep(Above, 500, 0.2, SequenceModel.Gtr, 5);
        Tree old = Data.Infer(AlignmentSelection.Taxa(data.Alignment, [.. Enumerable.Range(0, Above * 9 / 10)]));
        int fresh = Data.Missed(data.Tree, Data.Infer(data.Alignment));
        Assert.InRange(Data.Missed(data.Tree, Phylogeny.Add(old, data.Alignment)), 1, 1.1 * fresh);
    }

    [Fact]
    public void A_matrix_beats_BIONJ_on_any_thread_count()
    {
        SimulatedData data = Data.Deep(Above, 500, 0.15, SequenceModel.Gtr, 2);
        DistanceMatrix matrix = Data.Corrected(data.Alignment);
        Tree tree = Data.Infer(matrix);
        Assert.InRange(
            Data.Missed(data.Tree, tree),
            1,
            0.93 * Data.Missed(data.Tree, Data.Infer(matrix, new() { Method = Method.Bionj }))
        );
        Assert.Equal(Newick.Write(tree), Newick.Write(Phylogeny.Infer(matrix, new() { Threads = 3 }).Tree));
    }

    [Fact]
    public void After_the_swaps_joining_in_rounds_is_about_as_good_as_one_at_a_time()
    {
        SimulatedData data = Data.Deep(Above, 1000, 0.05, SequenceModel.K80, 3);
        DistanceMatrix matrix = Data.Corrected(data.Alignment);
        int oneAtATime = Data.Missed(data.Tree, Data.Infer(matrix, new() { Start = StartMethod.Bionj }));
        Assert.InRange(Data.Missed(data.Tree, Data.Infer(matrix)), 1, 1.1 * oneAtATime);
    }

    [Fact]
    public void Sequences_that_are_all_equally_far_apart_are_joined_all_the_same()
    {
        string Sequence(int taxon) => new string('A', taxon) + 'C' + new string('A', 699 - taxon);
        Alignment star = Data.Sequences(Alphabet.Dna, [.. Enumerable.Range(0, 700).Select(Sequence)]);
        Topology topology = AncestorJoining.Build(PackedAlignment.Of(star, Data.Silent), 1, Data.Silent);
        Assert.Equal(Enumerable.Range(1, 699), topology.Preorder().Where(topology.IsLeaf).Order());
    }

    [Fact]
    public void A_deep_tree_has_the_asked_mean_length_and_is_deeper_than_the_papers()
    {
        static double MeanDepth(Tree tree) => tree.Leaves().Average(leaf => Data.Path(tree, leaf, 0).Count());
        Tree deep = Data.Deep(5000, 1, 0.1, SequenceModel.K80, 4).Tree;
        Assert.Equal(0.1, Data.TotalLength(deep) / (deep.NodeCount - 1), 0.01);
        Assert.True(MeanDepth(deep) > 1.3 * MeanDepth(Data.Kimura(5000, 1, 0.1, 4).Tree));
    }

    [Fact]
    public void Simulated_protein_has_the_distance_of_its_branch()
    {
        Alignment pair = Phylogeny
            .Simulate(new SimulationSettings(0, 40_000, 1, SequenceModel.Lg) { Along = Newick.Parse("(a:0.3,b:0.5);") })
            .Alignment;
        Assert.Equal(0.8, Phylogeny.Distances(pair, new() { Model = DistanceModel.Lg })[0, 1], 0.02);
    }
}
