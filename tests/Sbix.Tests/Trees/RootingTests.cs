using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Tests.Trees;

public class RootingTests
{
    [Fact]
    public void The_midpoint_is_equally_far_from_the_deepest_leaf_on_each_side()
    {
        var random = new SeededRandom(5);
        for (int trial = 0; trial < 300; trial++)
        {
            Tree tree = LabelledBySplit(SampleTrees.Random(2 + random.Next(30), random));

            Tree rooted = Rooting.AtMidpoint(tree, "tree");

            AssertSameEdges(tree, rooted);
            double[] reach =
            [
                .. rooted
                    .Children(0)
                    .Select(top =>
                        Enumerable.Range(top, rooted.SubtreeEnd(top) - top).Max(node => SampleTrees.Depth(rooted, node))
                    ),
            ];
            Assert.Equal(2, reach.Length);
            Assert.Equal(reach[0], reach[1], 1e-9);
        }
    }

    [Fact]
    public void Either_side_of_any_edge_can_be_the_outgroup()
    {
        var random = new SeededRandom(6);
        var context = new RunContext { Warn = Assert.Fail };
        for (int trial = 0; trial < 300; trial++)
        {
            Tree tree = LabelledBySplit(SampleTrees.Random(2 + random.Next(30), random));
            ulong[] sides = [.. SampleTrees.SplitLengths(tree).Keys];
            ulong side = sides[random.Next(sides.Length)];
            string[] outgroup =
            [
                .. Enumerable
                    .Range(0, tree.LeafCount)
                    .Where(taxon => (int)((side >> taxon) & 1) == trial % 2)
                    .Select(taxon => $"t{taxon}"),
            ];

            Tree rooted = Rooting.AtOutgroup(tree, outgroup, "tree", context);

            AssertSameEdges(tree, rooted);
            Assert.Equal([side, side], rooted.Children(0).Select(top => SampleTrees.Side(rooted, top)));
        }
    }

    [Theory]
    [InlineData("(a:1);", "(a:1);")]
    [InlineData("(a:1,b:3);", "(a:2,b:2);")]
    [InlineData("(a,b);", "(a,b);")]
    [InlineData("(a:2,b:2,c:1);", "(a:2,(b:2,c:1):0);")]
    [InlineData("(a:9,b:-1,c:1);", "(a:5,(b:-1,c:1):4);")]
    [InlineData("(a,b,(c,(d,(e,f)1)2)3);", "((d,(e,f)1)2,(c,(a,b)3)2);")]
    [InlineData("(a:0,b:0,(c:0,d:0)9:0);", "((c:0,d:0)9:0,(a:0,b:0)9:0);")]
    [InlineData("((a:1,b:1):1,(c:1,d:9)80:1);", "(d:6,(c:1,(a:1,b:1)80:2):3);")]
    public void The_midpoint_of_special_trees(string tree, string expected) =>
        Assert.Equal(expected, Newick.Write(Rooting.AtMidpoint(Newick.Parse(tree), "tree")));

    [Fact]
    public void A_tree_with_only_some_lengths_has_no_midpoint() =>
        Assert.Contains(
            "the branch to 'b' has no length",
            Assert.Throws<InputException>(() => Rooting.AtMidpoint(Newick.Parse("(a:1,b,c:2);"), "tree")).Message
        );

    [Theory]
    [InlineData("(a:1,b:1,c:1,d:1,e:1);", "a,c", "((a:1,c:1):0,(b:1,d:1,e:1):0);")]
    [InlineData("(a,b,(c,d,e,f)90);", "a,b,c", "((d,e,f),(c,(a,b)90));")]
    public void An_outgroup_may_take_part_of_a_polytomy(string tree, string outgroup, string expected) =>
        Assert.Equal(
            expected,
            Newick.Write(
                Rooting.AtOutgroup(
                    Newick.Parse(tree),
                    outgroup.Split(','),
                    "tree",
                    new RunContext { Warn = Assert.Fail }
                )
            )
        );

    [Fact]
    public void An_outgroup_that_is_no_clade_gets_the_best_edge_and_a_warning()
    {
        var warnings = new List<string>();
        Tree rooted = Rooting.AtOutgroup(
            Newick.Parse("((a,b),c,((d,e),(f,g)));"),
            ["a", "b", "g"],
            "tree",
            new RunContext { Warn = warnings.Add }
        );

        Assert.Equal("((a,b),(c,((d,e),(f,g))));", Newick.Write(rooted));
        Assert.Contains("'g' on the wrong side", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("a,x", "no taxon is named 'x'")]
    [InlineData("a,b,c", "leave at least one out")]
    public void An_unusable_outgroup_is_refused(string outgroup, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    Rooting.AtOutgroup(Newick.Parse("(a,b,c);"), outgroup.Split(','), "tree", RunContext.Silent)
                )
                .Message
        );

    private static Tree LabelledBySplit(Tree tree) =>
        tree.WithSupport(node => EdgeSupport.Parse(SplitLabel(tree, node)));

    private static string? SplitLabel(Tree tree, int node) =>
        SampleTrees.SmallerSide(SampleTrees.Side(tree, node), tree.LeafCount) > 1
            ? $"{SampleTrees.Side(tree, node)}"
            : null;

    private static void AssertSameEdges(Tree tree, Tree rooted)
    {
        var (expected, actual) = (SampleTrees.SplitLengths(tree), SampleTrees.SplitLengths(rooted));
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.All(expected, split => Assert.Equal(split.Value, actual[split.Key], 1e-9));
        Assert.All(Enumerable.Range(0, rooted.NodeCount).Except(rooted.Leaves()), node =>
            Assert.Equal(SplitLabel(rooted, node), rooted.Label(node))
        );
    }
}
