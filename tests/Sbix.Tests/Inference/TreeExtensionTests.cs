using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

public class TreeExtensionTests
{
    private static Tree Extend(Tree old, Dataset data, bool keepsTopology) =>
        Phylogeny.Add(old, data, new InferenceOptions { KeepTopology = keepsTopology }, Data.Silent);

    /// <summary>The splits among the first taxa only.</summary>
    private static HashSet<ulong> SplitsAmong(Tree tree, int taxa) =>
        [
            .. SampleTrees
                .SplitLengths(tree)
                .Keys.Select(side => side & ((1UL << taxa) - 1))
                .Where(side => SampleTrees.SmallerSide(side, taxa) > 1),
        ];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Additive_distances_put_every_new_taxon_in_its_place(bool keepsTopology)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            Tree truth = SampleTrees.Random(40, new SeededRandom((ulong)seed), ragged: false);
            DistanceMatrix matrix = Data.Additive(truth);
            Tree extended = Extend(
                Data.Infer(Data.Matrix(2 + (3 * seed), (i, j) => matrix[i, j])),
                matrix,
                keepsTopology
            );
            Assert.Equal(0, Data.Missed(truth, extended));
            Assert.Equal(Data.TotalLength(truth), Data.TotalLength(extended), 1e-4);
        }
    }

    [Fact]
    public void A_kept_topology_stays_as_it_is_however_wrong_or_unresolved()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Tree old = SampleTrees.Random(25, new SeededRandom((ulong)seed));
            Dataset data =
                seed % 2 == 0
                    ? Data.Noise(40, seed)
                    : new Alignment(
                        "sequences",
                        Data.Names(40),
                        Data.Kimura(40, 200, 0.05, seed).Alignment.Rows,
                        Alphabet.Dna
                    );
            Tree kept = Extend(old, data, keepsTopology: true);
            Assert.Equal(40, kept.LeafCount);
            Assert.Equal(SampleTrees.Splits(old).Order(), SplitsAmong(kept, 25).Order());
            Assert.NotEqual(
                SampleTrees.Splits(old).Order(),
                SplitsAmong(Extend(old, data, keepsTopology: false), 25).Order()
            );
        }
    }

    [Fact]
    public void A_root_stays_between_the_same_groups()
    {
        DistanceMatrix matrix = Data.Additive(Newick.Parse("((t0:1,t1:1):1,(t2:1,(t3:1,t5:1):1):1,t4:1);"));
        Tree tree = Extend(Newick.Parse("((t2,t3),(t4,(t0,t1)));"), matrix, keepsTopology: true);
        Assert.Equal([0b101100UL, 0b101100UL], tree.Children(0).Select(child => SampleTrees.Side(tree, child)));
    }

    [Fact]
    public void New_taxa_inside_the_outgroup_do_not_move_the_root()
    {
        DistanceMatrix matrix = Data.Additive(Newick.Parse("((t0:1,t1:1):1,t2:1,((t3:1,t5:1):1,(t4:1,t6:1):1):1);"));
        Tree tree = Extend(Newick.Parse("(((t0,t1),t2),(t3,t4));"), matrix, keepsTopology: true);
        Assert.Equal([0b1111000UL, 0b1111000UL], tree.Children(0).Select(child => SampleTrees.Side(tree, child)));
    }

    [Theory]
    [InlineData(300, 100, 4)]
    [InlineData(2300, 40, 1)]
    public void Adding_taxa_is_about_as_accurate_as_a_fresh_run(int taxa, int added, int replicates)
    {
        int extended = 0;
        int fresh = 0;
        for (int seed = 1; seed <= replicates; seed++)
        {
            SimulatedData data = Data.Kimura(taxa, 400, 0.02, seed);
            Tree old = Data.Infer(AlignmentSelection.Taxa(data.Alignment, [.. Enumerable.Range(0, taxa - added)]));
            extended += Data.Missed(data.Tree, Extend(old, data.Alignment, keepsTopology: false));
            fresh += Data.Missed(data.Tree, Data.Infer(data.Alignment));
        }
        Assert.InRange(extended, 0, (1.1 * fresh) + 3);
    }
}
