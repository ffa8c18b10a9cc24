using Sbix.Tests.Cli;

namespace Sbix.Tests.Formats;

/// <summary>
/// A valid file of each format has a column, a row or a comment added, moved or blanked. Its distances then stay the
/// same, or a message tells of the change.
/// </summary>
public sealed class TableVariationTests : IDisposable
{
    private const int Taxa = 6;
    private const int Units = 12;

    private static readonly string[] Names = ["ann", "bob", "cat", "dan", "eve", "fay"];

    private static readonly string[] Comments =
    [
        "# a multiple sequence alignment, from MSF: Type: N",
        "# made on 3 March, by hand, twice",
        "#NEXUS was the source",
        "# STOCKHOLM was the source",
    ];

    private readonly CliRunner cli = new();

    public static TheoryData<string> Headed =>
        ["alleles", "characters", "rtab", "roary", "words", "matrix", "pairs", "snippy", "raw"];

    public static TheoryData<string> Headless => ["mlst", "ped", "tped", "vcf"];

    public void Dispose() => cli.Dispose();

    [Theory]
    [MemberData(nameof(Headed))]
    [MemberData(nameof(Headless))]
    public void An_added_column_of_notes_changes_nothing_or_is_named(string format)
    {
        Check(format, (rows, random) =>
        {
            var (heading, cell) = random.Next(3) switch
            {
                0 => ("Remarks", (Func<int, string>)(row => row % 2 == 0 ? "seen again in May" : "")),
                1 => ("Shelf", row => $"the third of {row} shelves"),
                _ => ("", _ => ""),
            };
            int column = random.Next(rows[0].Count + 1);
            foreach (var (index, row) in rows.Index())
                row.Insert(column, index == 0 && format is not ("mlst" or "ped" or "tped") ? heading : cell(index));
            return heading;
        });
    }

    [Theory]
    [MemberData(nameof(Headed))]
    public void So_does_a_moved_column(string format)
    {
        Check(format, (rows, random) =>
        {
            int from = random.Next(2) == 0 ? 0 : random.Next(rows[0].Count);
            int to = random.Next(rows[0].Count);
            string heading = rows[0][from];
            foreach (List<string> row in rows)
            {
                string cell = row[from];
                row.RemoveAt(from);
                row.Insert(to, cell);
            }
            return heading;
        });
    }

    [Theory]
    [MemberData(nameof(Headed))]
    [MemberData(nameof(Headless))]
    public void So_do_a_moved_row_a_blank_one_and_a_comment(string format)
    {
        Check(format, (rows, random) =>
        {
            int Place() => 1 + random.Next(rows.Count - 1);
            List<string> moved = rows[Place()];
            rows.Remove(moved);
            rows.Insert(Place(), moved);
            rows.Insert(random.Next(rows.Count), [.. rows[0].Select(_ => "")]);
            rows.Insert(random.Next(2) == 0 ? 0 : Place(), [Comments[random.Next(Comments.Length)]]);
            return "line";
        });
    }

    [Theory]
    [InlineData("alleles", 4)]
    [InlineData("characters", 4)]
    [InlineData("snippy", 1)]
    [InlineData("words", 0)]
    [InlineData("roary", 2)]
    [InlineData("raw", 5)]
    public void A_blanked_column_is_like_none(string format, int column)
    {
        List<List<string>> rows = Sample(format, new Random(1));
        rows[1..].ForEach(row => row[column] = "");
        CliResult blanked = Run(format, rows);
        if (format is "alleles" or "characters")
            rows.ForEach(row => row.RemoveAt(column));
        else
            rows = Sample(format, new Random(1));
        Assert.True(blanked.ExitCode == 1 || Pairs(blanked).SequenceEqual(Pairs(Run(format, rows))), blanked.Error);
    }

    [Fact]
    public void No_opening_comment_changes_the_format_of_an_alignment()
    {
        foreach (string text in (string[])[">a\nACGT\n>b\nACGA\n>c\nTCGA\n", "3 4\na ACGT\nb ACGA\nc TCGA\n"])
        {
            string[] openings =
            [
                .. Comments,
                "; a; b",
                "CLUSTAL W was used",
                "A multiple sequence alignment",
                "#mega 7",
                "##fileformat=VCFv4 before",
            ];
            Assert.All(openings, opening =>
                Assert.Equal(Reading.Describe(Reading.One(text)), Reading.Describe(Reading.One($"{opening}\n{text}")))
            );
        }
    }

