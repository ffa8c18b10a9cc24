using Sbix.Formats;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

/// <summary>Dots and lower case, which mean different things in formats that look alike.</summary>
public class DotAndCaseTests
{
    private const string Protein = "MKVLEQWHRTYPASDFGNCI";

    [Theory]
    [InlineData("MKVLEQ MKvvVLEH -KVLwEQ", "MKVLEQ MKVLEH ?KVLEQ")]
    [InlineData("MKwwwwVLEQ MK....VLEH -Kh...VLEQ", "MKVLEQ MKVLEH ?KVLEQ")]
    [InlineData($"ww{Protein} {Protein}hh M-yyVLEQWHRTYPASDFGNCI", $"{Protein} {Protein} M?VLEQWHRTYPASDFGNCI")]
    public void Inserts_are_left_out_with_a_warning(string rows, string expected)
    {
        List<string> warnings = [];
        Assert.Equal(expected, Content(One(Fasta(rows), warnings: warnings)));
        Assert.Contains("--format fasta", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("acgtacgt acgtacga")]
    [InlineData("ACgtACGT ACgtACGA")]
    [InlineData("ACgtaCGT ACGTACGA")]
    [InlineData("acgTACGTTGCA ACGTACGTTgca ACGTacgTTGCA")]
    public void Masked_sequences_keep_every_column(string rows)
    {
        List<string> warnings = [];
        Assert.Equal(rows.ToUpperInvariant(), Content(One(Fasta(rows), warnings: warnings)));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Lower_case_that_may_be_either_needs_the_format()
    {
        string text = Fasta("ACGTaCGT ACGTCaGT");
        Assert.Contains("--format fasta or --format a2m", Refusal(text));
        Assert.Equal("ACGTACGT ACGTCAGT", Content(One(text, new() { Format = InputFormat.Fasta })));
        Assert.Equal("ACGTCGT ACGTCGT", Content(One(text, new() { Format = InputFormat.A2m })));
    }

    [Fact]
    public void Secondary_structure_is_no_taxon() =>
        Assert.Equal("a|b: MKVL MKIL", Describe(One(">ss_pred\nCHHC\n>ss_conf\n9879\n>a\nMKVL\n>b\nMKeeIL\n")));

    [Theory]
    [InlineData("ACGTACGTACGT ...TACGT.... ....ACGAA...", "ACGTACGTACGT ???TACGT???? ????ACGAA???")]
    [InlineData("ACGTACGTACGT .T.........A ---------.A.", "ACGTACGTACGT ATGTACGTACGA ?????????CAT")]
    [InlineData("ACGTACGTACGT .T.......... ACGTACGTACGA", "ACGTACGTACGT ATGTACGTACGT ACGTACGTACGA")]
    [InlineData("ACGTACGTACGT AC....GTACGT acg.....acgt", "ACGTACGTACGT AC????GTACGT ACG?????ACGT")]
    public void Dots_are_matches_only_if_no_letter_repeats_the_first_row(string rows, string expected)
    {
        string body = string.Concat(rows.Split(' ').Select((row, taxon) => $"t{taxon} {row}\n"));
        string[] texts =
        [
            Fasta(rows),
            $"3 12\n{body}",
            $"CLUSTAL\n\n{body}",
            $"#nexus begin data; dimensions ntax=3 nchar=12; matrix\n{body};end;",
        ];
        Assert.All(texts, text => Assert.Equal(expected, Content(One(text))));
    }

    [Fact]
    public void Dots_that_may_be_either_need_their_meaning()
    {
        string text = Fasta("ACGT ACGA ....");
        Assert.Contains("--dots gap or --dots match", Refusal(text));
        Assert.Equal("ACGT ACGA ????", Content(One(text, new() { Dots = DotMeaning.Gap })));
        Assert.Equal("ACGT ACGA ACGT", Content(One(text, new() { Dots = DotMeaning.Match })));
    }

    private static string Fasta(string rows) =>
        string.Concat(rows.Split(' ').Select((row, taxon) => $">t{taxon}\n{row}\n"));
}
