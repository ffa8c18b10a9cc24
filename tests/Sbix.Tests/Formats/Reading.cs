using System.Globalization;
using System.Text;
using Sbix.Distances;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Tests.Formats;

/// <summary>Reads text as a file, and describes what came of it in a form that tests can compare.</summary>
internal static class Reading
{
    public static InputFile FileOf(byte[] bytes) => new("-", () => new MemoryStream(bytes));

    public static InputFile FileOf(string text) => FileOf(Encoding.UTF8.GetBytes(text));

    public static Dataset[] All(
        InputFile file,
        ReadOptions? options = null,
        List<string>? warnings = null,
        int threads = 1
    ) =>
        [
            .. DatasetReader.Read(
                file,
                options ?? new(),
                new RunContext
                {
                    Threads = threads,
                    HowTo = Sbix.Cli.RemedyFlags.Of,
                    Warn = message => warnings?.Add(message),
                }
            ),
        ];

    public static Dataset One(string text, ReadOptions? options = null, List<string>? warnings = null) =>
        Assert.Single(All(FileOf(text), options, warnings));

    public static Tree[] ReadTrees(InputFile file) => [.. TreeReader.Read(file, RunContext.Silent)];

    public static string Refusal(string text, ReadOptions? options = null) => Refusal(FileOf(text), options);

    public static string Refusal(InputFile file, ReadOptions? options = null) =>
        Sbix.Cli.RemedyFlags.MessageOf(Assert.Throws<InputException>(() => All(file, options)));

    /// <summary>The names, and then the lower triangle or the sequences.</summary>
    public static string Describe(Dataset dataset) => $"{string.Join('|', dataset.Names)}: {Content(dataset)}";

    public static string Content(Dataset dataset) =>
        dataset is Alignment alignment
            ? string.Join(
                ' ',
                alignment.Rows.Select(row =>
                    string.Concat(row.Select(code => !Alphabet.IsState(code) ? '?' : alignment.Alphabet.Symbols[code]))
                )
            )
            : string.Join(
                ' ',
                ((DistanceMatrix)dataset)
                    .Rows.SelectMany(row => row)
                    .Select(cell => cell.ToString("G5", CultureInfo.InvariantCulture))
            );

    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
