using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Tests.Trees;

public class TreeComparisonTests
{
    [Fact]
    public void Counts_agree_with_plain_sets_of_splits()
    {
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 500; trial++)
        {
            Tree reference = SampleTrees.Random(2 + random.Next(30), random);
            Tree other =
                trial % 3 == 0
                    ? SampleTrees.Random(reference.LeafCount, random)
                    : SampleTrees.Swapped(reference, random.Next(3), random);
            other = Rooting.AtMidpoint(other, "other");
            var (expected, actual) = (SampleTrees.Splits(reference), SampleTrees.Splits(other));

            Assert.Equal(
                new SplitDifference(
                    expected.Except(actual).Count(),
                    actual.Except(expected).Count(),
                    expected.Intersect(actual).Count()
                ),
                TreeComparison.Compare(reference, other, "other")
            );
            Assert.Equal(
                Enumerable
                    .Range(0, reference.NodeCount)
                    .Select(node => !expected.Except(actual).Contains(SampleTrees.Side(reference, node))),
                TreeComparison.SharedEdges(reference, other)
            );
        }
    }

    [Theory]
    [InlineData("((a,b),c,(d,e));", "((a,c),b,(d,e));", 2, 0.5)]
    [InlineData("((a,b),c,(d,e));", "(a,b,c,d,e);", 2, 1)]
    [InlineData("((a,b),(c,d));", "(d,(c,((b,a))));", 0, 0)]
    [InlineData("(a,b,c);", "(c,(a,b));", 0, 0)]
    public void The_distance_is_normalized_by_the_splits_of_both_trees(
        string reference,
        string tree,
        int rf,
        double normalized
    )
    {
        SplitDifference difference = TreeComparison.Compare(Newick.Parse(reference), Newick.Parse(tree), "tree");
        Assert.Equal((rf, normalized), (difference.Rf, difference.Normalized));
    }

    [Theory]
    [InlineData("(a,b,c,x);", "it lacks 'd', and it adds 'x'")]
    [InlineData("(a,b);", "it lacks 'c', 'd';")]
    [InlineData("(a,b,c,d,p,q,r,s,t,u,v);", "it adds 'p', 'q', 'r', 's', 't' and 2 more")]
    public void Different_leaves_are_named(string tree, string message)
    {
        var error = Assert.Throws<InputException>(() =>
            TreeComparison.Compare(Newick.Parse("(a,b,c,d);"), Newick.Parse(tree), "x.nwk")
        );
        Assert.StartsWith("x.nwk: ", error.Message);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void A_deep_caterpillar_keeps_its_splits_when_rerooted()
    {
        Tree tree = SampleTrees.Caterpillar(100_000);
        Assert.Equal(
            new SplitDifference(0, 0, 99_997),
            TreeComparison.Compare(tree, Rooting.AtMidpoint(tree, "tree"), "tree")
        );
    }
}
