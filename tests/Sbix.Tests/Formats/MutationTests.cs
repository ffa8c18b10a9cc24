using System.Globalization;
using System.Text;
using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Sequences;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

/// <summary>
/// Damaged files give sound data or a one-line error. SBIX_FUZZ_ROUNDS sets the mutations per sample, for a long run.
/// </summary>
public class MutationTests
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("SBIX_FUZZ_ROUNDS") ?? "150",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Insertions =
    [
        "\n",
        "\r",
        "\t",
        " ",
        ",",
        ";",
        "'",
        "\"",
        "[",
        "]",
        "(",
        ")",
        "{",
        "=",
        "#",
        "!",
        ">",
        "-",
        ".",
        ":",
        "0",
        "1",
        "e9",
        "99999999999",
        "NA",
        "é",
        "\0",
    ];

    [Fact]
    public void Mutated_data_sets_never_crash_a_reader()
    {
        IEnumerable<string> texts = Samples
            .Matrices.Values.Concat(Samples.Alignments.Values)
            .Select(sample => sample.Text);
        Fuzz(texts.Select(Encoding.UTF8.GetBytes), bytes => Assert.All(All(FileOf(bytes)), AssertSound));
    }

    [Fact]
    public void Mutated_archives_and_workbooks_never_crash_a_reader()
    {
        IEnumerable<byte[]> archives = ((string[])["gzip", "zstd", "bzip2", "xz"]).Select(kind =>
            ContainerTests.Compress(kind, ">a\nACGT\n>b\nACGA\n")
        );
        Fuzz(archives.Append(ContainerTests.Workbook()), bytes => Assert.All(All(FileOf(bytes)), AssertSound));
    }

    [Fact]
    public void Mutated_files_of_the_other_kinds_give_distances_or_an_error()
    {
        IEnumerable<string> paths = Directory
            .GetFiles(Repository.PathOf("examples/kinds"))
            .Order(StringComparer.Ordinal);
        Fuzz(paths.Select(File.ReadAllBytes), bytes =>
            Assert.All(All(FileOf(bytes)).Select(data => Phylogeny.Distances(data)).ToList(), distances =>
                Assert.InRange(distances[0, 1], 0, float.MaxValue)
            )
        );
    }

    [Fact]
    public void Mutated_trees_never_crash_a_reader() =>
        Fuzz(Enumerable.Repeat(Samples.Trees, 5).SelectMany(texts => texts).Select(Encoding.UTF8.GetBytes), bytes =>
            Assert.All(ReadTrees(FileOf(bytes)), tree => Assert.Distinct(tree.LeafNames()))
        );

    private static void Fuzz(IEnumerable<byte[]> samples, Action<byte[]> read)
    {
        foreach (var (index, sample) in samples.Index())
        {
            var random = new SeededRandom((ulong)index);
            for (int round = 0; round < Rounds; round++)
            {
                byte[] bytes = sample;
                for (int count = 1 + random.Next(4); count > 0 && bytes.Length > 0; count--)
                    bytes = Mutate(bytes, random);
                Exception? fault = Record.Exception(() => read(bytes));
                if (fault is not null && (fault is not InputException || fault.Message.Contains('\n')))
                    Assert.Fail($"{fault}\nreading {Uri.EscapeDataString(Encoding.Latin1.GetString(bytes))}");
            }
        }
    }

    private static byte[] Mutate(byte[] bytes, SeededRandom random)
    {
        int start = random.Next(bytes.Length),
            end = Math.Min(bytes.Length, start + 1 + random.Next(random.Next(2) == 0 ? 2 : 30));
        byte[] insertion = Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]);
        return random.Next(6) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], (byte)random.Next(256), .. bytes[(start + 1)..]],
            4 => [.. bytes[..start], .. insertion, .. bytes[end..]],
            _ => [.. bytes[..start], .. insertion, .. bytes[start..]],
        };
    }

    private static void AssertSound(Dataset dataset)
    {
        Assert.True(dataset.Names.Count >= 2);
        Assert.Distinct(dataset.Names);
        Assert.DoesNotContain("", dataset.Names);
        if (dataset is Alignment alignment)
        {
            Assert.Equal(dataset.Names.Select(_ => alignment.SiteCount), alignment.Rows.Select(row => row.Length));
            Assert.DoesNotContain(alignment.Rows.SelectMany(row => row), code =>
                code != Alphabet.Missing
                && alignment.Alphabet.SymbolOf(code, missing: '?') == '?'
                && code >= alignment.Alphabet.StateCount
            );
            return;
        }
        if (dataset is not DistanceMatrix { Rows: var rows })
            return;
        Assert.Equal(Enumerable.Range(0, dataset.Names.Count), rows.Select(row => row.Length));
        Assert.DoesNotContain(rows.SelectMany(row => row), cell => cell < 0 || float.IsInfinity(cell));
    }
}
