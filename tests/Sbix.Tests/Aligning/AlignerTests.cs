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
            stranger => Assert.Contains("resemblance to the rest: 'odd';", stranger)
        );
    }

    /// <summary>Now and then a random gene resembles the family by chance.</summary>
    [Theory]
    [InlineData(SequenceModel.Gtr, "ACGT")]
    [InlineData(SequenceModel.Lg, "ACDEFGHIKLMNPQRSTVWY")]
    public void Copies_of_another_gene_are_named_though_they_resemble_each_other(SequenceModel model, string letters)
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            string gene = Family.Random(letters, 400, new Random(seed));
            var family = new Family(12, 400, 0.05, model, seed);
            Align([.. family.Unaligned, ("k1", gene), ("k2", gene[1..]), ("k3", gene[..^1])]);
        }
        Assert.InRange(warnings.Count, 9, 10);
        Assert.All(warnings, warning => Assert.Contains("the rest: 'k1', 'k2', 'k3';", warning));
    }

    [Fact]
    public void A_sequence_without_a_known_letter_is_not_called_a_contaminant()
    {
        Align([.. new Family(5, 200, 0.03, SequenceModel.Gtr, seed: 1).Unaligned, ("blank", "NNNN")]);
        Assert.EndsWith("no known letter to align by: 'blank'", Assert.Single(warnings));
    }

    private (string Name, string Row)[] Align((string, string)[] rows, ReadOptions? options = null, int threads = 1) =>
        Family.RowsOf(Phylogeny.Align(rows, options, new RunContext { Threads = threads, Warn = warnings.Add }));
}
