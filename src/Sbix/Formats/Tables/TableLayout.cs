namespace Sbix.Formats;

internal enum TableKind
{
    /// <summary>A matrix under a row of names.</summary>
    Headed,

    /// <summary>A matrix whose only names are in its first column.</summary>
    RowNamesOnly,

    /// <summary>Numbers alone.</summary>
    Bare,

    /// <summary>Two names and a distance a row.</summary>
    Pairs,
}

/// <summary>
/// Works out from its first rows what a table is. Names may look like numbers, so no single cell can tell.
/// </summary>
internal static class TableLayout
{
    public const int SampleRows = 30;

    /// <summary>The delimiter that leaves most cells that are numbers.</summary>
    public static char FindDelimiter(List<string> sample)
    {
        int Score(char delimiter) =>
            sample
                .Where(line => delimiter == ' ' ? !line.Contains('\t') : line.Contains(delimiter))
                .Sum(line => CellSplitter.Split(line, delimiter, out _).Count(CellValues.IsNumber));

        // Names with numbers in them, as in "plot 3", speak a little for the blank.
        char best = CellSplitter.Delimiters.MaxBy(Score);
        bool inEveryRow = sample.TakeLast(sample.Count / 2).All(line => line.Contains(best));
        return
            Score(' ')
            > (
                inEveryRow && best != ',' ? 4
                : inEveryRow ? 2
                : 1
            ) * Score(best)
            ? ' '
            : best;
    }

    /// <summary>For tables that need not hold numbers. Blanks part cells only if nothing else does.</summary>
    public static char CommonestDelimiter(List<string> sample)
    {
        List<string> rows = sample.FindAll(line => line[0] is not ('#' or '@'));
        int Usual(char delimiter) =>
            rows.Select(line => line.AsSpan().Count(delimiter)).Order().ElementAtOrDefault(rows.Count / 2);
        char best = Usual('\t') > 1 && 4 * Usual('\t') > Usual(',') ? '\t' : CellSplitter.Delimiters.MaxBy(Usual);
        return Usual(best) > 0 ? best
            : rows.Count > 0 ? ' '
            : '\t';
    }

    /// <summary>The columns that are empty from the header down, and only set groups of others apart.</summary>
    public static int[] FindSpacers(List<TableRow> rows) =>
        rows[0][0].Length > 0 && HasOnlyValues(rows[0])
            ? []
            :
            [
                .. Enumerable
                    .Range(1, rows[0].Width - 1)
                    .Where(column => rows.TrueForAll(row => row[column].Length == 0)),
            ];

    /// <summary>The number of rows above the table proper: titles, notes and comments.</summary>
    public static int CountTitleRows(List<TableRow> sample)
    {
        int titles = 0;
        while (titles + 1 < sample.Count && IsTitle(sample[titles], sample[(titles + 1)..]))
            titles++;
        return titles;
    }

    public static TableKind Classify(List<TableRow> rows, bool hasIdFile)
    {
        bool allValues = rows[0][0].Length > 0 && rows.TrueForAll(row => row.Cells.All(CellValues.IsValue));
        if (
            allValues
            && (hasIdFile || rows.Index().All(row => row.Item.Width == row.Index + 1) || HasEvenDiagonal(rows))
        )
            return TableKind.Bare;
        if (HasTwoColumnsOfNames(rows) || IsNumberedPairList(rows))
            return TableKind.Pairs;
        return IsHeader(rows[0], rows[1..]) ? TableKind.Headed : TableKind.RowNamesOnly;
    }

    /// <summary>Whether row i has the same 0, 1 or 100 in column i, for all rows.</summary>
    public static bool HasEvenDiagonal(List<TableRow> rows) =>
        rows.Count > 0
        && CellValues.NumberIn(rows[0][0]) is (< 1e-6 or 1 or 100) and var self
        && rows.Index().All(row => Math.Abs((CellValues.NumberIn(row.Item[row.Index]) ?? -1) - self) < 1e-6);

