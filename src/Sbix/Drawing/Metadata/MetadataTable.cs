using System.Text.RegularExpressions;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>A table of facts about taxa: a header, then a row for each.</summary>
internal sealed partial class MetadataTable
{
    private readonly (long Line, string[] Cells)[] rows;

    public MetadataTable(InputFile file, RunContext context)
    {
        Source = file.Name;

        (long Line, string[] Cells)[] all = [.. RowsOf(file, context)];
        if (all.Length < 2)
            throw new InputException(
                Source,
                "is not a table with a header; give it a column of taxon names and a column of values"
            );
        (Header, rows) = (all[0].Cells, all[1..]);

        // R writes no heading above its row names.
        if (rows.All(row => row.Cells.Length == Header.Length + 1))
            Header = ["", .. Header];
        foreach (var (line, cells) in rows)
        {
            if (cells.Skip(Header.Length).Any(cell => cell.Length > 0))
                throw new InputException(
                    Source,
                    line,
                    Invariant($"has {cells.Length} cells, but the header has {Header.Length}; ")
                        + "quote cells that hold the separator"
                );
        }
    }

    public string Source { get; }

    public string[] Header { get; }

    /// <summary>Lines of one cell above the rest are a title, and are passed over.</summary>
    public static IEnumerable<(long Line, string[] Cells)> RowsOf(InputFile file, RunContext context) =>
        TableReader.ReadRows(file, context).SkipWhile(row => row.Cells.Skip(1).All(cell => cell.Length == 0));

    public long LineOf(int row) => rows[row].Line;

    public string[] Column(int column) =>
        Array.ConvertAll(rows, row => column < row.Cells.Length ? row.Cells[column] : "");

    /// <summary>
    /// Whether a column looks like the row numbers of R or pandas. After a filter or a sort they have gaps and any
    /// order.
    /// </summary>
    public bool HoldsRowNumbers(int column) =>
        RowNumberHeading().IsMatch(Header[column])
        && Column(column) is var cells
        && cells.All(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit))
        && cells.Distinct().Count() == cells.Length;

    public int ColumnNamed(string heading) =>
        Find(heading)
        ?? throw new InputException(Source, $"has no column '{heading}'; choose from {TaxonIndex.Describe(Header)}");

    /// <summary>The columns of a list with commas.</summary>
    public int[] ColumnsNamed(string list) =>
        [.. NameList.Split(list, Header, StringComparer.OrdinalIgnoreCase).DefaultIfEmpty("").Select(ColumnNamed)];

    /// <summary>
    /// No heading, or the one that such a column gets when R, readr or pandas reads it and writes it again.
    /// </summary>
    [GeneratedRegex(
        @"^(|X(\.\d+|1)?|V1|\.\.\.\d+|Unnamed: ?[\d.]+|index|row([._ ]?(names?|id|number))?|#|no\.?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RowNumberHeading();

    public int? Find(string heading)
    {
        int column = Array.IndexOf(Header, heading);
        if (column < 0)
            column = Array.FindIndex(Header, name => name.Equals(heading, StringComparison.OrdinalIgnoreCase));
        return column >= 0 ? column : null;
    }
}
