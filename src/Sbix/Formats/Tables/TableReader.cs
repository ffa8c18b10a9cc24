using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads small tables of any content, such as metadata: CSV, TSV and workbooks.</summary>
internal static class TableReader
{
    /// <summary>
    /// The rows that are not empty, with their cells trimmed. A title, if there is one, is the first row.
    /// </summary>
    public static IEnumerable<(long Line, string[] Cells)> ReadRows(InputFile file, RunContext context)
    {
        using var input = new OpenedInput(file, context);
        using TableRows rows = input.Workbook is { } workbook
            ? WorkbookRows.Open(workbook, file.Name, context)
            : OpenText(input.ReadLines(null));
        while (rows.Next() is { } row)
            yield return (row.Line, Array.ConvertAll(row.Cells, TableText.Name));
    }

    /// <summary>The delimiter is the one that splits most lines into the same number of cells.</summary>
    private static TextRows OpenText(LineReader lines)
    {
        List<string> sample = TextRows.PeekLines(lines, 50);
        if (sample is [['s', 'e', 'p', '=', var declared], ..] && lines.NextFilled(out _))
            return new TextRows(lines, declared);
        return new TextRows(
            lines,
            CellSplitter
                .Delimiters[..^1]
                .MaxBy(delimiter =>
                    sample
                        .Select(line => CellSplitter.Split(line, delimiter, out _).Length)
                        .Where(width => width > 1)
                        .CountBy(width => width)
                        .Max(group => (int?)group.Value)
                    ?? 0
                )
        );
    }
}
