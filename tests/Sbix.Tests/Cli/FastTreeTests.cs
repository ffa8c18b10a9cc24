using System.Globalization;
using Sbix.Formats;
using Sbix.Trees;

namespace Sbix.Tests.Cli;

public sealed class FastTreeTests : IDisposable
{
    private const string Five = ">a\nACGTACAA\n>b\nACGTAAAA\n>c\nAGGTCCAA\n>d\nAGGTCAAT\n>e\nTGGTCAAT\n";

    private static readonly string Genes = Repository.PathOf("examples/simulated.fasta");

    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("-nt", "JC+G4")]
    [InlineData("-nt -gtr -nocat", "GTR+F")]
    [InlineData("-nt -lg -cat 6", "JC+G6")]
    [InlineData("-nt -gtr -nocat -gamma", "GTR+F+G4")]
    [InlineData("-nt -gtrrates 1 4 1 1 4 1 -gtrfreq 1 1 1 1 -nocat", "GTR{1,4,1,1,4}+F{0.25,0.25,0.25,0.25}")]
    [InlineData("-gtr -nocat", "JTT")]
    [InlineData("-wag -nocat", "WAG")]
    public void The_flags_name_the_model(string flags, string model)
    {
        string file = cli.Write("five.fasta", Five);
        Tree expected = Newick.Parse(
            cli.Run("infer", file, "--ml-model", model, "--type", flags.Contains("-nt") ? "dna" : "protein").Succeeds()
        );
        Tree tree = TreeOf([.. flags.Split(' '), file]);
        Assert.Equal(0, Data.Missed(expected, tree));
        Assert.Equal(Data.TotalLength(expected), Data.TotalLength(tree), 1e-5);
    }

    [Fact]
    public void Support_runs_from_0_to_1_in_steps_of_a_resampling()
    {
        double[] Support(params string[] flags)
        {
            Tree tree = TreeOf(["-nt", .. flags, cli.Write("five.fasta", Five)]);
            return [.. Enumerable.Range(0, tree.NodeCount).Select(tree.Support).OfType<double>()];
        }
        Assert.Equal(2, Support().Count(value => value is > 0.1 and < 1));
        Assert.All(Support("-boot", "10"), value => Assert.Equal(Math.Round(value, 1), value));
        Assert.NotEqual(Support("-seed", "1"), Support("-seed", "2"));
        Assert.Empty(Support("-nosupport"));
        Assert.Empty(Support("-boot", "0"));
    }

    /// <summary>The names are those that FastTree 2.1.11 gives.</summary>
    [Fact]
    public void Names_follow_its_rules_and_no_sequence_is_refused_or_realigned()
    {
        cli.Input =
            ">a one\nACGTACGTAAGG\n>b:x(y)\nACGTACGTACGG\n>c,d\nACGAACGTACGT\n>d'e\nTCGAACGTACGT\n"
            + ">gaps\n------------\n>f\tq\nTCGAAC1uacg.\n";
        Assert.Equal(
            ["a one", "b:x(y)", "c,d", "d", "f", "gaps"],
            TreeOf("-nt", "-quote").LeafNames().Order(StringComparer.Ordinal)
        );
        CliResult run = cli.Run("fasttree", "-nt");
        Assert.All(["a", "b", "c", "d'e", "f", "gaps"], name => Assert.Matches($"[(,]{name}:", run.Succeeds()));
        Assert.All(["not FastTree", "only gaps", "count as unknown: '1'"], part => Assert.Contains(part, run.Error));

        cli.Input = ">a x\nAC\n>a y\nAG\n";
        cli.Run("fasttree", "-nt").Fails(1, "already used");
        cli.Input = ">a\nACGT\n>b\nACG\n";
        cli.Run("fasttree", "-nt").Fails(1, "sites, but");
    }

    [Theory]
    [InlineData(">a\nAC\n", 1)]
    [InlineData(">a\nAC\n>b\nAG\n>c\n--\n>d\nNN\n>e\n--\n", 5)]
    [InlineData(">a\nAC\n>b\nAC\n>c\nAC\n>d\nAC\n", 4)]
    [InlineData(">a\n--\n>b\n--\n>c\n--\n>d\n--\n", 4)]
    [InlineData(">a\nAC--\n>b\nAG--\n>c\n--AC\n>d\n--AT\n", 4)]
    public void Any_alignment_gives_a_binary_tree_and_a_log_in_any_mode(string fasta, int taxa)
    {
        cli.Input = fasta;
        foreach (
            string mode in (string[])["-gamma", "-fastest", "-slow", "-noml", "-mllen", "-nome -noml", "-nome -mllen"]
        )
        {
            Tree tree = TreeOf(["-nt", "-gtr", "-log", cli.PathOf("log"), .. mode.Split(' ')]);
            Assert.Equal((taxa, Math.Max(2, (2 * taxa) - 2)), (tree.LeafCount, tree.NodeCount));
            Assert.EndsWith("TreeCompleted\n", cli.Read("log"));
        }
    }

    [Theory]
    [InlineData("-gamma")]
    [InlineData("-fastest")]
    [InlineData("-mllen")]
    public void The_log_has_the_fitted_model_under_its_keywords(string mode)
    {
        CliResult run = cli.Run(
            "fasttree",
            "-nt",
            "-gtr",
            mode,
            "-quiet",
            "-log",
            cli.PathOf("log"),
            "-out",
            cli.PathOf("t.nwk"),
            Genes
        );
        Assert.Equal((0, "", ""), (run.ExitCode, run.Output, run.Error));
        double[] Values(string key) =>
            [
                .. cli.Read("log")
                    .Split('\n')
                    .Single(line => line.StartsWith(key, StringComparison.Ordinal))
                    .Split('\t')
                    .Skip(1)
                    .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
            ];
        Assert.Equal((4, 6), (Values("GTRFreq").Length, Values("GTRRates").Length));
        Assert.Equal(1, Values("GTRFreq").Sum(), 1e-3);
        Assert.Equal(1, Values("GTRRates")[^1]);
        Assert.Contains("this is SBiX", cli.Read("log"));
        Assert.Equal(24, Newick.Parse(cli.Read("t.nwk")).LeafCount);
    }

    [Fact]
    public void A_given_tree_is_kept_only_without_both_kinds_of_search()
    {
        cli.Input = Five + ">gaps\n--------\n";
        const string Given = "((a:9,d)x,((b,gaps),(c,e)));";
        int Changes(string flags) =>
            Data.Missed(
                Newick.Parse(Given),
                TreeOf(["-nt", "-intree", cli.Write("in.nwk", Given), .. flags.Split(' ')])
            );
        Assert.Equal((0, 0), (Changes("-nome -mllen"), Changes("-nome -noml")));
        Assert.All(["-nome", "-noml", "-mllen", "-fastest"], flags => Assert.NotEqual(0, Changes(flags)));
        cli.Run("fasttree", "-nt", "-intree", cli.Write("in.nwk", "(a,b,c);")).Fails(1, "lacks taxa");

        cli.Input = Five + ">copy\nACGTACAA\n";
        Tree kept = TreeOf("-nt", "-nome", "-mllen", "-intree", cli.Write("in.nwk", "((a,d),b,(c,e));"));
        Assert.Equal(0, Data.Missed(Newick.Parse("(((a,copy),d),b,(c,e));"), kept));
    }

    [Fact]
    public void Several_alignments_give_a_tree_each()
    {
        cli.Input = "4 4\na AACC\nb AACG\nc TTCC\nd TTCG\n4 4\na AACC\nb TTCG\nc AACG\nd TTCC\n";
        string first = cli.Write("1.nwk", "((a,d),b,c);");
        Tree[] Trees(params string[] flags) =>
            [
                .. cli.Run(["fasttree", "-nt", "-n", "2", .. flags])
                    .Succeeds()
                    .TrimEnd()
                    .Split('\n')
                    .Select(Newick.Parse),
            ];
        Assert.Equal([0, 1], Trees().Select(tree => Data.Missed(Newick.Parse("((a,b),c,d);"), tree)));
        Assert.Equal(
            [0, 0],
            Trees("-intree1", first, "-nome", "-mllen")
                .Select(tree => Data.Missed(Newick.Parse(cli.Read("1.nwk")), tree))
        );
        cli.Run("fasttree", "-nt", "-n", "2", "-intree", first).Fails(1, "1 trees for 2");
        cli.Run("fasttree", "-nt", "-n", "3").Fails(1, "2 of the 3");
        Assert.Contains("the rest are left out", cli.Run("fasttree", "-nt").Error);
    }

    [Fact]
    public void Constraints_hold_unless_they_conflict()
    {
        cli.Input = Five;
        CliResult Run(string columns) => cli.Run("fasttree", "-nt", "-constraints", cli.Write("c.fasta", columns));
        CliResult partial = Run(">a\n1-\n>b\n01\n>c\n10\n>d\n01\n>e\n-0\n");
        Assert.DoesNotContain("violating", partial.Error);
        Tree tree = Newick.Parse(partial.Succeeds());
        Assert.Equal(0, Data.Missed(Newick.Parse("((a,c),b,d);"), Phylogeny.Prune(tree, ["e"], PruneMode.Drop)));
        Assert.Contains("violating constraints: 1 of 2", Run(">a\n11\n>b\n01\n>c\n10\n>d\n00\n").Error);
        Run(">a\n1\n>z\n0\n").Fails(1, "no sequence 'z'");
    }

    /// <summary>FastTree 2.1.11's values.</summary>
    [Theory]
    [InlineData("-nt", 0.088337, 3)]
    [InlineData("-nt -rawdist", 0.083333, 1)]
    public void The_matrix_has_its_distances(string flags, double near, double none)
    {
        cli.Input = ">a\nACGTACGTAAGG\n>b\nACGTACGTACGG\n>c\n------------\n";
        string[] words = cli.Run(["fasttree", "-makematrix", .. flags.Split(' ')])
            .Succeeds()
            .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(["3", "a", "0"], words[..3]);
        Assert.Equal(near, double.Parse(words[3], CultureInfo.InvariantCulture), 1e-6);
        Assert.Equal(none, double.Parse(words[4], CultureInfo.InvariantCulture));
    }

    [Fact]
    public void The_version_is_the_fifth_word_and_other_flags_are_noted_or_refused()
    {
        Assert.All([cli.Run("fasttree").Error, cli.Run("fasttree", "-expert").Error], text =>
            Assert.Equal("2.1.11", text.Split(' ')[4])
        );
        Assert.StartsWith("FastTree 2.1.11 ", cli.Run("fasttree", "-help").Error);
        cli.Input = Five;
        Assert.Contains(
            "No effect here: -spr -pseudo -mlacc",
            cli.Run("fasttree", "-nt", "-spr", "4", "-pseudo", "1.5", "-mlacc", "2").Error
        );
        cli.Run("fasttree", "-nt", "-bogus").Fails(2, "unknown flag '-bogus'");
        cli.Run("fasttree", "-nt", "-boot").Fails(2, "needs a value");
        cli.Run("fasttree", "-nt", "-cat", "x").Fails(2, "-cat takes a whole number");
        string file = cli.Write("five.fasta", Five);
        cli.Run("fasttree", "-nt", "-out", file, file).Fails(2, "would replace an input");
    }

    [Fact]
    public void Installing_replaces_only_its_own_files()
    {
        string folder = cli.PathOf("bin");
        string ending = OperatingSystem.IsWindows() ? ".cmd" : "";
        cli.Run("fasttree", "--install", folder).Succeeds();
        cli.Run("fasttree", "--install", folder).Succeeds();
        File.Delete(cli.PathOf($"bin/FastTreeDbl{ending}"));
        cli.Write($"bin/VeryFastTree{ending}", "another program");
        cli.Run("fasttree", "--install", folder).Fails(1, "is not ours");
        Assert.Equal("another program", cli.Read($"bin/VeryFastTree{ending}"));
        Assert.False(File.Exists(cli.PathOf($"bin/FastTreeDbl{ending}")));
    }

    private Tree TreeOf(params string[] args) => Newick.Parse(cli.Run(["fasttree", .. args]).Succeeds());
}
