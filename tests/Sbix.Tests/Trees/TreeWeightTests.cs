using Sbix.Formats;
using Sbix.Tests.Cli;
using Sbix.Trees;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Trees;

public class TreeWeightTests
{
    private const string Likely = "((a,b),c,d)";
    private const string Unlikely = "((a,c),b,d)";
    private const string Nexus =
        $"#nexus begin trees; tree x = [&W 0.1] {Unlikely}; tree y [&W 0.15] = {Unlikely}; "
        + $"tree z = [&U] [&W 3/4] {Likely};";

    [Theory]
    [InlineData(Nexus)]
    [InlineData($"[&W 0.5] {Unlikely};\n[&w 1.5] {Likely};")]
    [InlineData($"{Unlikely}[0.3333];\n{Likely};")]
    public void Trees_count_by_their_weights(string text)
    {
        Tree[] trees = ReadTrees(FileOf(text));
        foreach (SupportMeasure measure in Enum.GetValues<SupportMeasure>())
            Assert.Equal("((a,b)75,c,d);", Newick.Write(Phylogeny.Support(Newick.Parse(Likely), trees, measure)));
        Tree consensus = Phylogeny.Consensus(trees);
        Assert.Equal(0, Phylogeny.Compare(Newick.Parse(Likely), consensus).Rf);
        Assert.Contains(")75", Newick.Write(consensus));
    }

    [Fact]
    public void Rooting_keeps_the_weights_or_says_that_it_cannot()
    {
        using var cli = new CliRunner { Input = Nexus };
        string rooted = cli.Run("root", "-", "--outgroup", "d", "--output-format", "nexus").Succeeds();
        Assert.Equal([0.1, 0.15, 0.75], ReadTrees(FileOf(rooted)).Select(tree => tree.Weight));
        Assert.Contains("the trees have weights", cli.Run("root", "-", "--outgroup", "d").Error);
    }

    [Fact]
    public void Trees_without_any_weight_are_refused()
    {
        Tree[] trees = ReadTrees(FileOf($"[&W 0] {Likely};"));
        Assert.Throws<InputException>(() => Phylogeny.Consensus(trees));
        Assert.Throws<InputException>(() => Phylogeny.Support(trees[0], trees));
    }
}
