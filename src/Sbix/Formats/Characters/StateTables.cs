using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>
/// Tells tables of alleles and of characters from matrices, and from each other. Both have a taxon in each row.
/// </summary>
internal static class StateTables
{
    /// <summary>Enough columns to tell a table by, however wide it is.</summary>
    private const int SampleColumns = 60;

    /// <summary>
    /// Whether the cells are states, and nothing suggests that the columns are the same taxa as the rows.
    /// </summary>
    public static bool IsOne(HeadedRows table)
    {
        (string[] headings, List<TableRow> body) = (table.Headings, table.Sample);
        if (
            headings.Length < 3
            || body.Count < 2
            || Array.Exists(headings[1..Math.Min(headings.Length, 5)], PairListReader.IsHeading)
        )
            return false;
        string[] cells = [.. body.SelectMany(row => row.Cells.Take(Math.Min(headings.Length, SampleColumns)).Skip(1))];
        int states = cells.Count(cell => AlleleTable.IsCall(cell) || CharacterTableReader.IsState(cell));
        if (states < 0.95 * cells.Length || body.DistinctBy(row => row[0]).Count() < 0.9 * body.Count)
            return false;
        if (Array.Exists(cells, AlleleTable.IsCallerCode))
            return true;

        // Lists of pairs may have numbers for names, and matrices may have no header.
        bool mayBePairs = headings.Length <= 4 && body.TrueForAll(row => CellValues.IsNumber(row[0]));
        bool hasHeader = !headings.Skip(1).All(CellValues.IsValue) || TableLayout.IsCounter(headings[1..]);
        return hasHeader && !mayBePairs && !MayBeMatrix(table);
    }

    /// <summary>Reads the table as <paramref name="kind"/>, or as what all its cells suggest.</summary>
    public static Dataset Read(HeadedRows table, DataKind kind)
    {
        static bool IsType(string heading) => heading.ToUpperInvariant() is "ST" or "ST_ID";
        bool HoldsData(int column) => kind == DataKind.Characters || !IsType(table.Headings[column]);
        int[] columns = [.. Enumerable.Range(1, table.Headings.Length - 1).Where(HoldsData)];
        if (columns.Length == 0)
            throw table.Error(table.FirstRow, "the table has no column of data; check that it is the file you meant");
        var coded = new CodedTable(table, columns);
        bool isTyped = table.Headings[0] is "FILE" or ['#', ..] || Array.Exists(table.Headings, IsType);
        bool areAlleles = kind == DataKind.Auto ? isTyped || HoldsAlleles(coded) : kind == DataKind.Alleles;
        return areAlleles ? AlleleTable.Of(coded) : CharacterTableReader.Of(coded);
    }

    /// <summary>
    /// The two kinds differ only in what 0 means, so a warning is due if a table of mere numbers has it.
    /// </summary>
    private static bool HoldsAlleles(CodedTable coded)
    {
        HashSet<string> texts = [.. Enumerable.Range(0, coded.ColumnCount).SelectMany(coded.TextsOf)];
        if (texts.Any(AlleleTable.IsCallerCode))
            return true;
        bool areAlleles = texts.Any(text => AlleleTable.IsCall(text) && !CharacterTableReader.IsState(text));
        RunContext context = coded.Table.Context;
        string units = Invariant($"{coded.ColumnCount:N0} {(areAlleles ? "loci" : "characters")}");
        string reading = $"{coded.Table.Source}: read as {units} of the taxa in its rows";
        if (texts.Contains("0") && areAlleles)
            context.Warn(
                context.Advise($"{reading}, with 0 as a missing call; if 0 is a state, say so", Remedy.ReadAsCharacters)
            );
        else if (texts.Contains("0") && texts.Any(text => text is [>= '2' and <= '9']))
            context.Warn(
                context.Advise($"{reading}, with 0 as a state; if 0 is a missing call, say so", Remedy.ReadAsAlleles)
            );
        else
            context.Note(reading);
        return areAlleles;
    }

    private static bool MayBeMatrix(HeadedRows table)
    {
        (string[] headings, List<TableRow> body) = (table.Headings, table.Sample);
        HashSet<string> columns = [.. headings];
        bool isSquare = body.Count == headings.Length - 1;
        bool namesRows = 2 * body.Count(row => columns.Contains(row[0])) >= body.Count;
        bool isTriangle = 2 * body.Count(row => row.Width < headings.Length) > body.Count && body[0].Width <= 2;
        return isSquare
            || namesRows
            || isTriangle
            || HasMirroredCorner(body, Math.Min(body.Count, headings.Length - 1));
    }

    /// <summary>
    /// Whether the top left corner has the diagonal of a matrix and, where both halves are filled, its symmetry.
    /// </summary>
    private static bool HasMirroredCorner(List<TableRow> body, int size)
    {
        int filled = 0,
            mirrored = 0;
        for (int i = 0; i < size; i++)
        {
            if (body[i][i + 1] != body[0][1] || body[0][1] is not ("0" or "0.0" or "" or "-" or "NA" or "100"))
                return false;
            for (int j = 0; j < i; j++)
            {
                (string lower, string upper) = (body[i][j + 1], body[j][i + 1]);
                bool isFilled = lower != body[0][1] || upper != body[0][1];
                filled += isFilled ? 1 : 0;
                mirrored += isFilled && (lower == upper || lower.Length == 0 || upper.Length == 0) ? 1 : 0;
            }
        }
        return 2 * mirrored > filled;
    }
}
