using System.Globalization;
using System.Text;
using Sbix.Distances;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

/// <summary>What is written is read back the same, on seeded random data with awkward names.</summary>
public class RoundTripTests
{
    private static readonly string[] Pieces =
    [
        "a",
        "Bb",
        "7",
        "0",
        "12",
        "0.5",
        "NA",
        " ",
        "_",
        "'",
        "\"",
        ",",
        ";",
        ":",
        "(",
        ")",
        "[",
        "]",
        "=",
        "-",
        "+",
        "@",
        "#",
        ">",
        "\\",
        "é",
        "中",
        "|",
    ];

    public static TheoryData<string> MatrixFormats => [.. Enum.GetNames<MatrixFormat>()];

    [Theory]
    [MemberData(nameof(MatrixFormats))]
    public void Matrices_come_back_with_their_names_and_values(string format)
    {
        for (ulong seed = 0; seed < 1000; seed++)
        {
            var random = new SeededRandom(seed);
            DistanceMatrix matrix = RandomMatrix(RandomNames(random), random);
            byte[] text = Write(matrix, Enum.Parse<MatrixFormat>(format), threads: 1);
            Exception? fault = Record.Exception(() =>
                AssertSame(matrix, All(FileOf(text), new() { Values = MatrixValues.Distance })[0])
            );
            Assert.True(fault is null, $"{fault?.Message}\n{Encoding.UTF8.GetString(text)}");
        }
    }

    [Theory]
    [MemberData(nameof(MatrixFormats))]
    public void A_matrix_of_several_batches_is_the_same_on_any_number_of_threads(string format)
    {
        DistanceMatrix matrix = RandomMatrix(
            [.. Enumerable.Range(0, format == "Pairs" ? 300 : 900).Select(taxon => $"t{taxon}")],
            new SeededRandom(1)
        );
        byte[] text = Write(matrix, Enum.Parse<MatrixFormat>(format), threads: 1);
        Assert.True(text.AsSpan().SequenceEqual(Write(matrix, Enum.Parse<MatrixFormat>(format), threads: 3)));
        AssertSame(matrix, All(FileOf(text), threads: 3)[0]);
    }

    [Fact]
    public void The_first_asymmetry_is_reported_on_any_number_of_threads()
    {
        string[] names = [.. Enumerable.Range(0, 900).Select(taxon => $"t{taxon}")];
        void Fill(int taxon, Span<float> row)
        {
            row.Fill(1);
            (row[taxon], row[5]) = (
                0,
                taxon >= 700 ? 2
                : taxon == 5 ? 0
                : 1
            );
        }

        byte[] text = Written(stream =>
            MatrixWriter.Write(stream, names, Fill, MatrixFormat.Phylip, RunContext.Silent)
        );
        foreach (int threads in (int[])[1, 4])
            Assert.Contains(
                "line 702: the matrix is not symmetric: 't5' and 't700'",
                Assert.Throws<InputException>(() => All(FileOf(text), threads: threads)).Message
            );
    }

    [Fact]
    public void Trees_come_back_from_newick_and_nexus()
    {
        for (ulong seed = 0; seed < 300; seed++)
        {
            var random = new SeededRandom(seed);
            Tree tree = RandomTree(RandomNames(random), random);
            TreeFormat format = seed % 2 == 0 ? TreeFormat.Newick : TreeFormat.Nexus;
            Tree read = ReadTrees(FileOf(Written(stream => TreeWriter.Write(stream, [tree, tree], format))))[1];
            Assert.Equal(tree.NodeCount, read.NodeCount);
            for (int node = 0; node < tree.NodeCount; node++)
            {
                Assert.Equal((tree.Parent(node), tree.Label(node)), (read.Parent(node), read.Label(node)));
                Assert.Equal(tree.Length(node) ?? -1, read.Length(node) ?? -1, 1e-6 * (tree.Length(node) ?? 0));
            }
        }
    }

    [Fact]
    public void Alignments_come_back_from_fasta()
    {
        var random = new SeededRandom(3);
        foreach (
            Alphabet alphabet in (Alphabet[])
                [Alphabet.Dna, Alphabet.Protein, Alphabet.Binary, new(DataType.Multistate, "0123")]
        )
        {
            byte[] Row(int taxon) =>
                [
                    .. Enumerable
                        .Range(0, 333)
                        .Select(_ => random.Next(9) == 0 ? Alphabet.Missing : (byte)random.Next(alphabet.StateCount)),
                ];
            var alignment = new Alignment(
                "memory",
                ["a|1", "b(2)", "é"],
                [.. Enumerable.Range(0, 3).Select(Row)],
                alphabet
            );
            var read = (Alignment)All(FileOf(Written(stream => FastaWriter.Write(stream, alignment))))[0];
            Assert.Equal((alphabet, Describe(alignment)), (read.Alphabet, Describe(read)));
        }
    }

