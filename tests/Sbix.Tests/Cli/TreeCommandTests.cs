namespace Sbix.Tests.Cli;

public sealed class TreeCommandTests : IDisposable
{
    private const string Tree = "(e:0.5,(b:1,a:2):0.25,(c:1,d:1):3);";
    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Root_settles_negative_lengths_aloud_and_passes_over_a_stray_semicolon()
    {
        cli.Input = "(a:1,b:-1,(c:1,d:1):2);\n;\n";
        CliResult settled = cli.Run("root", "-", "--midpoint");
        Assert.Contains("b:0", settled.Succeeds());
        Assert.Contains("negative branch lengths were set to 0", settled.Error);
        Assert.Contains("b:-1", cli.Run("root", "-", "--midpoint", "--keep-negative").Succeeds());
    }

    [Fact]
    public void Compare_gives_a_row_for_each_tree_of_each_file()
    {
        cli.Input = "(a,b,c,d,e);";
        string table = cli.Run(
                "compare",
                cli.Write("true.nwk", Tree),
                cli.Write("two.nwk", $"{Tree}\n((a,e),b,(c,d));"),
                "-"
            )
            .Succeeds();
        Assert.Equal("missed\textra\trf\tnormalized\n0\t0\t0\t0\n1\t1\t2\t0.5\n2\t0\t2\t1\n", table);
    }

    [Fact]
    public void Compare_can_name_the_file_and_the_tree_after_the_other_columns()
    {
        cli.Input = Tree;
        string two = cli.Write("two.nwk", $"{Tree}\n((a,e),b,(c,d));");
        Assert.Equal(
            $"missed\textra\trf\tnormalized\tfile\ttree\n0\t0\t0\t0\t{two}\t1\n1\t1\t2\t0.5\t{two}\t2\n"
                + "0\t0\t0\t0\t-\t1\n",
            cli.Run("compare", cli.Write("true.nwk", Tree), two, "-", "--names").Succeeds()
        );
    }

    [Theory]
    [InlineData("compare")]
    [InlineData("support")]
    public void A_tree_with_other_leaves_is_an_error_that_says_which_tree(string command) =>
        cli.Run(command, cli.Write("true.nwk", Tree), cli.Write("two.nwk", $"{Tree}\n(a,b,c,d,x);"))
            .Fails(1, "two.nwk: tree 2: the leaves differ");

    [Fact]
    public void Support_keeps_order_and_lengths_however_the_replicates_are_filed()
    {
        string tree = cli.Write("tree.nwk", Tree),
            one = cli.Write("one.nwk", $"{Tree}\n((a,e),b,(c,d));"),
            two = cli.Write("two.nwk", Tree);
        Assert.Equal("(e:0.5,(b:1,a:2)66.7:0.25,(c:1,d:1)100:3);\n", cli.Run("support", tree, one, two).Succeeds());
        Assert.Equal(
            cli.Run("support", tree, one, two, "--tbe").Succeeds(),
            cli.Run("support", tree, two, one, "--support", "transfer").Succeeds()
        );
    }

    [Fact]
    public void The_consensus_needs_no_main_tree() =>
        Assert.Equal(
            "(a:2,b:1,(c:1,d:1)66.7:2);\n",
            cli.Run(
                    "support",
                    "--consensus",
                    cli.Write("trees.nwk", "(a:1,b:1,(c:1,d:1):1);(a:1,b:1,(c:1,d:1):3);(a:4,c:1,(b:1,d:1):9);")
                )
                .Succeeds()
        );

    [Theory]
    [InlineData("c, d", "((c:1,d:1)9:1,('x, y':1,b:1)9:1);\n")]
    [InlineData("x, y,b", "((c:1,d:1)9:1,('x, y':1,b:1)9:1);\n")]
    [InlineData("x, y", "('x, y':0.5,(b:1,(c:1,d:1)9:2):0.5);\n")]
    public void Outgroup_names_may_hold_commas(string outgroup, string expected) =>
        Assert.Equal(
            expected,
            cli.Run("root", cli.Write("tree.nwk", "('x, y':1,b:1,(c:1,d:1)9:2);"), "--outgroup", outgroup).Succeeds()
        );

    [Fact]
    public void Root_writes_nothing_if_a_later_tree_lacks_the_outgroup() =>
        cli.Run("root", cli.Write("trees.nwk", $"{Tree}(x,y,z);"), "--outgroup", "a")
            .Fails(1, "tree 2: no taxon is named 'a'");

    [Fact]
    public void A_midpoint_without_lengths_is_warned_of()
    {
        CliResult result = cli.Run(
            "root",
            cli.Write("tree.nwk", "(a,b,(c,d));"),
            "--midpoint",
            "--output-format",
            "nexus"
        );
        Assert.StartsWith("#NEXUS", result.Succeeds());
        Assert.Contains("counting branches", result.Error);
    }

    [Theory]
    [InlineData("root tree.nwk", "--midpoint or --outgroup")]
    [InlineData("root tree.nwk --midpoint --outgroup a", "not both")]
    [InlineData("root tree.nwk --outgroup ,", "taxon names")]
    [InlineData("root tree.nwk --midpoint --output-format svg", "newick, nexus")]
    [InlineData("support tree.nwk", "replicate trees")]
    [InlineData("support tree.nwk more.nwk --tbe --support felsenstein", "contradicts")]
    [InlineData("support tree.nwk --consensus --tbe", "split frequencies")]
    [InlineData("draw tree.nwk -o tree.jpg", ".svg, .png, .pdf or .html")]
    [InlineData("draw tree.nwk -o tree.html --no-names", "--no-names is for figures")]
    [InlineData("draw tree.nwk --strips host", "--strips needs --metadata")]
    [InlineData("infer genes.fasta --metadata hosts.csv", "needs --report")]
    [InlineData("draw tree.nwk --colour-by host", "needs --metadata")]
    public void Bad_usage_is_refused_before_any_file_is_read(string line, string message) =>
        cli.Run(line.Split(' ')).Fails(2, message);

    [Fact]
    public void Draw_chooses_the_format_by_extension()
    {
        string tree = cli.Write("tree.nwk", Tree);
        cli.Run("draw", tree, "-o", cli.PathOf("tree.svg")).Succeeds();
        cli.Run("draw", tree, "-o", cli.PathOf("tree.HTML")).Succeeds();

        Assert.Contains("<svg xmlns", cli.Read("tree.svg"));
        Assert.Equal(cli.Read("tree.svg"), cli.Run("draw", tree).Succeeds());
        Assert.StartsWith("<!doctype html>", cli.Read("tree.HTML"));
    }
}
