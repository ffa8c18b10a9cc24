using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Tests.Cli;
using Sbix.Trees;

namespace Sbix.Tests.Trees;

public class PruningTests
{
    private const string Whole = "((a:1,b:1)90:1,((c:1,d:1)70:1,e:1)80:1,(f:1,g:1)60:1);";

    /// <summary>These are ape 5.7's, but for the support that it leaves on a new root.</summary>
    [Theory]
    [InlineData("a b c d", "((a:1,b:1)90:1,(c:1,d:1)70:2);")]
    [InlineData("c d e", "((c:1,d:1)70:1,e:1);")]
    [InlineData("a c f", "(a:2,c:3,f:2);")]
    [InlineData("a c", "(a:2,c:3);")]
    [InlineData("a", "(a:1);")]
    public void The_kept_taxa_give_apes_tree(string names, string expected) =>
        Assert.Equal(expected, Newick.Write(Phylogeny.Prune(Newick.Parse(Whole), names.Split(' '))));

    [Fact]
    public void Paths_between_the_kept_taxa_keep_their_lengths()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Tree tree = Data.Deep(40, 10, 0.1, SequenceModel.Gtr, seed).Tree;
            var random = new SeededRandom((ulong)seed);
            string[] kept =
            [
                .. random.Permutation(40)[..(2 + random.Next(38))].Select(place => tree.LeafNames()[place]),
            ];
            Tree small = Phylogeny.Prune(tree, tree.LeafNames().Except(kept), PruneMode.Drop);
            Assert.Equal(tree.LeafNames().Intersect(kept), small.LeafNames());
            Assert.DoesNotContain(Enumerable.Range(0, small.NodeCount), node => small.Children(node).Count() == 1);
            foreach (var (first, second) in kept.Zip(kept.Skip(1)))
                Assert.Equal(Between(tree, first, second), Between(small, first, second), 1e-12);
        }
    }

    [Fact]
    public void The_command_takes_lists_and_clades_and_names_what_it_cannot_find()
    {
        using var cli = new CliRunner();
        string tree = cli.Write("t.nwk", "((A_1,'b,2')Inner,(c,d)95,e);");
        Assert.Equal("(A_1,'b,2')Inner;\n", cli.Run("prune", tree, "--clade", "b,2,A_1").Succeeds());
        Assert.Equal(
            "('b,2',(c,d)95);\n",
            cli.Run("prune", tree, "--drop", cli.Write("n", "A 1\r\n\r\ne \r\ne")).Succeeds()
        );
        Assert.Contains("the whole tree", cli.Run("prune", tree, "--clade", "c,e").Error);
        cli.Run("prune", tree, "--keep", cli.Write("n", "c\nx\ny\n")).Fails(1, "no taxon is named 'x', 'y'");
        cli.Run("prune", tree, "--keep", cli.Write("n", "\n")).Fails(1, "no taxon would be left");
        Assert.Equal(
            "((a,b),c);\n(a,b,c);\n",
            cli.Run("prune", cli.Write("two.nwk", "((a,b),c,x);(a,b,c);"), "--drop", cli.Write("n", "x")).Succeeds()
        );
        cli.Run("prune", tree).Fails(2, "one of --keep");
        cli.Run("prune", tree, "--keep", "n", "--clade", "c,d").Fails(2, "one of --keep");
    }

    private static double Between(Tree tree, string first, string second)
    {
        int Leaf(string name) => tree.Leaves().First(leaf => tree.Name(leaf) == name);
        return Data.Path(tree, Leaf(first), Leaf(second)).Sum(node => tree.Length(node)!.Value);
    }
}
