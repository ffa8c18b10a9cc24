using Sbix.Formats;
using Sbix.Tests.Cli;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

/// <summary>Files with the habits of particular programs.</summary>
public class ProgramOutputTests
{
    private const string MsfNames =
        " x.msf MSF: 6 Type: N Check: 1 ..\n\n Name: a oo Len: 6 Check: 1\n Name: 2 Len: 5 Check: 1\n//\n";
    private const string MsfBlocks = "\n   1    4\na AC GT\n2 A. GA\n\n  5\na TT\n2 T\n";

    [Theory]
    [InlineData("Kalign (2.0) alignment in ClustalW format\n\na ACGTTT\n2 A-GAT-\n")]
    [InlineData(">DL;a\nfirst one\nACG\nTTT*\nC;a note\n\n>DL;2\n\nA-GAT/\n*\n")]
    [InlineData($"!!NA_MULTIPLE_ALIGNMENT 1.0\n{MsfNames}{MsfBlocks}")]
    [InlineData($"PileUp\n\nof: two, three, four\n{MsfNames}{MsfBlocks}")]
    [InlineData($"{MsfNames}{MsfBlocks}")]
    [InlineData("2 6\na ACGTTT\n2 A-GAT-\n2\n(a,2);\n(2,\na)[0.5];\n")]
    [InlineData("2 6\na ACGTTT\n2 A-GAT-\n\n2 1\n(1,2);\n")]
    [InlineData("2 6\na ACGTTT\n2 A-GAT-\n(a,2);\n")]
    public void Each_gives_the_same_alignment(string text) => Assert.Equal("a|2: ACGTTT A?GAT?", Describe(One(text)));

    [Fact]
    public void Data_sets_may_follow_trees() =>
        Assert.Equal(
            ["a|b: AC AG", "c|d: 0.5"],
            All(FileOf("2 2\na AC\nb AG\n1\n(a,b);\n2\nc 0 0.5\nd 0.5 0\n(c,d);")).Select(Describe)
        );

    [Fact]
    public void A_fasta_name_may_start_like_pir() =>
        Assert.Equal("P1;a|P1;b: MKLE MKLQ", Describe(One(">P1;a\nMK\nLE\n>P1;b\nMK\nLQ\n")));

    [Theory]
    [InlineData(">P1;a\n\nMKLE*\n>P1;b\n\nMKLQ\n", "line 6: the sequence of 'b' does not end in '*'")]
    [InlineData($"{MsfNames}a ACGT\n2 ACGT\n", "line 3: 'a' has 4 sites, but its Len is 6")]
    [InlineData($"{MsfNames}a ACGT\nb ACGT\n", "line 7: 'b' is not among the names")]
    [InlineData("2 2\na AC\nb AG\n(c) AT\n", "'(c)' follows the 2 taxa")]
    [InlineData("ID,Form_ID,Form,Set\n1,a-1,,7\n2,a-2,,8\n3,b-1,,7\n", "its column 'Form' starts empty")]
    public void Faults_are_refused_with_their_place(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));

    [Fact]
    public void A_long_table_whose_names_never_meet_is_no_list_of_pairs() =>
        Assert.Contains(
            "no name of its first column is in its second",
            Refusal(string.Concat(Enumerable.Range(0, 2000).Select(row => $"id{row},form{row},{row}\n")))
        );

    [Fact]
    public void Skani_marks_a_missing_distance_with_100()
    {
        const string Triangle = "3\na\nb\t1.25\nc\t100.00\t12.50\n";
        List<string> warnings = [];
        Assert.Equal("1.25 NaN 12.5", Content(One(Triangle, warnings: warnings)));
        Assert.Contains("100 is read as skani's mark", Assert.Single(warnings));
        Assert.Equal("1.25 100 12.5", Content(One(Triangle, new() { Values = MatrixValues.Distance })));
        Assert.Equal("1 100 12", Content(One("3\na\nb\t1\nc\t100\t12\n")));
        Assert.Equal("1.5 100 60", Content(One("3\na\nb\t1.5\nc\t100\t60\n")));
    }

    [Fact]
    public void Kimuras_protein_distance_follows_its_formula()
    {
        using var cli = new CliRunner { Input = ">a\nMKVLEQWH\n>b\nMKVLEQFP\n>c\nMKVL---P\n" };
        string pairs = cli.Run("dist", "-", "--model", "kimura", "--output-format", "pairs").Succeeds();

        // -ln(1 - p - p²/5) for p = 2/8 and 1/5.
        Assert.Equal("0.30449 0.23319 0", Content(One(pairs)));
        cli.Run("dist", "-", "--model", "kimura", "--gamma", "1").Fails(2, "has no gamma rates");
    }

    [Theory]
    [InlineData("ACG-", "standard input: complete deletion leaves 3 of 4 columns\n")]
    [InlineData("A---", "warning: standard input: complete deletion leaves 1 of 4 columns; ")]
    public void Complete_deletion_says_what_is_left(string row, string expected)
    {
        using var cli = new CliRunner { Input = $">a\nACGT\n>b\n{row}\n" };
        Assert.Contains(expected, cli.Run("dist", "-", "--deletion", "complete").Error);
    }
}
