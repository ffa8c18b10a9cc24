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

    [Fact]
    public void Wherever_the_root_goes_each_split_keeps_its_support() =>
        Gen.Select(Gen.Int[5, 40], Gen.ULong, Gen.Int[0, 4]).Sample((taxa, seed, outgroup) =>
        {
            Tree plain = SampleTrees.Random(taxa, new SeededRandom(seed), ragged: false);
            Tree tree = plain.WithSupport(node => EdgeSupport.Parse($"{SampleTrees.Side(plain, node) % 997}"));
            Tree rooted = Phylogeny.Root(tree, RootPlace.Outgroup($"t{outgroup}"));
            return Enumerable.Range(1, rooted.NodeCount - 1)
                .Where(node => SampleTrees.SmallerSide(SampleTrees.Side(rooted, node), taxa) > 1)
                .All(node => rooted.Support(node) == SampleTrees.Side(rooted, node) % 997);
        }, seed: "0000000000aa", iter: 100, threads: 1);
}
