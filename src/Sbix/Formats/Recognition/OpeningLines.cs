namespace Sbix.Formats;

internal delegate bool LineTest(ReadOnlySpan<byte> line);

/// <summary>
/// The first lines of a text: any comments, up to three lines that may be titles, and the line after those. A
/// format's mark may stand in any of them.
/// </summary>
internal sealed class OpeningLines
{
    private const int MostTitles = 3;

    /// <summary>Of further comments only the last is kept, which may be a header.</summary>
    private const int MostKept = 50;

    private readonly List<Line> lines = [];

    public OpeningLines(LineReader? text)
    {
        using LineReader.Bookmark? start = text?.LookAhead();
        for (int titles = 0; titles <= MostTitles && text?.NextFilled(out _) == true; )
        {
            // After a table's empty corner comes a name, which may start with any mark.
            bool hasCorner = text[text.Last][0] == '\t';
            ReadOnlySpan<byte> line = Words.Trim(text[text.Last]);
            bool isComment = !hasCorner && line[0] is (byte)'#' or (byte)';';
            if (isComment && lines.Count > MostKept && lines[^1].IsComment)
                lines.RemoveAt(lines.Count - 1);
            lines.Add(new Line(text.Number, line.ToArray(), isComment, hasCorner));
            if (!isComment && (StartsSequences(line) || !MayBeTitle(line)))
                break;
            titles += isComment ? 0 : 1;
        }
    }

    public bool IsEmpty => lines.Count == 0;

    /// <summary>The first line that is no comment.</summary>
    public ReadOnlySpan<byte> FirstData => lines.Find(line => !line.IsComment)?.Text;

    /// <summary>The number of that line, if it passes a test.</summary>
    public long? FirstDataIf(LineTest test) =>
        lines.Find(line => !line.IsComment) is { HasCorner: false } first && test(first.Text) ? first.Number : null;

    /// <summary>The number of the first line that passes a test.</summary>
    public long? Find(LineTest test, bool allowsCorner = false) =>
        lines.Find(line => (allowsCorner || !line.HasCorner) && test(line.Text))?.Number;

    /// <summary>
    /// The same for a format's mark. If FASTA or PHYLIP follows, it only tells where the sequences came from.
    /// </summary>
    public long? FindMark(LineTest test) =>
        Find(test) is { } mark
        && !(lines.Find(line => line.Number > mark && !line.IsComment) is { } next && StartsSequences(next.Text))
            ? mark
            : null;

    /// <summary>The first line above this one that is no comment, as a message shows it.</summary>
    public string? TitleAbove(long number) =>
        lines.Find(line => line.Number < number && !line.IsComment) is { } title ? LineReader.Show(title.Text) : null;

    private static bool StartsSequences(ReadOnlySpan<byte> line) =>
        line[0] == '>' || PhylipHeader.Parse(line) is not null;

    private static bool MayBeTitle(ReadOnlySpan<byte> line) =>
        line.Length < 500
        && line.Contains((byte)' ')
        && !line.Contains((byte)'\t')
        && line.Count((byte)',') + line.Count((byte)';') < 2;

    private sealed record Line(long Number, byte[] Text, bool IsComment, bool HasCorner);
}
