using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

public class EveryMethodTests
{
    private static readonly Dictionary<string, InferenceOptions> Ways = new()
    {
        ["default"] = new(),
        ["exact from nj"] = new() { Exact = true, Start = StartMethod.Nj },
        ["from bionj"] = new() { Start = StartMethod.Bionj, K = 2.5 },
        ["from random"] = new() { Start = StartMethod.Random },
        ["insert"] = new() { Start = StartMethod.Insert },
        ["anneal"] = new() { Search = SearchStrategy.Anneal, AnnealSweeps = 40 },
        ["pauplin"] = new() { Method = Method.Pauplin, Start = StartMethod.Random },
        ["nq"] = new() { Method = Method.Nq, Start = StartMethod.Random },
        ["nj"] = new() { Method = Method.Nj },
        ["bionj"] = new() { Method = Method.Bionj },
        ["bme"] = new() { Method = Method.Bme },
    };

    public static TheoryData<string> Names => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_additive_matrix_gives_back_its_tree_and_lengths(string way)
    {
        var random = new SeededRandom(1);
        foreach (int taxa in new[] { 2, 3, 4, 5, 9, 23, 48 })
        {
            Tree truth = SampleTrees.Random(taxa, random, ragged: false);
            var found = SampleTrees.SplitLengths(Data.Infer(Data.Additive(truth), Ways[way]));
            Assert.Equal(SampleTrees.SplitLengths(truth).Keys.Order(), found.Keys.Order());
            Assert.All(SampleTrees.SplitLengths(truth), split => Assert.Equal(split.Value, found[split.Key], 2e-5));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Ties_zeros_and_identical_taxa_end_in_a_whole_tree(string way)
    {
        (Dataset Data, double Length)[] cases =
        [
            (Data.Matrix(30, (_, _) => 0), 0),
            (Data.Matrix(30, (_, _) => 2), 30),
            (Data.Matrix(30, (i, j) => i % 2 == j % 2 ? 0 : 3), 3),
            (Data.Sequences(Alphabet.Dna, [.. Enumerable.Repeat("ACGT", 30)]), 0),
        ];
        foreach (var (data, length) in cases)
        {
            Tree tree = Data.Infer(data, Ways[way] with { KeepNegativeLengths = true });
            Assert.Equal(data.Names.Order(), tree.LeafNames().Order());
            Assert.Equal(58, tree.NodeCount);
            if (length != 3 || Ways[way] is { Start: not StartMethod.Random, Search: SearchStrategy.Greedy })
                Assert.Equal(length, Data.TotalLength(tree), 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Category", "Kernel")]
    public void Threads_never_change_the_output(string way)
    {
        Alignment alignment = Data.Kimura(90, 300, 0.08, 2, gamma: 1).Alignment;
        foreach (Dataset data in new Dataset[] { alignment, Data.Corrected(alignment) })
            Assert.Equal(
                Newick.Write(Data.Infer(data, Ways[way])),
                Newick.Write(InferenceRun.Complete(data, Ways[way], new RunContext { Threads = 5 }).Tree)
            );
    }

    [Fact]
    public void Negative_lengths_become_zero_unless_kept()
    {
        DistanceMatrix matrix = Data.Matrix(3, (i, j) => (i, j) == (2, 1) ? 4 : 1);
        Assert.Equal(
            "(t0:-1,t1:2,t2:2);",
            Newick
                .Write(Data.Infer(matrix, new InferenceOptions { KeepNegativeLengths = true }))
                .Replace("t2:2,t1:2", "t1:2,t2:2")
        );
        Assert.Equal(4, Data.TotalLength(Data.Infer(matrix)));
    }

    [Fact]
    public void A_start_tree_may_be_rooted_and_ragged_but_needs_the_same_taxa()
    {
        Tree truth = SampleTrees.Random(20, new SeededRandom(3), ragged: false);
        DistanceMatrix matrix = Data.Additive(truth);
        Assert.Equal(
            0,
            Data.Missed(
                truth,
                Data.Infer(matrix, new InferenceOptions { StartTree = SampleTrees.Random(20, new SeededRandom(4)) })
            )
        );
        Assert.Equal(
            0,
            InferenceRun
                .Complete(matrix, new InferenceOptions { StartTree = truth }, Data.Silent)
                .Found.Swaps!.Outcome.Swaps
        );
        Assert.Contains(
            "lacks taxa of these data ('t19')",
            Assert
                .Throws<InputException>(() => Data.Infer(matrix, new() { StartTree = SampleTrees.Caterpillar(19) }))
                .Message
        );
        Assert.Contains(
            "these data lack ('t20')",
            Assert
                .Throws<InputException>(() => Data.Infer(matrix, new() { StartTree = SampleTrees.Caterpillar(21) }))
                .Message
        );
    }
}
