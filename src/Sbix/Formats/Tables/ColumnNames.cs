using System.Text;

namespace Sbix.Formats;

/// <summary>The header of a matrix, which finds the column of each row.</summary>
internal sealed class ColumnNames
{
    private readonly TaxonNames names;
    private readonly bool areCounter;

    public ColumnNames(string source, TableRow header, int firstColumn, List<TableRow> body)
    {
        names = new TaxonNames(source);
        string[] cells = header.Cells[Math.Min(firstColumn, header.Width)..header.Width];
        foreach (string cell in cells)
            names.Add(TableText.Name(cell), header.Line);

        bool rowsMatch = body.TrueForAll(row => names.IndexOf(row[0]) >= 0);
        areCounter =
            !rowsMatch
            && TableLayout.IsCounter(cells)
            && !body.Exists(row => CellValues.IsNumber(row[0]) && names.IndexOf(row[0]) >= 0);
        RowsAreCounter =
            !areCounter
            && !body.Exists(row => Find(row[0], 0) >= 0)
            && TableLayout.IsCounter(body.ConvertAll(row => row[0]));
    }

    public int Count => names.Count;

    /// <summary>Whether the rows are merely numbered, so that the names are those of the header.</summary>
    public bool RowsAreCounter { get; }

    public string this[int column] => names[column];

    /// <summary>
    /// The column that belongs to a row's name, or -1. <paramref name="position"/> is the row's place in the file.
    /// </summary>
    public int Find(string rowName, int position)
    {
        if (areCounter)
            return position;
        if (names.IndexOf(rowName) is >= 0 and var column)
            return column;
        if (position < Count && names[position].Equals(rowName, StringComparison.OrdinalIgnoreCase))
            return position;

        // R makes column names unique again by appending .1, .2 and so on.
        string mangled = AsRName(rowName);
        bool isInPlace =
            position < Count
            && names[position].StartsWith(mangled, StringComparison.Ordinal)
            && names[position].AsSpan(mangled.Length) is [] or ['.'] or ['.', >= '1' and <= '9'];
        return isInPlace ? position : names.IndexOf(mangled);
    }

    /// <summary>
    /// What R's data frames make of a column name: punctuation becomes a dot, and an X goes first unless a letter does.
    /// </summary>
    private static string AsRName(string name)
    {
        var mangled = new StringBuilder(
            name.Length > 0 && (char.IsLetter(name[0]) || name is ['.', not (>= '0' and <= '9'), ..]) ? "" : "X"
        );
        foreach (char symbol in name)
            mangled.Append(char.IsLetterOrDigit(symbol) || symbol == '_' ? symbol : '.');
        return mangled.ToString();
    }
}
