using Sbix.Formats;
using Sbix.Runtime;

namespace Sbix.Tests.Aligning;

public sealed class CodonTests
{
    private readonly List<string> warnings = [];

    [Fact]
    public void Codons_keep_their_frame_and_faults_are_named_with_their_place()
    {
        const string Start = "ATGAAATGGCACTTTGACTGC",
            End = "CCGTATCAGATTCGTGAATGGTTC";
        (string, string)[] expected =
        [
            ("a", $"{Start}GGGAAC{End}TAA"),
            ("b", $"{Start}------{End}---"),
            ("c", $"{Start}TGAAAC{End}TA-"),
        ];
        Assert.Equal(expected, Align(Family.Ungapped(expected), table: 2));
        Assert.Contains("'c' at base 52 of 53", Assert.Single(warnings));

        warnings.Clear();
        Align([("a", Start + End), ("b", $"{Start}TGAATAAATAAA{End}"), ("c", Start[1..] + End)]);
        Assert.Collection(
            warnings,
            stop => Assert.Contains("'b' at codon 8 (base 22)", stop),
            frame => Assert.Contains("'c' from base 3", frame)
        );
    }

    [Theory]
    [InlineData(1, "TGA", '*', "ATA", 'I')]
    [InlineData(2, "TGA", 'W', "AGA", '*')]
    [InlineData(5, "AGG", 'S', "ATA", 'M')]
    [InlineData(11, "GTG", 'V', "TGG", 'W')]
    public void Tables_translate_as_published(int table, string first, char ofFirst, string second, char ofSecond)
    {
        var alphabet = Sbix.Sequences.Alphabet.Protein;
        byte[] protein = new Sbix.Aligning.GeneticCode(table).Translate(
            [.. (first + second).Select(letter => (byte)"ACGT".IndexOf(letter))],
            0
        );
        Assert.Equal([ofFirst, ofSecond], protein.Select(code => alphabet.SymbolOf(code, '*')));
    }

    /// <summary>So short a fragment is often free of stops in a wrong frame too.</summary>
    [Theory]
    [InlineData(60)]
    [InlineData(120)]
    public void Fragments_that_start_in_any_frame_find_their_place(int length)
    {
        var genes = Family.Coding(30, codons: 200, seed: length);
        (string Name, string Row)[] expected =
        [
            .. genes[..10],
            .. genes[10..]
                .Select(
                    (gene, place) =>
                        (
                            gene.Name,
                            gene.Row.Substring(22 * place, length)
                                .PadLeft((22 * place) + length, '-')
                                .PadRight(600, '-')
                        )
                ),
        ];
        AssertFound(expected, Align(Family.Ungapped(expected)));
        Assert.DoesNotContain(warnings, warning => warning.Contains("resemblance"));
    }

    [Fact]
    public void Short_amplicons_take_their_frame_from_those_that_have_only_one()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            (string Name, string Row)[] expected =
            [
                .. Family.Coding(20, codons: 40, seed).Select(gene => (gene.Name, $"-{gene.Row[1..]}")),
            ];
            AssertFound(expected, Align(Family.Ungapped(expected)));
        }
    }

    [Fact]
    public void A_transcript_and_a_pseudogene_get_the_frame_of_their_relatives()
    {
        var genes = Family.Coding(7, codons: 150, seed: 1);
        const string Leader = "CTAACTAACTAAC";
        (string Name, string Row)[] expected =
        [
            .. genes[..5].Select(gene => (gene.Name, new string('-', 15) + gene.Row)),
            ("transcript", $"--{Leader}{genes[5].Row}"),
            ("pseudogene", $"{new string('-', 16)}{genes[6].Row[1..210]}TAG{genes[6].Row[213..]}"),
        ];
        AssertFound(expected, Align(Family.Ungapped(expected)));
        Assert.Contains("'transcript' at codon 2 (base 2)", warnings[0]);
        Assert.Contains("'pseudogene' at codon 71 (base 210)", warnings[0]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(5)]
    public void The_coding_strand_wins_however_many_are_written_backwards(int backwards)
    {
        var genes = Family.Coding(5, codons: 200, seed: backwards);
        var given = genes.Select((gene, place) => place < backwards ? (gene.Name, Family.OtherStrand(gene.Row)) : gene);
        AssertFound(genes, Align([.. given]));
        Assert.EndsWith(
            string.Join(", ", genes[..backwards].Select(gene => $"'{gene.Name}'")),
            Assert.Single(warnings)
        );
    }

    [Fact]
    public void A_fragment_that_only_its_translation_shows_to_be_backwards_is_turned()
    {
        var genes = Family.Coding(4, codons: 200, seed: 1);
        string other = Family.Coding(1, codons: 200, seed: 2)[0].Row;

        // With every third codon changed it shares no long word, and with a stop its frames tell no strand.
        string fragment = string.Concat(
            Enumerable.Range(0, 90).Select(codon => (codon % 3 == 2 ? other : genes[0].Row).Substring(3 * codon, 3))
        );
        fragment = $"{fragment[..132]}TAG{fragment[135..]}";
        AssertFound(
            [.. genes, ("fragment", fragment.PadRight(600, '-'))],
            Align([.. genes, ("fragment", Family.OtherStrand(fragment))])
        );
        Assert.EndsWith("coding strand: 'fragment'", warnings[0]);
    }

    /// <summary>Each base has its true place in a codon, and most lie under the right base of the first row.</summary>
    private static void AssertFound((string Name, string Row)[] expected, (string Name, string Row)[] found)
    {
        Assert.Equal(Family.Ungapped(expected), Family.Ungapped(found));
        Dictionary<int, int> moved = Family.Columns(expected[0].Row).Zip(Family.Columns(found[0].Row)).ToDictionary();
        Assert.All(expected.Zip(found), rows =>
        {
            (int True, int Found)[] bases = [.. Family.Columns(rows.First.Row).Zip(Family.Columns(rows.Second.Row))];
            Assert.All(bases, one => Assert.Equal(one.True % 3, one.Found % 3));
            Assert.InRange(bases.Average(one => moved.GetValueOrDefault(one.True, -1) == one.Found ? 1 : 0), 0.7, 1);
        });
    }

    private (string Name, string Row)[] Align((string, string)[] rows, int table = 1) =>
        Family.RowsOf(
            Phylogeny.Align(
                rows,
                new ReadOptions { Codons = true, GeneticCode = table },
                new RunContext { Warn = warnings.Add }
            )
        );
}
