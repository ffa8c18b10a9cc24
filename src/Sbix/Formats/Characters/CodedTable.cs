using System.Runtime.InteropServices;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// A table with a taxon in each row. Each cell is held as the number of its text among the texts of its column.
/// </summary>
internal sealed class CodedTable
{
    private const int RowsInBatch = 64;
    private const int ColumnsInTask = 64;

    private readonly List<ushort[]> rows = [];
    private readonly int nameColumn;
    private int[] columns;
    private Dictionary<string, ushort>[] numbers;

    /// <summary>Reads the names, and the given <paramref name="columns"/>.</summary>
    public CodedTable(HeadedRows table, int nameColumn, int[] columns)
    {
        (Table, this.nameColumn, this.columns, Names) = (table, nameColumn, columns, new TaxonNames(table.Source));
        numbers = Array.ConvertAll(columns, _ => new Dictionary<string, ushort>());
        foreach (TableRow[] batch in table.Body(columns.Append(nameColumn).Max() + 1).Chunk(RowsInBatch))
            Add(batch);
        if (Names.Count > 0 && Names[^1].ToUpperInvariant() is "TOTAL" or "SUM")
            table.Context.Warn(
                $"{table.Source}: the last row, '{Names[^1]}', is read as a taxon; remove it if it is none"
            );
    }

    public HeadedRows Table { get; }

    public TaxonNames Names { get; }

    public IReadOnlyList<ushort[]> Rows => rows;

    public int ColumnCount => columns.Length;

    /// <summary>The texts of a column, by their numbers: a dictionary that only grows keeps that order.</summary>
    public IEnumerable<string> TextsOf(int column) => numbers[column].Keys;

    /// <summary>Where the columns are in the table.</summary>
    public IReadOnlyList<int> Columns => columns;

    public IEnumerable<string> CellsOf(int column)
    {
        string[] texts = [.. TextsOf(column)];
        return rows.Select(row => texts[row[column]]);
    }

    /// <summary>Drops the other columns.</summary>
    public void Keep(Func<int, bool> isData)
    {
        var isKept = new bool[columns.Length];
        Table.Context.For(isKept.Length, (column, _) => isKept[column] = isData(column));
        int[] kept = [.. Enumerable.Range(0, columns.Length).Where(column => isKept[column])];
        if (kept.Length == columns.Length)
            return;
        T[] Kept<T>(T[] all) => Array.ConvertAll(kept, column => all[column]);
        (columns, numbers) = (Kept(columns), Kept(numbers));
        for (int taxon = 0; taxon < rows.Count; taxon++)
            rows[taxon] = Kept(rows[taxon]);
    }

    public string HeadingOf(int column) => TaxonNames.Show(Table.Headings[columns[column]]);

    /// <summary>An error at the first cell of a column that has this text.</summary>
    public InputException Error(int column, string text, string problem, Remedy remedy = Remedy.None)
    {
        int taxon = rows.FindIndex(row => row[column] == numbers[column][text]);
        string cell = $"{TaxonNames.Show(Names[taxon])} has {TaxonNames.Show(text)} under {HeadingOf(column)}";
        return new InputException(Table.Source, Names.LineOf(taxon), $"{cell}, {problem}", remedy);
    }

    private void Add(TableRow[] batch)
    {
        int first = rows.Count;
        MemoryBudget.Require(
            2.0 * batch.Length * columns.Length,
            Table.Source,
            "reading on",
            "use fewer rows or columns, or more memory"
        );
        foreach (TableRow row in batch)
        {
            Names.Add(TableText.Name(row[nameColumn]), row.Line);
            rows.Add(new ushort[columns.Length]);
        }
        Table.Context.ForRanges(columns.Length, ColumnsInTask, (start, end, _) =>
        {
            for (int i = 0; i < batch.Length; i++)
            {
                for (int column = start; column < end; column++)
                    rows[first + i][column] = NumberOf(batch[i], column);
            }
        });
    }

    private ushort NumberOf(TableRow row, int column)
    {
        ref ushort number = ref CollectionsMarshal.GetValueRefOrAddDefault(
            numbers[column],
            row[columns[column]],
            out bool isKnown
        );
        if (isKnown)
            return number;
        return numbers[column].Count <= ushort.MaxValue
            ? number = (ushort)(numbers[column].Count - 1)
            : throw Table.Error(
                row,
                Limits.Exceeded($"the number of values under {HeadingOf(column)}", ushort.MaxValue)
            );
    }
}
