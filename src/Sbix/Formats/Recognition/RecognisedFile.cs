using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>An open file at the start of its data, and the format that is surest of it.</summary>
internal sealed class RecognisedFile : IDisposable
{
    public RecognisedFile(InputFile file, ReadOptions options, RunContext context, int blockSize = LineReader.BlockSize)
    {
        Head = new FileHead(file, options, context, blockSize);
        try
        {
            (Format, Resemblance resemblance) = Surest();
            if (resemblance.Obstacle is { } obstacle)
                throw new InputException(file.Name, $"holds {Format.Description}; {obstacle}");
            RequireKind();
            SkipTo(resemblance.FirstLine);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public FileHead Head { get; }

    public FileFormat Format { get; }

    public InputFile File => Head.File;

    public LineReader Lines => Head.Lines;

    public static InputException WrongKind(string found, string source, DataKind stated) =>
        new(
            source,
            $"holds {found}, which cannot be read as {stated.ToString().ToLowerInvariant()}; check the stated kind",
            Remedy.StateKind
        );

    public void Dispose() => Head.Dispose();

    /// <summary>Of equally sure formats, the first in the table wins.</summary>
    private (FileFormat, Resemblance) Surest()
    {
        InputFormat stated = Head.Options.Format;
        FileFormat[] candidates = Array.FindAll(FormatTable.All, format =>
            stated == InputFormat.Auto
            || format.Names.Contains(stated)
            || (Head.IsWorkbook && stated != InputFormat.Pairs && format.Names.Contains(InputFormat.Table))
        );
        (FileFormat? Format, Resemblance Resemblance) best = default;
        foreach (FileFormat format in candidates)
        {
            Resemblance found = format.Recognise(Head);
            if (found.Certainty > best.Resemblance.Certainty)
                best = (format, found);
            if (found.Certainty == Certainty.Sure)
                break;
        }
        if (best.Format is not null)
            return best!;

        // The reader of a stated format can tell best what is wrong.
        if (stated is not (InputFormat.Auto or InputFormat.Table))
            return (candidates[^1], Resemblance.None);
        throw Unknown();
    }

    private InputException Unknown()
    {
        if (!Head.IsWorkbook && Head.Opening.IsEmpty)
            return new InputException(File.Name, "is empty; check the step that made it");
        if (Head.Options.Kind != DataKind.Auto)
            return WrongKind(
                Head.Table is null ? "no table with a header and rows" : "a table",
                File.Name,
                Head.Options.Kind
            );
        if (Head.Table is { Headings.Length: > 2 })
        {
            const string Problem =
                "is a table, but its cells are not distances, alleles or numbered states; "
                + "check that it is the file you meant, or if its words are states of characters, say so";
            return new InputException(File.Name, Problem, Remedy.ReadAsCharacters);
        }
        return new InputException(
            File.Name,
            "is not an alignment or a distance matrix in a known format; check the file, or state its format",
            Remedy.StateFormat
        );
    }

    private void RequireKind()
    {
        DataKind stated = Head.Options.Kind;
        if (stated != DataKind.Auto && !Format.Kinds.Contains(stated))
            throw WrongKind(Format.Description, File.Name, stated);
    }

    private void SkipTo(long firstLine)
    {
        if (firstLine <= 1)
            return;
        while (Lines.Number < firstLine - 1)
            Lines.Next(out _);
        if (Head.Opening.TitleAbove(firstLine) is { } title)
            Head.Context.Warn($"{File.Name}: {title} is taken for a title and left out");
    }
}
