using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Tests.Trees;

public class MajorityConsensusTests
{
    [Fact]
    public void It_has_the_majority_splits_with_their_frequencies_and_mean_lengths()
    {
        var random = new SeededRandom(4);
        for (int trial = 0; trial < 200; trial++)
        {
            Tree shape = SampleTrees.Random(3 + random.Next(30), random);
            Tree[] trees =
            [
                .. Enumerable
                    .Range(0, 1 + random.Next(8))
                    .Select(_ => Rooting.AtMidpoint(SampleTrees.Swapped(shape, random.Next(4), random), "tree")),
            ];
            var expected = trees
                .SelectMany(SampleTrees.SplitLengths)
                .GroupBy(split => split.Key, split => split.Value)
                .Where(lengths => 2 * lengths.Count() > trees.Length)
                .ToDictionary(lengths => lengths.Key);

            Tree consensus = Of(trees);

            Assert.Equal(expected.Count, consensus.NodeCount - 1);
            for (int node = 1; node < consensus.NodeCount; node++)
            {
                var lengths = expected[SampleTrees.Side(consensus, node)];
                Assert.Equal(lengths.Average(), consensus.Length(node) ?? double.NaN, 1e-9);
                if (!consensus.IsLeaf(node))
                    Assert.Equal(
                        EdgeSupport.PerCent((double)lengths.Count() / trees.Length).Text,
                        consensus.Label(node)
                    );
            }
        }
    }

    [Fact]
    public void Half_is_no_majority_and_absent_lengths_stay_absent() =>
        Assert.Equal(
            "(a,b,c,(d,e)100);",
            Newick.Write(Of(Newick.Parse("(a,b,(c,(d,e)));"), Newick.Parse("(a,c,(b,(d,e)));")))
        );

    [Fact]
    public void A_deep_caterpillar_is_its_own_consensus()
    {
        Tree tree = SampleTrees.Caterpillar(100_000);
        Assert.Equal(0, TreeComparison.Compare(tree, Of(tree), "consensus").Rf);
    }

    private static Tree Of(params Tree[] trees)
    {
        var consensus = new MajorityConsensus();
        foreach (Tree tree in trees)
            consensus.Add(tree, "tree");
        return consensus.Build();
    }
}
