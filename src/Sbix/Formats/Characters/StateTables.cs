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
    /// Characters have at least this share of zeros, and at most this share of columns with larger numbers.
    /// </summary>
    private const double CharacterShare = 0.2;

    public static Resemblance Recognise(FileHead head) =>
        Resemblance.LikelyIf(head.Table is { } table && (head.Options.Kind != DataKind.Auto || IsOne(table)));

    /// <summary>Reads the table as the stated kind, or as what all its cells suggest.</summary>
    public static Dataset Read(FileHead head)
    {
        HeadedRows table = head.Table!;
        var roles = new StateColumns(table);
        DataKind kind = head.Options.Kind;

        // Words that come often could fill a column's table of texts, so those of the first rows go at once.
        int[] columns = Array.FindAll(roles.Candidates(areAlleles: false), column =>
            !(
                table.Sample.Count >= 20
                && StateColumns.IsNoCharacter(table.SampleOf(column))
                && StateColumns.IsNoLocus(table.SampleOf(column))
            )
        );
        var coded = new CodedTable(table, roles.Names, columns);
        bool areAlleles = kind == DataKind.Auto ? HoldsAlleles(coded) : kind == DataKind.Alleles;
        HashSet<int> candidates = [.. roles.Candidates(areAlleles)];
        coded.Keep(column =>
            candidates.Contains(coded.Columns[column])
            && (
                coded.TextsOf(column).All(areAlleles ? AlleleTable.IsCall : CharacterTableReader.IsState)
                || !(
                    areAlleles
                        ? StateColumns.IsNoLocus(coded.CellsOf(column))
                        : StateColumns.IsNoCharacter(coded.CellsOf(column))
                )
            )
        );
        if (coded.ColumnCount == 0)
            throw table.Error(table.FirstRow, "the table has no column of data; check that it is the file you meant");
        Report(coded, roles.Names);
        if (kind == DataKind.Auto)
            ReportKind(coded, areAlleles);
        return areAlleles ? AlleleTable.Of(coded) : CharacterTableReader.Of(coded);
    }

    /// <summary>
    /// Whether the cells are states, and nothing suggests that the columns are the same taxa as the rows.
    /// </summary>
    private static bool IsOne(HeadedRows table)
    {
        (string[] headings, List<TableRow> body) = (table.Headings, table.Sample);
        if (
            headings.Length < 3
            || body.Count < 2
            || Array.Exists(headings[1..Math.Min(headings.Length, 5)], PairListReader.IsHeading)
        )
            return false;
        var roles = new StateColumns(table);
        string[][] columns = [.. roles.Candidates(areAlleles: true).Take(SampleColumns).Select(table.SampleOf)];
        static bool IsData(string cell) => AlleleTable.IsCall(cell) || CharacterTableReader.IsState(cell);
        static bool AreWords(string[] cells) =>
            !Array.Exists(cells, CellValues.IsNumber)
            && !Array.TrueForAll(cells, IsData)
            && StateColumns.IsNoLocus(cells);
        string[][] data = Array.FindAll(columns, cells => !AreWords(cells));
        string[] cells = [.. data.SelectMany(column => column)];
        if (
            data.Length < Math.Max(2, 3 * (columns.Length - data.Length))
            || cells.Count(IsData) < 0.95 * cells.Length
            || table.SampleOf(roles.Names).Distinct().Count() < 0.9 * body.Count
        )
            return false;
        if (Array.Exists(cells, AlleleTable.IsCallerCode))
            return true;

        // Lists of pairs may have numbers for names, and matrices may have no header.
        bool mayBePairs = headings.Length <= 4 && body.TrueForAll(row => CellValues.IsNumber(row[0]));
        bool hasHeader =
            2 * headings.Skip(1).Count(CellValues.IsValue) < headings.Length || TableLayout.IsCounter(headings[1..]);
        return hasHeader && !mayBePairs && !MayBeMatrix(table, roles.Names);
    }

    private static bool IsTyped(HeadedRows table) =>
        table.Headings[0] is "FILE" or ['#', ..] || table.ColumnOf("ST", "ST_id", "cgST", "rST") >= 0;

    /// <summary>The two kinds differ only in what 0 means. One odd column does not decide.</summary>
    private static bool HoldsAlleles(CodedTable coded)
    {
        int[] columns = [.. Enumerable.Range(0, coded.ColumnCount)];
        if (columns.SelectMany(coded.TextsOf).Any(AlleleTable.IsCallerCode))
            return true;
        int large = columns.Count(column =>
            coded.TextsOf(column).Any(text => AlleleTable.IsAllele(text) && !CharacterTableReader.IsState(text))
        );
        if (large > CharacterShare * columns.Length)
            return true;
        double zeros = columns
            .Take(SampleColumns)
            .SelectMany(coded.CellsOf)
            .Average(cell => CellValues.PlainInteger(cell) == "0" ? 1 : 0);
        return zeros < CharacterShare && (large > 0 || IsTyped(coded.Table));
    }

    private static void Report(CodedTable coded, int names)
    {
        HeadedRows table = coded.Table;
        int[] leftOut = [.. Enumerable.Range(0, table.Headings.Length).Except([names, .. coded.Columns])];
        table.ReportLeftOut(
            leftOut,
            areExpected: Array.TrueForAll(leftOut, column => table.Keys[column] is "st" or "stid")
        );
        string heading = TaxonNames.Show(table.Headings[names]);
        if (names > 0)
            table.Context.Note($"{table.Source}: the names are those under {heading}");
        if (ColumnHeadings.Units().IsMatch(table.Keys[names]))
            table.Context.Warn(
                $"{table.Source}: each row is read as a taxon, although they are headed {heading}; "
                    + "if the taxa are the columns, transpose the table"
            );
    }

    private static void ReportKind(CodedTable coded, bool areAlleles)
    {
        HashSet<string> texts =
        [
            .. Enumerable
                .Range(0, coded.ColumnCount)
                .SelectMany(coded.TextsOf)
                .Distinct()
                .Select(CellValues.PlainInteger),
        ];
        if (areAlleles && (IsTyped(coded.Table) || texts.Any(AlleleTable.IsCallerCode)))
            return;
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
    }

    private static bool MayBeMatrix(HeadedRows table, int names)
    {
        (string[] headings, List<TableRow> body) = (table.Headings, table.Sample);
        HashSet<string> columns = [.. headings];
        bool isSquare = body.Count == headings.Length - 1 && table.ColumnOf("ST") < 0;
        bool namesRows = 2 * body.Count(row => columns.Contains(row[names])) >= body.Count;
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
