namespace Sbix.Formats;

/// <summary>Names as cells of a tab-separated table.</summary>
internal static class TableText
{
    /// <summary>
    /// The cell for a name. An apostrophe keeps a spreadsheet from running it as a formula; quotes protect tabs and
    /// quotes.
    /// </summary>
    public static string Cell(string name)
    {
        string cell = LooksLikeFormula(name) ? "'" + name : name;
        bool needsQuotes = cell.AsSpan().IndexOfAny("\t\r\n\"") >= 0 || cell.AsSpan().Trim().Length < cell.Length;
        return needsQuotes ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    /// <summary>Takes off the apostrophe that <see cref="Cell"/> adds.</summary>
    public static string Name(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell) ? cell[1..] : cell;

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart("' \t\r\n") is ['=' or '+' or '-' or '@', ..];
}