    /// <summary>Whether labels only count: 1, 2, 3, or 0, 1, 2, or R's V1, V2, V3.</summary>
    public static bool IsCounter(IReadOnlyList<string> labels)
    {
        bool Counts(string prefix, int start) =>
            labels.Index().All(label => label.Item == $"{prefix}{label.Index + start}");
        return labels.Count > 1 && (Counts("", 0) || Counts("", 1) || Counts("V", 1) || Counts("X", 1));
    }

    /// <summary>
    /// Whether the rows of <paramref name="body"/> bear the names of <paramref name="header"/>, after its corner and in
    /// order.
    /// </summary>
    public static bool NamesItsRows(TableRow header, List<TableRow> body) =>
        body.Index().All(row => header[row.Index + 1] == row.Item[0]);

    private static bool IsTitle(TableRow row, List<TableRow> below)
    {
        TableRow next = below[0];
        int width = below.Max(other => other.FilledCount);
        if (row[0].StartsWith('#') && (row[0] == "#" || row.FilledCount < width - 1))
            return true;
        bool startsTriangle =
            row.Width <= 2
            && row[0].Length > 0
            && HasOnlyValues(row)
            && HasOnlyValues(next)
            && next.Width > 1
            && next.Width <= row.Width + 1;
        if (startsTriangle)
            return false;
        bool headerFollows =
            below.Count > 1
            && !next.HasNumber
            && next.FilledCount >= Math.Max(3, width - 1)
            && next.Cells.Skip(2).All(cell => cell.Length == 0 || !CellValues.IsValue(cell));
        bool isShort =
            row.FilledCount == 1 ? row.Width == 1 || width > 2 : 2 * row.FilledCount < width && !HasOnlyValues(row);
        return isShort || (headerFollows && row.FilledCount <= next.FilledCount);
    }

    /// <summary>Whether all cells after the first can be distances.</summary>
    private static bool HasOnlyValues(TableRow row) => row.Cells.Skip(1).All(CellValues.IsValue);

    private static bool IsHeader(TableRow first, List<TableRow> body)
    {
        if (first[0].Length == 0 || !HasOnlyValues(first))
            return true;
        bool namesRows =
            body.Count > 0
            && first.Width > 2
            && (first[0] == body[0][0] || body.TrueForAll(row => first.Cells.Contains(row[0])));
        bool numbersColumns =
            first[1] == "1" && body.Count > 0 && body[0][1] is "0" or "" && IsCounter(first.Cells[1..first.Width]);
        return namesRows || numbersColumns;
    }

    private static bool HasTwoColumnsOfNames(List<TableRow> rows)
    {
        List<TableRow> data = rows.Count > 1 ? rows[1..] : rows;
        bool hasHeading =
            rows[0].Width == 3
            && PairListReader.IsHeading(rows[0][2])
            && !data.Exists(row => rows[0].Cells.Contains(row[0]));
        return hasHeading
            || (rows.Exists(row => row.Width >= 3) && 2 * data.Count(row => !CellValues.IsValue(row[1])) > data.Count);
    }

    /// <summary>
    /// With numbers for names, a list shows in first cells that come back, as the names of a matrix never do.
    /// </summary>
    private static bool IsNumberedPairList(List<TableRow> rows)
    {
        List<TableRow> body = rows[1..];
        if (body.Count == 0 || rows[0][0].Length == 0 || NamesItsRows(rows[0], body))
            return false;
        int width = body.Max(row => row.Width);
        bool hasMoreRowsThanAMatrix = rows.Count > width + 1 || (width == 3 && rows[0].Width == 3);
        bool namesComeBack =
            rows.DistinctBy(row => row[0]).Count() < rows.Count
            || rows.DistinctBy(row => row[1]).Count() < rows.Count / 2;
        return hasMoreRowsThanAMatrix
            && namesComeBack
            && body.TrueForAll(row => row.Cells.Length >= 3 && row[1].Length > 0);
    }
}
