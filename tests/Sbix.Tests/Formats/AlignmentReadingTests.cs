using Sbix.Formats;
using Sbix.Sequences;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

public class AlignmentReadingTests
{
    public static TheoryData<string> Layouts => [.. Samples.Alignments.Keys];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_layout_gives_the_same_alignment_with_every_line_end(string layout)
    {
        var (names, text) = Samples.Alignments[layout];
        foreach (string lineEnd in (string[])["\n", "\r\n", "\r"])
            Assert.Equal($"{names}: {Samples.Sequences}", Describe(One(text.ReplaceLineEndings(lineEnd))));
    }

    [Theory]
    [InlineData("NNNNNNNNNNNNNNNNNNA-", "NNNNNNNNNNN-------AC", "Dna", "??????????????????A? ??????????????????AC")]
    [InlineData("MKVLE*", "mkXBZQ", "Protein", "MKVLE? MK???Q")]
    [InlineData("0101?", "11-00", "Binary", "0101? 11?00")]
    [InlineData("0000", "0000", "Binary", "0000 0000")]
    [InlineData("012N", "221?", "Multistate", "012? 221?")]
    [InlineData("019A", "21b3", "Multistate", "019A 21B3")]
    public void The_kind_of_data_is_recognised(string first, string second, string type, string expected)
    {
        var alignment = (Alignment)One($">a\n{first}\n>b\n{second}\n");
        Assert.Equal((type, expected), (alignment.Alphabet.Type.ToString(), Content(alignment)));
    }

    [Fact]
    public void The_kind_of_data_can_be_given() =>
        Assert.Equal("ACNT ACGT", Content(One(">a\nACNT\n>b\nACGT\n", new() { DataType = DataType.Protein })));

    [Theory]
    [InlineData("datatype=standard symbols=\"0 1 2\"", "a 0{01}2(1 2)\nb (1,1)21?", "0?2? 121?")]
    [InlineData("symbols=\"+-\" gap=.", "a +-+.\nb --+?", "010? 110?")]
    [InlineData("respectcase symbols=\"aA\"", "a aAaA\nb AAa?", "0101 110?")]
    [InlineData("datatype=mixed(DNA:1-2, Standard:3-4)", "a AN01\nb uC1?", "A?01 TC1?")]
    [InlineData("datatype=restriction interleave=no", "a 0 1 1 0\nb 1 1\n0 0", "0110 1100")]
    public void Nexus_formats_define_the_symbols(string format, string matrix, string expected) =>
        Assert.Equal(
            expected,
            Content(One($"#nexus\nbegin data; dimensions ntax=2 nchar=4; format {format}; matrix\n{matrix}\n;end;"))
        );

    [Theory]
    [InlineData("2 2\na AC\nb AG\n2 2\nc TT\nd TG\n")]
    [InlineData("# STOCKHOLM 1.0\na AC\nb AG\n//\n# STOCKHOLM 1.0\nc TT\nd TG\n//\n")]
    [InlineData(
        "#nexus begin data; dimensions ntax=2 nchar=2; matrix a AC b AG; end; begin trees; tree t=(a,b); end;\n"
            + "begin data; dimensions ntax=2 nchar=2; matrix c TT d TG; end;"
    )]
    public void Several_alignments_are_read_in_turn(string text) =>
        Assert.Equal(["a|b: AC AG", "c|d: TT TG"], All(FileOf(text)).Select(Describe));

