using System.Text;
using Sbix.Formats;
using Sbix.Sequences;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

/// <summary>The NEXUS commands that change what a matrix or a tree means.</summary>
public class NexusMeaningTests
{
    private const string Digits = "dimensions ntax=2 nchar=8; matrix a 12345678 b 12345678; end;\n";
    private const string Data = $"#nexus begin data; {Digits}";
    private const string TwoLists =
        "#nexus begin taxa; title Hosts; taxlabels A B C; end; begin taxa; taxlabels x y z; title 'the mites'; end;\n";

    [Theory]
    [InlineData("exset * odd = 1-.\\2;", "2468")]
    [InlineData("exset *ends = 1 7 - 8;", "23456")]
    [InlineData("charset cox-1 = 2-4; charset 'all bad' = COX-1 8; exset * x = all_bad;", "1567")]
    [InlineData("exset * v (vector) = 0011 0001;", "12567")]
    [InlineData("exset * old = 1; exset* new = 2; exset unused = 3; charset broken = 99;", "1345678")]
    [InlineData("exset * none = ; wtset * w = 1: 1-8; typeset * t = unord: all;", "12345678")]
    [InlineData("wtset * w = 2: all; wtset unused = 5: 1;", "12345678")]
    public void The_default_exclusion_set_is_applied(string commands, string left) =>
        Assert.Equal($"{left} {left}", Content(One($"{Data}begin assumptions; {commands} end;")));

    [Fact]
    public void Eliminated_characters_keep_their_numbers() =>
        Assert.Equal(
            "4568 4568",
            Content(One($"#nexus begin data; eliminate 1-3; {Digits} begin assumptions; exset * x = 7; end;"))
        );

    [Theory]
    [InlineData("link characters = one; exset * x = 2-.;")]
    [InlineData("exset * x (characters = 'One') = 2-.;")]
    public void An_exclusion_set_goes_to_the_matrix_that_it_names(string commands)
    {
        string text =
            $"#nexus begin data; title one; {Digits} begin data; title two; "
            + $"{Digits} begin assumptions; {commands} end;";
        Assert.Equal(["1 1", "12345678 12345678"], All(FileOf(text)).Select(Content));
    }

    [Theory]
    [InlineData("exset * x = 7-9;", "line 2: EXSET 'x' names character 9")]
    [InlineData("exset * x = gapped;", "names 'gapped', which is no CHARSET")]
    [InlineData("charset c = c; exset * x = c;", "CHARSET 'c' is defined by itself")]
    [InlineData("exset\u00A0* x = 1;", "no-break space")]
    [InlineData("exset * x = all;", "no character is left")]
    [InlineData("wtset * w = 2: 1-4;", "WTSET 'w' gives the characters unequal weights")]
    [InlineData("wtset * w (vector) = 1 1 1 1 0 1 1 1;", "unequal weights")]
    public void What_cannot_be_applied_is_refused_by_name(string commands, string expected) =>
        Assert.Contains(expected, Refusal($"{Data}begin assumptions; {commands} end;"));

    [Theory]
    [InlineData("mrbayes; exclude 1-3;", "EXCLUDE")]
    [InlineData("paup; delete a;", "DELETE")]
    [InlineData("assumptions; typeset * t = ord: 1-3, unord: 4-8;", "TYPESET 't'")]
    [InlineData("assumptions; options gapmode=newstate;", "GAPMODE")]
    public void Settings_for_other_analyses_get_a_warning(string block, string expected)
    {
        List<string> warnings = [];
        One($"{Data}begin {block} end;", warnings: warnings);
        Assert.Contains(expected, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("symbols=\"01\" equate=\"a=0 A=1\"", "aA01", "0101")]
    [InlineData("datatype=dna equate=\"r=C j={CT}\"", "rRjJ", "CRYY")]
    [InlineData("datatype=dna", "{AG}(c,u){A C G}{ACGT}", "RYV-")]
    [InlineData("datatype=dna equate=\"R=T\"", "{AG}R{A-}{aA}", "-T-A")]
    [InlineData("datatype=protein", "{DN}(IL){AG}M", "BJ-M")]
    [InlineData("datatype=mixed(standard:1, dna:2-.)", "1ANR", "1A--")]
    [InlineData("datatype=mixed (standard: 1 3, dna: 2 - .\\2)", "1N0R", "1-0-")]
    public void Symbols_and_sets_mean_what_the_format_says(string format, string row, string expected)
    {
        var alignment = (Alignment)One(
            $"#nexus begin data; dimensions ntax=2 nchar=4; format {format}; matrix a {row} b {row}; end;"
        );
        Assert.StartsWith(
            $">a\n{expected}\n",
            Encoding.ASCII.GetString(Written(stream => FastaWriter.Write(stream, alignment)))
        );
    }

    [Fact]
    public void A_matrix_takes_the_taxa_that_it_links_to() =>
        Assert.Equal(
            ["A", "B", "C"],
            One(
                $"{TwoLists}begin characters; link taxa=hosts; dimensions nchar=1; format nolabels; matrix A C G; end;"
            ).Names
        );

    [Theory]
    [InlineData($"{TwoLists}begin trees; link taxa = Hosts; tree t = (3,1,b);", "(C,A,B);")]
    [InlineData($"{TwoLists}begin trees; link taxa = the_mites; tree t = (3,1,2);", "(z,x,y);")]
    [InlineData($"{Data}begin trees; tree t = (2,1);", "(b,a);")]
    [InlineData(
        "#nexus begin distances; dimensions ntax=2; matrix p 0 q 1 0; end; begin trees; tree t = (2,1);",
        "(q,p);"
    )]
    [InlineData(
        "#nexus begin data; dimensions ntax=2 nchar=1; matrix a 1.5 b 2.5; end; begin trees; tree t = (a,b);",
        "(a,b);"
    )]
    [InlineData("#nexus begin trees; tree s = ('Mus m',Rattus); tree t = (rattus,Mus_m);", "(Rattus,'Mus m');")]
    [InlineData(
        "#nexus begin taxa; taxlabels a A 'b c'; end; begin trees; translate k B_C; tree t = (A,a,K);",
        "(A,a,'b c');"
    )]
    [InlineData("#nexus begin trees; tree t = (2,1);", "(2,1);")]
    public void A_leaf_is_a_taxon_by_number_or_in_any_spelling(string text, string expected) =>
        Assert.Equal(expected, Newick.Write(ReadTrees(FileOf(text))[^1]));

    [Theory]
    [InlineData($"{TwoLists}begin trees; tree t = (3,1,2);", "add LINK TAXA")]
    [InlineData($"{TwoLists}begin trees; link taxa = ticks;", "no TAXA block above has that TITLE")]
    [InlineData($"{Data}begin trees; tree t = (3,1,2);", "taxon number 3")]
    [InlineData("#nexus begin trees; translate 1 a, 2 b; tree t = (3,1,2);", "taxon number 3")]
    [InlineData("#nexus begin trees; tree t = [&W -1] (a,b);", "the tree's weight")]
    public void A_tree_whose_meaning_is_open_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ReadTrees(FileOf(text))).Message);
}
