using System.Text;

namespace Sbix.Formats;

/// <summary>
/// Splits a line of a table into cells, with quotes as in RFC 4180. A blank as the delimiter stands for any run of
/// blanks.
/// </summary>
internal static class CellSplitter
{
    /// <summary>The delimiters that tables use, the least ambiguous first.</summary>
    public const string Delimiters = "\t;,|";

    /// <summary>Most cells of a large table are one digit, and need no string of their own.</summary>
    private static readonly string[] OneLetterCells = [.. Enumerable.Range(0, 128).Select(code => $"{(char)code}")];

    /// <summary>
    /// The cells, trimmed unless quoted. <paramref name="unclosed"/> is set if the line ends inside quotes.
    /// </summary>
    public static string[] Split(string line, char delimiter, out bool unclosed)
    {
        List<string> cells = [];
        unclosed = false;
        ReadOnlySpan<char> rest = delimiter == ' ' ? line.AsSpan().Trim() : line;
        while (cells.Count <= Limits.TableColumns)
        {
            rest = delimiter == ' ' ? rest.TrimStart() : rest.TrimStart(' ');
            string? quoted = rest.StartsWith('"') && !unclosed ? TakeQuoted(ref rest, delimiter, out unclosed) : null;
            int end = delimiter == ' ' ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(delimiter);
            cells.Add(quoted ?? TextOf((end < 0 ? rest : rest[..end]).Trim()));
            if (end < 0)
                break;
            rest = rest[(end + 1)..];
        }
        return [.. cells];
    }

    private static string TextOf(ReadOnlySpan<char> cell) =>
        cell is [var only] && only < OneLetterCells.Length ? OneLetterCells[only] : cell.ToString();

    /// <summary>Null if the quotes do not span the whole cell; they are then part of its text.</summary>
    private static string? TakeQuoted(ref ReadOnlySpan<char> text, char delimiter, out bool unclosed)
    {
        // R's write.table escapes a quote with a backslash, not with another quote.
        string? cell = TakeQuoted(ref text, delimiter, '"', out bool ranOut)
            ?? TakeQuoted(ref text, delimiter, '\\', out _);
        unclosed = cell is null && ranOut;
        return cell;
    }

    private static string? TakeQuoted(ref ReadOnlySpan<char> text, char delimiter, char escape, out bool ranOut)
    {
        ranOut = false;
        var cell = new StringBuilder();
        for (int i = 1; i < text.Length; i++)
        {
            ReadOnlySpan<char> after = text[(i + 1)..];
            bool escapes = text[i] == escape && after.StartsWith('"');
            if (escapes || text[i] != '"')
            {
                cell.Append(text[escapes ? ++i : i]);
                continue;
            }
            if (!EndsCell(after, delimiter))
                return null;
            text = after;
            return cell.ToString();
        }
        ranOut = true;
        return null;
    }

    private static bool EndsCell(ReadOnlySpan<char> rest, char delimiter) =>
        delimiter == ' '
            ? rest is [] or [' ' or '\t', ..]
            : rest.TrimStart(' ') is var next && (next.IsEmpty || next[0] == delimiter);
}
