using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>
/// A table under a header, without the titles above it and the margin beside it. No row is used up before
/// <see cref="Body"/>.
/// </summary>
internal sealed class HeadedRows
{
    private const int SampleRows = 40;

    private readonly TableRows rows;
    private readonly int margin;

    private HeadedRows(TableRows rows, List<TableRow> sample, RunContext context)
    {
        (this.rows, Context) = (rows, context);
        margin = sample.Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0));
        (FirstRow, Sample) = (Cut(sample[0]), sample[1..].ConvertAll(Cut));

        // R leaves out the cell above the row names.
        bool lacksCorner =
            FirstRow[0].Length > 0
            && Sample.TrueForAll(row => row.Cells.Length > FirstRow.Cells.Length)
            && Sample.Max(row => row.Width) == FirstRow.Width + 1;
        Headings = lacksCorner ? ["", .. FirstRow.Cells[..FirstRow.Width]] : FirstRow.Cells[..FirstRow.Width];
    }

    public string Source => rows.Source;

    public RunContext Context { get; }

    /// <summary>The header as it is written; or, in a table that turns out to have none, the first data.</summary>
    public TableRow FirstRow { get; }

    public string[] Headings { get; }

    /// <summary>The headings as <see cref="ColumnHeadings.Key"/> spells them.</summary>
    public string[] Keys => field ??= Array.ConvertAll(Headings, ColumnHeadings.Key);

    /// <summary>The first rows under the header; at least one.</summary>
    public List<TableRow> Sample { get; }

    /// <summary>The header is the first row that is about as wide as most. Null if no row follows it.</summary>
    public static HeadedRows? Find(TableRows rows, RunContext context)
    {
        List<TableRow> sample = rows.PeekPastComments(SampleRows).FindAll(row => row.FilledCount > 1);
        int[] widths = [.. sample.Where(row => !row.IsComment).Select(row => row.Width).Order()];
        int usual = widths.ElementAtOrDefault(widths.Length / 2);
        bool IsTitle(TableRow row) => row.Width < usual - 1 || (row.Width < usual && row.IsComment);
        sample = [.. sample.SkipWhile(IsTitle)];
        sample = [.. sample.Where((row, index) => index == 0 || !(row.IsComment && row.Width < usual))];
        return sample.Count > 1 ? new HeadedRows(rows, sample, context) : null;
    }

    /// <summary>The column with the first of these headings that the table has, in any spelling; or -1.</summary>
    public int ColumnOf(params string[] headings) =>
        headings
            .Select(wanted => Array.IndexOf(Keys, ColumnHeadings.Key(wanted)))
            .FirstOrDefault(column => column >= 0, -1);

    /// <summary>The first cells of a column.</summary>
    public string[] SampleOf(int column) => [.. Sample.Select(row => row[column])];

    /// <summary>Says which columns are no data. One without a heading or a cell is worth no word.</summary>
    public void ReportLeftOut(IEnumerable<int> columns, bool areExpected = false)
    {
        string[] shown =
        [
            .. columns
                .Where(column => Headings[column].Length > 0 || Sample.Exists(row => row[column].Length > 0))
                .Select(column => Headings[column].Length > 0 ? Headings[column] : $"column {margin + column + 1}"),
        ];
        if (shown.Length > 0)
            (areExpected ? Context.Note : Context.Warn)(
                $"{Source}: left out as notes, not data: {TaxonIndex.Describe(shown, most: 20)}"
            );
    }

    /// <summary>Up to so many rows under the header, which stay unread.</summary>
    public IEnumerable<TableRow> Peek(int count) =>
        rows.Peek(count).Where(row => row.Line > FirstRow.Line && row.FilledCount > 1).Select(Cut);

    /// <summary>
    /// The rows under the header, without comments and footnotes. Each must have <paramref name="leastCells"/>.
    /// </summary>
    public IEnumerable<TableRow> Body(int leastCells, Predicate<TableRow>? isComment = null)
    {
        while (rows.Next() is { } whole)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            string text = Array.Find(whole.Cells, cell => cell.Length > 0)!;
            if (
                whole.Line == FirstRow.Line
                || isComment?.Invoke(whole) == true
                || (text[0] == '#' && (whole.FilledCount == 1 || 2 * whole.Width < Headings.Length))
            )
                continue;
            if (whole.Line < FirstRow.Line)
                Context.Note($"{Source}: line {whole.Line} is taken for a title and left out");
            else if (whole.FilledCount == 1 && text.Contains(' '))
                Context.Warn($"{Source}: line {whole.Line}: {TaxonNames.Show(text)} is taken for a note and left out");
            else
                yield return Checked(Cut(whole), leastCells);
        }
    }

    public InputException Error(TableRow row, string problem, Remedy remedy = Remedy.None) =>
        new(Source, row.Line, problem, remedy);

    private TableRow Cut(TableRow row) => margin == 0 ? row : new TableRow(row.Line, [.. row.Cells.Skip(margin)]);

    private TableRow Checked(TableRow row, int leastCells)
    {
        int cells = row.Width > Headings.Length ? row.Width : Math.Min(row.Cells.Length, Headings.Length);
        return cells >= leastCells && cells <= Headings.Length
            ? row
            : throw Error(
                row,
                $"the row of {TaxonNames.Show(row[0])} has {cells} cells, not {Headings.Length}; complete it"
            );
    }
}
