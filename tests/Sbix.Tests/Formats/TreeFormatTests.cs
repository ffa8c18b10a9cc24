using System.Text;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

public class TreeFormatTests
{
    [Theory]
    [InlineData(" ( A_a : 1 ,\n B b:2.5E-7 ) root : 0 ", "(A_a:1,'B b':0.00000025)root:0;")]
    [InlineData("('it''s',\"x,y\",d'Ivoire)[c [nested]];", "('it''s','x,y','d''Ivoire');")]
    [InlineData("((A:0.12\n34,B:-1)95.2/100:1,C:);", "((A:0.1234,B:-1)95.2/100:1,C);")]
    [InlineData("((A,B):1[87],C:1[5]);", "((A,B)87:1,C:1);")]
    [InlineData("((A,B):1[&&NHX:S=x:B=70],C);", "((A,B)70:1,C);")]
    [InlineData("((A,B)[&height_95%_HPD={1,2},posterior=0.9988901220865705]:[&rate=2]1,C);", "((A,B)0.99889:1,C);")]
    [InlineData("((A,B)[&prob=1.00000000e+00,prob(percent)=\"100\"]:1,C);", "((A,B)1:1,C);")]
    [InlineData("(((A)),B);", "(((A)),B);")]
    public void Newick_is_read_as_programs_write_it(string text, string expected) =>
        Assert.Equal(expected, Newick.Write(Newick.Parse(text)));

    [Theory]
    [InlineData("", "holds no tree")]
    [InlineData(">a\nACGT", "starts with '('")]
    [InlineData("((A,B),C;", "1 '(' still open")]
    [InlineData("((A,B),C", "ends inside a tree")]
    [InlineData("(A,B));", "unexpected ');'")]
    [InlineData("(A,\nB,\nA);", "line 3: the name 'A' is already used on line 1")]
    [InlineData("(A,,B);", "no name")]
    [InlineData("(A:0,1,B:0,2);", "decimal comma")]
    [InlineData("(O157:H7,B);", "'H7' is not a branch length")]
    [InlineData("('A,B);", "never closes")]
    [InlineData("#nexus\nbegin trees; translate 1 Homo sapiens, 2 B; tree t=(1,2); end;", "TRANSLATE")]
    public void Faults_are_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ReadTrees(FileOf(text))).Message);

    [Fact]
    public void Nexus_leaves_are_translated_and_inner_labels_are_not()
    {
        Assert.Equal("(A:1,('B b':1,C:1)0.5:2);", Newick.Write(Assert.Single(ReadTrees(FileOf(Samples.Trees[1])))));
        const string Unfinished =
            "#nexus\nbegin taxa; taxlabels A B C; end; begin trees; tree a=((3,2)1,1); utree b = (A,B,C);";
        Assert.Equal(["((C,B)1,A);", "(A,B,C);"], ReadTrees(FileOf(Unfinished)).Select(Newick.Write));
    }

    [Fact]
    public void Only_the_first_of_several_trees_is_taken_with_a_warning()
    {
        List<string> warnings = [];
        Assert.Equal(
            "(A,B);",
            Newick.Write(TreeReader.ReadOne(FileOf("2\n(A,B)\n(B,A)\n"), new RunContext { Warn = warnings.Add }))
        );
        Assert.Contains("more than one tree", Assert.Single(warnings));
    }

    [Fact]
    public void A_deep_caterpillar_needs_no_stack()
    {
        const int Leaves = 100_000;
        var text = new StringBuilder().Append('(', Leaves - 1).Append("t0");
        for (int leaf = 1; leaf < Leaves; leaf++)
            text.Append(",t").Append(leaf).Append(')');
        Tree tree = Newick.Parse(text.Append(';').ToString());
        Assert.Equal(Leaves, tree.LeafCount);
        Assert.Equal(text.ToString(), Newick.Write(tree));
    }
}
