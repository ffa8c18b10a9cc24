using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Reads a matrix under a row of names, with or without a corner cell and row names. Rows are matched to columns by
/// name.
/// </summary>
internal sealed class HeadedTableReader
{
    private readonly TableRows rows;
    private readonly ColumnNames columns;
    private readonly MatrixBuilder matrix;
    private readonly CellValues values;
    private readonly int nameColumns;

    /// <summary>Rows that came before their turn, by column.</summary>
    private readonly Dictionary<int, (string Name, long Line, float[] Cells)> waiting = [];

    private HeadedTableReader(TableRows rows, List<TableRow> sample, ReadOptions options, RunContext context)
    {
        (TableRow header, List<TableRow> body) = (rows.Next()!, sample[1..]);
        (this.rows, values) = (rows, new CellValues(rows.Source));
        nameColumns = LacksRowNames(header, body) ? 0 : 1;
        columns = new ColumnNames(rows.Source, header, nameColumns == 0 || LacksCorner(header, body) ? 0 : 1, body);

        bool isTrimmed = IsTrimmedTriangle(body);
        MatrixShape shape = isTrimmed
            ? new MatrixShape(columns.Count + 1, Lower: true, Diagonal: false, Upper: false)
            : FindShape(body);
        matrix = new MatrixBuilder(rows.Source, shape, options, context);
        if (isTrimmed)
            Commit(columns[0], header.Line);
    }

    public static DistanceMatrix Read(TableRows rows, List<TableRow> sample, ReadOptions options, RunContext context)
    {
        var reader = new HeadedTableReader(rows, sample, options, context);
        if (reader.nameColumns == 1 && rows is TextRows { SkipsColumns: false } text)
            reader.ReadPlainRows(text);
        while (!reader.matrix.IsComplete)
            reader.ReadRow(rows.Next() ?? throw reader.RowMissing());
        rows.RequireEnd(reader.matrix.Shape.Size, context);
        reader.values.RequireClearMarks();
        return reader.matrix.Build();
    }

    private static bool LacksRowNames(TableRow header, List<TableRow> body) =>
        header[0].Length > 0
        && TableLayout.HasEvenDiagonal(body)
        && body.TrueForAll(row => row.Width <= header.Width && CellValues.IsValue(row[0]))
        && !TableLayout.NamesItsRows(header, body);

    /// <summary>R's write.table, and blanks as delimiters, leave out the cell above the row names.</summary>
    private static bool LacksCorner(TableRow header, List<TableRow> body)
    {
        if (header[0].Length == 0 || body.Count == 0)
            return false;
        return header[1] == body[0][0]
            ? body[0].Width == 2 && CellValues.NumberIn(body[0][1]) is > 0 and not (1 or 100)
            : body.Exists(row => row[0] == header[0]) || body.Take(2).All(row => row.Width == header.Width + 1);
    }

    /// <summary>R prints a triangle without its empty first row and last column.</summary>
    private bool IsTrimmedTriangle(List<TableRow> body) =>
        nameColumns == 1
        && columns.Count > 1
        && body is [{ Width: 2 }, ..]
        && !body.Exists(row => row[0] == columns[0])
        && body.Take(columns.Count - 1).Index().All(row => columns.Find(row.Item[0], row.Index + 1) == row.Index + 1);

    private MatrixShape FindShape(List<TableRow> body) =>
        MatrixShape
            .All(columns.Count)
            .MaxBy(shape =>
                body.Take(shape.Size)
                    .Index()
                    .Count(row =>
                        row.Item.Cells.Length - nameColumns >= shape.CellCount(row.Index)
                        && row.Item.Width - nameColumns <= shape.CellCount(row.Index)
                    )
            )!;

