using System.Text;
using System.Text.RegularExpressions;

namespace Sbix.Formats;

/// <summary>The rows of a table of delimited text.</summary>
internal sealed partial class TextRows(LineReader lines, char delimiter) : TableRows(lines.Source)
{
    private const int MostLinesInCell = 100;

    public LineReader Lines => lines;

    public char Delimiter => delimiter;

    /// <summary>The first lines that are not blank, or their starts if they are long. Comments do not count.</summary>
    public static List<string> PeekLines(LineReader lines, int count)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        List<string> sample = [];
        while (count > 0 && sample.Count < MostComments && NextLine(lines, out ReadOnlySpan<byte> line))
        {
            sample.Add(Encoding.Latin1.GetString(line[..Math.Min(line.Length, 1 << 12)]));
            count -= line[0] is (byte)'#' or (byte)'@' ? 0 : 1;
        }
        return sample;
    }

    protected override TableRow? NextWhole()
    {
        while (NextLine(lines, out ReadOnlySpan<byte> line))
        {
            long number = lines.Number;
            string text = lines.Decode(line);
            string[] cells = CellSplitter.Split(text, delimiter, out bool unclosed);
            for (int joined = 0; unclosed; joined++)
            {
                if (joined == MostLinesInCell || !lines.Next(out line))
                    throw new InputException(Source, number, "a quote opens and never closes; add the other one");
                text += " " + lines.Decode(line);
                cells = CellSplitter.Split(text, delimiter, out unclosed);
            }
            if (cells.Length > Limits.TableColumns)
                throw lines.Error(Limits.Exceeded("the number of columns", Limits.TableColumns));
            if (new TableRow(number, cells) is { Width: > 0 } row)
                return row;
        }
        return null;
    }

    protected override List<TableRow> PeekWhole(int count)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        List<TableRow> rows = [];
        while (rows.Count < count && NextWhole() is { } row)
            rows.Add(row);
        return rows;
    }

    /// <summary>LingPy keeps its settings and trees in blocks, such as from &lt;json&gt; to &lt;/json&gt;.</summary>
    private static bool NextLine(LineReader lines, out ReadOnlySpan<byte> line)
    {
        while (lines.NextFilled(out line))
        {
            if (line[0] != '<' || LingPyBlock().Match(lines.Decode(line)) is not { Success: true } block)
                return true;
            long start = lines.Number;
            byte[] end = Encoding.UTF8.GetBytes($"</{block.Groups[1].Value}>");
            while (line.IndexOf(end) < 0)
            {
                if (!lines.Next(out line))
                    throw new InputException(
                        lines.Source,
                        start,
                        $"{block.Value} opens a block that never ends; close it"
                    );
            }
        }
        return false;
    }

    [GeneratedRegex(@"^<(json|msa|tre|dst|csv|scorer|taxa)\b[^>]*>")]
    private static partial Regex LingPyBlock();
}