    [Fact]
    public void The_fast_parser_agrees_with_the_framework()
    {
        var random = new SeededRandom(4);
        string[] formats = ["F0", "F2", "F6", "F8", "F9", "F25", "R", "e4", "E18", "G7", "0.0e0"];
        for (int trial = 0; trial < 50_000; trial++)
        {
            string word = Math.Pow(10, (random.NextDouble() * 45) - 30)
                .ToString(formats[random.Next(formats.Length)], CultureInfo.InvariantCulture);
            ReadOnlySpan<byte> line = Encoding.ASCII.GetBytes(word + (trial % 2 == 0 ? "" : " 12345678"));
            float[] values = [0];
            Assert.Equal(1, DistanceParser.ReadWords(ref line, values));
            float expected = float.Parse(word, CultureInfo.InvariantCulture);
            Assert.InRange(values[0], MathF.BitDecrement(expected), MathF.BitIncrement(expected));
        }
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(1, "1")]
    [InlineData(1200, "1200")]
    [InlineData(16_777_215, "16777215")]
    [InlineData(0.1, "0.1")]
    [InlineData(0.99999999, "1")]
    [InlineData(123.45678, "123.4568")]
    [InlineData(1e-7, "0.0000001")]
    [InlineData(-2.5, "-2.5")]
    [InlineData(1.5e-20, "1.5E-20")]
    [InlineData(double.NaN, "NaN")]
    public void Numbers_keep_seven_digits(double value, string expected) =>
        Assert.Equal(expected, Encoding.ASCII.GetString(Written(new TextBuffer().AppendNumber(value).MoveTo)));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@x", "'@x")]
    [InlineData("-a\tb", "\"'-a\tb\"")]
    [InlineData("a-b", "a-b")]
    public void A_name_is_never_a_formula(string name, string cell) => Assert.Equal(cell, TableText.Cell(name));

    private static string[] RandomNames(SeededRandom random)
    {
        int count = 2 + random.Next(7),
            pieces = random.Next(3) == 0 ? 5 : Pieces.Length;
        List<string> names = [];
        while (names.Count < count)
        {
            string name = string.Concat(
                    Enumerable.Range(0, 1 + random.Next(4)).Select(_ => Pieces[random.Next(pieces)])
                )
                .Trim();
            if (name.Length > 0 && !names.Contains(name))
                names.Add(name);
        }
        return [.. names];
    }

    private static DistanceMatrix RandomMatrix(string[] names, SeededRandom random)
    {
        bool whole = random.Next(3) == 0;
        float Cell() =>
            random.Next(30) == 0 ? float.NaN
            : whole ? random.Next(20)
            : (float)Math.Pow(10, (random.NextDouble() * 10) - 8);
        float[][] rows = [.. names.Select((_, taxon) => Enumerable.Range(0, taxon).Select(_ => Cell()).ToArray())];
        rows[1][0] = 3;
        return new DistanceMatrix("memory", names, rows);
    }

    private static Tree RandomTree(string[] names, SeededRandom random)
    {
        var builder = new TreeBuilder();
        List<int> inner = [builder.Add(TreeBuilder.NoParent)];
        double? Length() => random.Next(8) == 0 ? null : Math.Pow(10, (random.NextDouble() * 30) - 20);
        foreach (string name in names)
        {
            inner.Add(
                builder.Add(
                    inner[random.Next(inner.Count)],
                    random.Next(2) == 0 ? null : names[random.Next(names.Length)],
                    Length()
                )
            );
            builder.Add(inner[^1], name, Length());
        }
        return builder.Build();
    }

    private static byte[] Write(DistanceMatrix matrix, MatrixFormat format, int threads)
    {
        void Fill(int taxon, Span<float> row)
        {
            for (int other = 0; other < row.Length; other++)
                row[other] = (float)matrix[taxon, other];
        }

        return Written(stream =>
            MatrixWriter.Write(stream, matrix.Names, Fill, format, new RunContext { Threads = threads })
        );
    }

    private static void AssertSame(DistanceMatrix expected, Dataset actual)
    {
        Assert.Equal(expected.Names, actual.Names);
        Assert.DoesNotContain(
            expected.Rows.SelectMany(row => row).Zip(((DistanceMatrix)actual).Rows.SelectMany(row => row)),
            pair => !pair.First.Equals(pair.Second) && !(Math.Abs(pair.First - pair.Second) <= 1e-6 * pair.First)
        );
    }
}
