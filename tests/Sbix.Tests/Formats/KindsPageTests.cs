using Sbix.Formats;
using Sbix.Tests.Cli;
using Sbix.Trees;

namespace Sbix.Tests.Formats;

/// <summary>The examples of docs/data.md, and what the page promises for every kind.</summary>
public sealed class KindsPageTests : IDisposable
{
    private static readonly Tree Truth = Newick.Parse("(((A,B),C),((D,E),F));");
    private static readonly string[] Commands =
    [
        .. File.ReadLines(Repository.PathOf("docs/data.md"))
            .Where(line => line.StartsWith("sbix infer ", StringComparison.Ordinal)),
    ];

    private readonly CliRunner cli = new();

    public static TheoryData<string> Examples() => [.. Commands.Where(command => !command.Contains("--each"))];

    public void Dispose() => cli.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_gives_its_true_tree_without_a_warning(string command)
    {
        CliResult result = cli.Run(Arguments(command));
        Assert.Equal(0, Data.Missed(Truth, Newick.Parse(result.Succeeds())));
        Assert.DoesNotContain("warning", result.Error);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_kind_has_support_a_page_and_additions_on_any_thread_count(string command)
    {
        string[] input = [.. Arguments(command).Skip(1).TakeWhile(word => word is not ("--bootstrap" or "--report"))];
        string Supported(string threads) =>
            cli.Run(["infer", .. input, "--bootstrap", "30", "--threads", threads, "--report", cli.PathOf("page.html")])
                .Succeeds();
        Assert.Equal(Supported("1"), Supported("3"));
        Tree tree = Newick.Parse(Supported("2"));
        Assert.InRange(Enumerable.Range(0, tree.NodeCount).Max(tree.Support)!.Value, 70, 100);
        Assert.Contains("30 replicates", cli.Read("page.html"));

        string added = cli.Run(["add", cli.Write("old.nwk", "((A,C),(D,F));"), .. input]).Succeeds();
        Assert.Equal(0, Data.Missed(Truth, Newick.Parse(added)));
    }

    [Fact]
    public void Each_file_gets_the_tree_that_it_gives_alone()
    {
        Assert.Empty(cli.Run(Arguments(Commands.Single(command => command.Contains("--each")))).Succeeds());
        foreach (string gene in (string[])["gene1", "gene2", "gene3"])
            Assert.Equal(
                cli.Run("infer", Repository.PathOf($"examples/kinds/genes/{gene}.fasta")).Succeeds(),
                cli.Read($"trees/{gene}.nwk")
            );
    }

    [Fact]
    public void A_bad_file_among_many_is_reported_and_stops_nothing()
    {
        string bad = cli.Write("bad.fasta", ">a\nAC-T\n>b\nAC\n"),
            good = Repository.PathOf("examples/kinds/calls.vcf");
        CliResult result = cli.Run("infer", "--each", bad, cli.PathOf("absent.fa"), good, "-o", cli.PathOf("out"));
        result.Fails(1, "2 of the 3 files gave no tree");
        Assert.Contains("bad.fasta: line 3", result.Error);
        Assert.Equal(["calls.nwk"], Directory.GetFiles(cli.PathOf("out")).Select(Path.GetFileName));

        cli.Run("infer", "--each", good).Fails(2, "-o FOLDER");
        cli.Run("infer", "--each", good, cli.Write("calls.fa", ""), "-o", cli.Folder)
            .Fails(2, "would both go to 'calls.nwk'");
        cli.Run("infer", "--each", cli.PathOf("out/calls.nwk"), "-o", cli.PathOf("out"))
            .Fails(2, "would replace an input");
    }

    private string[] Arguments(string command) =>
        [
            .. command
                .Split(' ')
                .Skip(1)
                .Select(word =>
                    word.StartsWith("examples/", StringComparison.Ordinal) ? Repository.PathOf(word)
                    : word is "trees" or "alleles.html" ? cli.PathOf(word)
                    : word
                ),
        ];
}