    private static List<List<string>> Sample(string format, Random random)
    {
        int[,] values = new int[Taxa, Units];
        for (int cell = 0; cell < values.Length; cell++)
            values[cell / Units, cell % Units] = random.Next(3);
        IEnumerable<int> taxa = Enumerable.Range(0, Taxa);
        IEnumerable<int> units = Enumerable.Range(0, Units);
        IEnumerable<string> OfTaxon(int taxon, params string[] cells) =>
            units.Select(unit => cells[values[taxon, unit]].Replace("@", $"l{unit}"));
        IEnumerable<string> OfUnit(int unit, params string[] cells) => taxa.Select(taxon => cells[values[taxon, unit]]);
        List<List<string>> ByTaxon(string[]? header, Func<int, List<string>> row) =>
            header is null
                ? [.. taxa.Select(row)]
                :
                [
                    [.. header, .. units.Select(unit => $"l{unit}")],
                    .. taxa.Select(row),
                ];
        List<List<string>> ByUnit(string[]? header, Func<int, List<string>> row) =>
            header is null
                ? [.. units.Select(row)]
                :
                [
                    [.. header, .. Names],
                    .. units.Select(row),
                ];
        string Between(int a, int b) => $"0.{units.Count(unit => values[a, unit] != values[b, unit]):00}";
        return format switch
        {
            "alleles" => ByTaxon(["sample", "ST"], t => [Names[t], $"{t % 3}", .. OfTaxon(t, "3", "17", "120")]),
            "characters" => ByTaxon(["taxon"], t => [Names[t], .. OfTaxon(t, "0", "1", "2")]),
            "raw" => ByTaxon(["FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE"], t =>
                ["f", Names[t], "0", "0", "1", "-9", .. OfTaxon(t, "0", "1", "2")]
            ),
            "mlst" => ByTaxon(null, t => [Names[t], "ecoli", "10", .. OfTaxon(t, "@(3)", "@(17)", "@(120)")]),
            "ped" => ByTaxon(null, t => ["f", Names[t], "0", "0", "1", "-9", .. OfTaxon(t, "A A", "A G", "G G")]),
            "tped" => ByUnit(null, u => ["1", ".", "0", $"{u + 1}00", .. OfUnit(u, "A A", "A G", "G G")]),
            "rtab" => ByUnit(["Gene"], u => [$"g{u}", .. OfUnit(u, "0", "1", "1")]),
            "roary" => ByUnit(["Gene", "Non-unique Gene name", "Annotation", "QC"], u =>
                [$"g{u}", "", "a protein", "", .. OfUnit(u, "", "x_1", "x_2")]
            ),
            "snippy" => ByUnit(["CHR", "POS", "REF"], u => ["c", $"{u + 1}00", "A", .. OfUnit(u, "A", "G", "T")]),
            "vcf" => ByUnit(["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT"], u =>
                ["1", $"{u + 1}00", ".", "A", "G", ".", ".", ".", "GT", .. OfUnit(u, "0/0", "0/1", "1/1")]
            ),
            "matrix" =>
            [
                ["", .. Names],
                .. taxa.Select(List<string> (a) => [Names[a], .. taxa.Select(b => Between(a, b))]),
            ],
            "pairs" =>
            [
                ["first", "second", "distance"],
                .. taxa.SelectMany(a => taxa.Select(List<string> (b) => [Names[a], Names[b], Between(a, b)])),
            ],
            _ =>
            [
                ["ID", "DOCULECT", "CONCEPT", "COGID"],
                .. taxa.SelectMany(t =>
                    units.Select(
                        List<string> (u) =>
                            [$"{(t * Units) + u + 1}", Names[t], $"c{u}", $"{(3 * u) + values[t, u] + 1}"]
                    )
                ),
            ],
        };
    }

    private static IEnumerable<string> Pairs(CliResult result) =>
        result
            .Succeeds()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => string.Join(' ', line.Split('\t').Order(StringComparer.Ordinal)))
            .Order(StringComparer.Ordinal);

    /// <summary>A <paramref name="change"/> gives the word by which a warning would tell of it.</summary>
    private void Check(string format, Func<List<List<string>>, Random, string> change)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var random = new Random(seed);
            List<List<string>> rows = Sample(format, random);
            string[] expected = [.. Pairs(Run(format, rows))];
            string word = change(rows, random);
            CliResult result = Run(format, rows);
            bool isTold =
                result.ExitCode == 1
                || (
                    word != ""
                    && result
                        .Error.Split('\n')
                        .Any(line => line.Contains("warning") && line.Contains(word) && !line.Contains("left out"))
                );
            Assert.True(
                isTold || expected.SequenceEqual(Pairs(result)),
                $"seed {seed}: {result.Error}\n{cli.Read($"data.{format}")}"
            );
        }
    }

    private CliResult Run(string format, List<List<string>> rows)
    {
        cli.Write("data.tfam", string.Concat(Names.Select(name => $"f {name} 0 0 0 -9\n")));
        string file = cli.Write($"data.{format}", string.Concat(rows.Select(row => string.Join('\t', row) + "\n")));
        return cli.Run("dist", file, "--output-format", "pairs");
    }
}
