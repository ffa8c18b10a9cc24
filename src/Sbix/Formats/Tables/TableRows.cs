using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>A row of a table and its place in the file.</summary>
internal sealed record TableRow(long Line, string[] Cells)
{
    /// <summary>The number of cells up to the last one that is filled.</summary>
    public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public int FilledCount => Cells.Count(cell => cell.Length > 0);

    public bool HasNumber => Cells.Any(CellValues.IsNumber);

    /// <summary>One cell of text, like a title or a footnote.</summary>
    public bool IsNote => FilledCount == 1 && !HasNumber;

    public bool IsComment => this[0] is ['#' or '@', ..];

    /// <summary>A cell; those past the end of the row are empty.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The rows of a text table or a worksheet, without the empty ones.</summary>
internal abstract class TableRows(string source) : IDisposable
{
    protected const int MostComments = 10_000;

    /// <summary>The number of empty columns to the left of the table, which are left out.</summary>
    private int margin;

    /// <summary>The empty columns within it, counted from the margin, which are left out too.</summary>
    private int[] spacers = [];

    public string Source => source;

    public bool SkipsColumns => margin > 0 || spacers.Length > 0;

    /// <summary>Null at the end.</summary>
    public TableRow? Next() => NextWhole() is { } row ? WithoutSpacers(WithoutMargin(row)) : null;

    /// <summary>Up to <paramref name="count"/> of the next rows, which stay unread.</summary>
    public List<TableRow> Peek(int count) => PeekWhole(count).ConvertAll(WithoutMargin).ConvertAll(WithoutSpacers);

    /// <summary>The first rows, without notes at their end, from which the layout is worked out.</summary>
    public List<TableRow> Sample()
    {
        List<TableRow> sample = Peek(TableLayout.SampleRows);
        return sample[..(sample.FindLastIndex(row => !row.IsNote) + 1)];
    }

    /// <summary>The next rows, of which up to <paramref name="count"/> do not start like a comment.</summary>
    public List<TableRow> PeekPastComments(int count)
    {
        for (int wanted = count; ; wanted *= 4)
        {
            List<TableRow> rows = Peek(wanted);
            if (rows.Count < wanted || wanted > MostComments || 2 * rows.Count(row => !row.IsComment) >= count)
                return rows;
        }
    }

    public void SkipEmptyColumns()
    {
        margin = Sample().Min(row => Array.FindIndex(row.Cells, cell => cell.Length > 0));
        spacers = TableLayout.FindSpacers(Sample());
    }

    /// <summary>Passes over leading rows of one cell that start with '#', however many there are.</summary>
    public void SkipComments()
    {
        while (Peek(1) is [{ Width: 1 } row] && row[0].StartsWith('#'))
            Next();
    }

    /// <summary>Only notes may follow the last row of a matrix of <paramref name="taxa"/>.</summary>
    public void RequireEnd(int taxa, RunContext context)
    {
        while (NextWhole() is { } row)
        {
            string text = TaxonNames.Show(Array.Find(row.Cells, cell => cell.Length > 0)!);
            if (row.HasNumber)
            {
                throw new InputException(
                    source,
                    row.Line,
                    $"{text} follows the last row of a matrix of {taxa} taxa; check that rows and columns match"
                );
            }
            context.Warn($"{source}: line {row.Line}: {text} is taken for a note and left out");
        }
    }

    public virtual void Dispose() { }

    protected abstract TableRow? NextWhole();

    protected abstract List<TableRow> PeekWhole(int count);

    private TableRow WithoutMargin(TableRow row) =>
        margin == 0 || (row.IsNote && row.Width <= margin) ? row
        : row.Cells.Take(margin).All(cell => cell.Length == 0) ? new TableRow(row.Line, row.Cells[margin..])
        : throw new InputException(source, row.Line, "the row starts further left than those above it; line them up");

    private TableRow WithoutSpacers(TableRow row) =>
        spacers.Length == 0 || row.IsNote ? row
        : Array.TrueForAll(spacers, column => row[column].Length == 0)
            ? new TableRow(row.Line, [.. row.Cells.Where((_, column) => !spacers.Contains(column))])
        : throw new InputException(
            source,
            row.Line,
            "the row has a value in a column that is empty above; give that a name, or move the value"
        );
}
