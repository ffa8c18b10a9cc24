using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Simulation;

namespace Sbix.Tests.Aligning;

public sealed class AlignerTests
{
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(SequenceModel.Gtr, 30, 400, 0.05, 0, Effort.Normal)]
    [InlineData(SequenceModel.Gtr, 30, 400, 0.03, 0.4, Effort.Normal)]
    [InlineData(SequenceModel.Gtr, 8, 12_000, 0.03, 0, Effort.Normal)]
    [InlineData(SequenceModel.Lg, 30, 150, 0.15, 0, Effort.Normal)]
    [InlineData(SequenceModel.Lg, 30, 150, 0.1, 0.4, Effort.Thorough)]
    [InlineData(SequenceModel.Lg, 1200, 60, 0.02, 0, Effort.Quick)]
    public void Most_true_pairs_are_found_on_any_thread_count(
        SequenceModel model,
        int taxa,
        int sites,
        double rate,
        double fragments,
        Effort effort
    )
    {
        var family = new Family(taxa, sites, rate, model, seed: taxa, fragments);
        var options = new ReadOptions { AlignEffort = effort };
        var rows = Align(family.Unaligned, options);
        Assert.Equal(family.Unaligned, Family.Ungapped(rows));
        Assert.InRange(family.PairsFound(rows), 0.9, 1);
        Assert.Equal(rows, Align(family.Unaligned, options, threads: 3));
    }

    [Fact]
    public void Any_rows_come_back_whole_and_without_an_empty_column()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            string letters =
                seed % 3 == 0 ? "ACDEFGHIKLMNPQRSTVWYX*"
                : seed % 3 == 1 ? "ACGUacguNR?"
                : "AAAAAAAT";
            (string Name, string Row)[] given =
            [
                .. Enumerable
                    .Range(0, 2 + random.Next(9))
                    .Select(row =>
                        ($"s{row}", Family.Random(letters, row == 0 ? 30 : random.Next(1 + random.Next(50)), random))
                    ),
            ];
            var rows = Align(given, new ReadOptions { Codons = seed % 6 == 1 });
            Assert.All(given.Zip(Family.Ungapped(rows)), pair =>
                Assert.True(
                    pair.First == pair.Second || warnings.Exists(warning => warning.Contains("reverse-complemented"))
                )
            );
            int step = seed % 6 == 1 ? 3 : 1;
            for (int column = 0; column < rows[0].Row.Length; column += step)
                Assert.Contains(rows, row => row.Row.Substring(column, step).Any(letter => letter != '-'));
            warnings.Clear();
        }
    }

    [Fact]
    public void One_deletion_is_one_gap_and_overhangs_and_copies_cost_nothing()
    {
        var random = new Random(1);
        (string left, string right, string flank) = (
            Family.Random("ACGT", 90, random) + "AC",
            "GT" + Family.Random("ACGT", 90, random),
            Family.Random("ACGT", 700, random)
        );
        string gaps = new('-', flank.Length);
        (string, string)[] expected =
        [
            ("whole", $"{gaps}{left}TTGGCCAA{right}"),
            ("short", $"{gaps}{left}--------{right}".ToLowerInvariant()),
            ("copy", $"{gaps}{left}TTGGCCAA{right}".Replace('T', 'U')),
            ("flanked", $"{flank}{left}TTGGNNAA{right}"),
            ("fragment", $"{gaps}{new string('-', 100)}{right[..40]}{new string('-', 52)}"),
        ];
        Assert.Equal(expected, Align(Family.Ungapped(expected)));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.15)]
    public void The_other_strand_is_turned_and_a_stranger_is_named(double rate)
    {
        var rows = new Family(12, 600, rate, SequenceModel.Gtr, seed: 3).Unaligned;
        rows[4].Row = $"R{rows[4].Row}";
        var given = rows.Select((row, place) => place % 4 == 0 ? (row.Name, Family.OtherStrand(row.Row)) : row)
            .Append(("odd", Family.Random("ACGT", 600, new Random(1))));
        Assert.Equal(rows, Family.Ungapped(Align([.. given]))[..^1]);
        Assert.Collection(
            warnings,
            turned => Assert.EndsWith($"'{rows[0].Name}', '{rows[4].Name}', '{rows[8].Name}'", turned),
            stranger => Assert.Contains("resembles: 'odd';", stranger)
        );
    }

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
        Assert.Equal(expected, Align(Family.Ungapped(expected), new ReadOptions { Codons = true, GeneticCode = 2 }));
        Assert.Contains("'c' at base 52 of 53", Assert.Single(warnings));

        warnings.Clear();
        Align(
            [("a", Start + End), ("b", $"{Start}TGAATAAATAAA{End}"), ("c", Start[1..] + End)],
            new ReadOptions { Codons = true }
        );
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

    private (string Name, string Row)[] Align((string, string)[] rows, ReadOptions? options = null, int threads = 1) =>
        Family.RowsOf(Phylogeny.Align(rows, options, new RunContext { Threads = threads, Warn = warnings.Add }));
}