    [Theory]
    [InlineData(">a\nACGT\n", "only the taxon 'a'")]
    [InlineData(">a\n>b\n", "sequences are empty")]
    [InlineData(">a\nACG\n>b\nAC-T\n>c\nACGT\n", "line 1: 'a' has 3 sites, but 'b' has 4")]
    [InlineData(">a\nACGT\n>a\nACGT\n", "line 3: the name 'a' is already used on line 1")]
    [InlineData(">a\nACGT\n>\nACGT\n", "line 3: a taxon has no name")]
    [InlineData(
        ">a\nACGTACGTACGTACGTACGT\n>b\nACGTAEGTACGTACGTACGT\n",
        "line 3: 'b' has 'E' at site 6, which is not a DNA symbol"
    )]
    [InlineData(">a\nACGTACGTACGTACGTACGT\n>b\nACGTACGTACGTACGTAC1T\n", "'1' at site 19")]
    [InlineData("@read1\nACGT\n+\nIIII\n", "FASTQ")]
    [InlineData("2 4\na ACGT\nb ACG\n", "line 3: 'b' has 3 sites, but the header says 4")]
    [InlineData("3 4\na ACGT\nb ACGT\n", "ends after 2 of 3 sequences")]
    [InlineData("2 4\na ACGT\nb ACGT\nc ACGT\n", "line 4: 'c' follows the 2 taxa")]
    [InlineData("3 8\na ACGT\nb ACGT\nc ACGT\n\nACGT\nACG\nACGT\n", "line 7: 'b' has 7 sites")]
    [InlineData("99999999 999999999\na ACGT\n", "GB of memory")]
    [InlineData("2 99999999999999999999999\na ACGT\n", "limit of 1,000,000,000")]
    [InlineData("CLUSTAL\n\na AC\nb AC\nb AC\n", "line 5: the name 'b' is already used")]
    [InlineData("CLUSTAL\n\na AC\nb AC\n\na AC\n", "'b' has 2 sites, but 'a' has 4")]
    [InlineData("# STOCKHOLM 1.0\na AC\nb AC\n", "does not end in '//'")]
    [InlineData(
        "#nexus\nbegin data; dimensions ntax=2 nchar=4; matrix\nalpha ACG\nbeta ACGT\n;",
        "line 3: 'alpha' has 3 states, but DIMENSIONS says 4"
    )]
    [InlineData(
        "#nexus\nbegin data; dimensions ntax=2 nchar=2; matrix\na AC\nb AC\nc AC;",
        "line 5: 'c' follows the 2 taxa"
    )]
    [InlineData("#nexus\nbegin data; dimensions ntax=1000000000 nchar=2; matrix a AC;", "NTAX is past the limit")]
    [InlineData(
        "#nexus\nbegin data; dimensions ntax=2 nchar=1; format datatype=continuous; matrix a 1.5 b 2.5;",
        "'continuous' cannot be read"
    )]
    [InlineData(
        "#nexus\nbegin data; taxlabels; dimensions nchar=2; format interleave; matrix a AC;",
        "does not say NTAX"
    )]
    [InlineData("#nexus\n[never closed\n", "line 2: a comment opens")]
    [InlineData("#nexus\nbegin taxa; taxlabels a b; end;", "holds no alignment")]
    [InlineData("#mega\n!Format NSeqs=3;\n#a AC\n#b AC\n", "NSeqs=3, but there are 2")]
    public void Faults_are_refused_with_their_place(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));

    [Fact]
    public void Vector_and_scalar_encoding_agree_on_every_byte()
    {
        foreach (SymbolCodes codes in (SymbolCodes[])[SymbolCodes.Dna(), SymbolCodes.Protein(), new(Alphabet.Binary)])
        {
            for (int symbol = 0; symbol < 256; symbol++)
            {
                byte[] one = [(byte)symbol],
                    many = [.. Enumerable.Repeat((byte)symbol, 32)];
                Assert.Equal(codes.Encode(one), codes.Encode(many));
                Assert.All(many, code => Assert.Equal(one[0], code));
            }
        }
    }

    [Fact]
    public void A_strict_name_with_a_blank_may_come_late_in_a_large_file()
    {
        string sequence = new('A', 4000);
        string text =
            "400 4000\n"
            + string.Concat(Enumerable.Range(0, 399).Select(taxon => $"t{taxon, -9}{sequence}\n"))
            + $"Homo sapie{sequence}\n";
        Assert.Equal("Homo sapie", One(text).Names[^1]);
    }
}