    private void ReadPlainRows(TextRows text)
    {
        byte delimiter = (byte)text.Delimiter;
        ParallelRows.Read(
            text.Lines,
            matrix,
            (line, _, cells, out name) => TryParsePlain(line, delimiter, cells, out name),
            (cell, line) =>
            {
                int position = matrix.Names.Count;
                bool isPlain = cell.Length > 0 && cell.AsSpan().Trim().Length == cell.Length;
                return isPlain
                    && Locate(cell, position, out string name) == position
                    && matrix.Names.Add(name, line) >= 0;
            }
        );
    }

    private static bool TryParsePlain(ReadOnlySpan<byte> line, byte delimiter, Span<float> cells, out Range name)
    {
        bool quoted = line[0] == '"';
        int end = quoted ? line[1..].IndexOf((byte)'"') + 2 : line.IndexOf(delimiter);
        end = end < 0 ? line.Length : end;
        name = quoted ? 1..Math.Max(1, end - 1) : ..end;
        if (end < (quoted ? 2 : 1) || (end < line.Length && line[end] != delimiter))
            return false;
        ReadOnlySpan<byte> rest = line[end..];
        if (delimiter == ' ')
            return !rest.Contains((byte)',')
                && DistanceParser.ReadWords(ref rest, cells) == cells.Length
                && rest.IsEmpty;
        return DistanceParser.ReadCells(rest, delimiter, cells) == cells.Length;
    }

    /// <summary>
    /// The column and the name of the row at <paramref name="position"/> whose first cell is <paramref name="cell"/>.
    /// </summary>
    private int Locate(string cell, int position, out string name)
    {
        bool namedByHeader = (nameColumns == 0 || columns.RowsAreCounter) && position < columns.Count;
        name = namedByHeader ? columns[position] : TableText.Name(cell);
        return namedByHeader || position == columns.Count ? position : columns.Find(name, position);
    }

    private void ReadRow(TableRow row)
    {
        int column = Locate(row[0], matrix.NextRow + waiting.Count, out string name);
        if (column < 0)
        {
            bool isFirst = matrix.NextRow + waiting.Count == 0;
            throw new InputException(
                rows.Source,
                row.Line,
                $"the row {TaxonNames.Show(name)} matches no column; give rows and columns the same names"
                    + (isFirst ? ", or if these are characters or alleles and not distances, say so" : ""),
                isFirst ? Remedy.StateKind : Remedy.None
            );
        }
        if (column < matrix.NextRow || waiting.ContainsKey(column))
            throw new InputException(
                rows.Source,
                row.Line,
                $"there is a second row for {TaxonNames.Show(name)}; make the names unique"
            );
        if (column != matrix.NextRow)
        {
            Postpone(row, name, column);
            return;
        }

        values.ReadRow(row, nameColumns, name, matrix.Cells(column));
        Commit(name, row.Line);
        while (waiting.Remove(matrix.NextRow, out var next))
        {
            next.Cells.CopyTo(matrix.Cells(matrix.NextRow));
            Commit(next.Name, next.Line);
        }
    }

    private void Postpone(TableRow row, string name, int column)
    {
        if (matrix.Shape is not { Lower: true, Upper: true })
        {
            throw new InputException(
                rows.Source,
                row.Line,
                $"the row {TaxonNames.Show(name)} is out of turn; a triangle needs rows and columns in the same order"
            );
        }
        if (waiting.Count % 256 == 255)
            MemoryBudget.Require(
                1024.0 * columns.Count,
                rows.Source,
                "matching rows to columns",
                "put them in the same order"
            );
        waiting[column] = (name, row.Line, new float[columns.Count]);
        values.ReadRow(row, nameColumns, name, waiting[column].Cells);
    }

    private void Commit(string name, long line)
    {
        matrix.Names.Add(name, line);
        matrix.Commit(1);
    }

    private InputException RowMissing() =>
        new(
            rows.Source,
            $"the table ends after {matrix.NextRow + waiting.Count} of {matrix.Shape.Size} rows"
                + (matrix.NextRow < columns.Count ? $", with none for {TaxonNames.Show(columns[matrix.NextRow])}" : "")
                + "; a distance matrix has a row for every column"
        );
}
