using CsCheck;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Tests.Trees;

public class EdgeSupportTests
{
    [Fact]
    public void Numbers_are_support_and_anything_else_is_a_name()
    {
        Tree tree = Newick.Parse("((a,b)0.950,(c,d)Mammalia[80],(e,7)81.5/99);");
        int[] clades = [.. tree.Children(0)];
        Assert.Equal([0.95, 80, 99], clades.Select(tree.Support));
        Assert.Equal([null, "Mammalia", null], clades.Select(tree.Name));
        Assert.Equal("((a,b)0.950,(c,d)Mammalia,(e,7)81.5/99);", Newick.Write(tree));
    }

    [Theory]
    [InlineData("95/NA", "95/NA")]
    [InlineData("99%", "99%")]
    [InlineData("*", "*")]
    [InlineData("-/<50", "-/<50")]
    [InlineData("'[q1=0.9;q2=0.1]'", "'[q1=0.9;q2=0.1]'")]
    [InlineData("[&label=\"80/95\"]", "80/95")]
    public void Support_in_any_spelling_moves_with_its_branch(string label, string written) =>
        Assert.Equal(
            $"(a,(b,(c,d){written}));",
            Newick.Write(Phylogeny.Root(Newick.Parse($"((a,b){label},c,d);"), RootPlace.Outgroup("a")))
        );

    [Theory]
    [InlineData("(((a,b)P,c)Q,(d,e)R)Top;", "d,e", "((d,e)R,((a,b)P,c)Q)Top;", null)]
    [InlineData("(((a,b)P,c)Q,(d,e)R)Top;", "d", "(d,(e,((a,b)P,c)Q)R)Top;", "below 'R';")]
    [InlineData("((a,b)[&label=\"Mice, rats\"],c,d);", "d", "(d,((a,b)'Mice, rats',c));", null)]
    [InlineData("(((a,b)Node3/70,c)Node2/90,d,e);", "a", "(a,(b,(c,(d,e)90)Node2/70)Node3);", "'Node3'")]
    public void Names_stay_on_their_nodes(string tree, string outgroup, string expected, string? warning)
    {
        List<string> warnings = [];
        Tree rooted = Phylogeny.Root(
            Newick.Parse(tree),
            RootPlace.Outgroup(outgroup.Split(',')),
            new RunContext { Warn = warnings.Add }
        );
        Assert.Equal(expected, Newick.Write(rooted));
        Assert.Equal(warning is null ? [] : [true], warnings.Select(message => message.Contains(warning ?? "")));
    }

    [Fact]
    public void Wherever_the_root_goes_each_split_keeps_its_support() =>
        Gen.Select(Gen.Int[5, 40], Gen.ULong, Gen.Int[0, 4])
            .Sample(
                (taxa, seed, outgroup) =>
                {
                    Tree plain = SampleTrees.Random(taxa, new SeededRandom(seed), ragged: false);
                    Tree tree = plain.WithSupport(node => EdgeSupport.Parse($"{SampleTrees.Side(plain, node) % 997}"));
                    Tree rooted = Phylogeny.Root(tree, RootPlace.Outgroup($"t{outgroup}"));
                    return Enumerable
                        .Range(1, rooted.NodeCount - 1)
                        .Where(node => SampleTrees.SmallerSide(SampleTrees.Side(rooted, node), taxa) > 1)
                        .All(node => rooted.Support(node) == SampleTrees.Side(rooted, node) % 997);
                },
                seed: "0000000000aa",
                iter: 100,
                threads: 1
            );
}
