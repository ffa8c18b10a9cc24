using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads a table of any kind: alleles, characters or words, or else distances.</summary>
internal static class TableDatasets
{
    public static Dataset ReadText(LineReader lines, InputFile file, ReadOptions options)
    {
        List<string> sample = TextRows.PeekLines(lines, TableLayout.SampleRows);
        using var cells = new TextRows(lines, CommonestDelimiter(sample));
        if (ReadOtherKind(cells, file, options, lines.Context) is { } data)
            return data;
        using var distances = new TextRows(lines, TableLayout.FindDelimiter(sample));
        return TableMatrixReader.Read(distances, file, options, lines.Context);
    }

    public static Dataset ReadWorkbook(Stream workbook, InputFile file, ReadOptions options, RunContext context)
    {
        bool IsWanted(List<TableRow> sample) =>
            TableMatrixReader.HoldsNumbers(sample)
            || (options.Kind != DataKind.Auto && sample.Count(row => row.Width > 1) > 2);
        using TableRows rows = WorkbookRows.Open(workbook, file.Name, context, IsWanted);
        return ReadOtherKind(rows, file, options, context) ?? TableMatrixReader.Read(rows, file, options, context);
    }

    /// <summary>
    /// Unlike a matrix, these tables need not hold numbers. Blanks part cells only if nothing else does.
    /// </summary>
    private static char CommonestDelimiter(List<string> sample)
    {
        List<string> rows = sample.FindAll(line => line[0] is not ('#' or '@'));
        int Usual(char delimiter) =>
            rows.Select(line => line.AsSpan().Count(delimiter)).Order().ElementAtOrDefault(rows.Count / 2);
        char best = Usual('\t') > 1 && 4 * Usual('\t') > Usual(',') ? '\t' : CellSplitter.Delimiters.MaxBy(Usual);
        return Usual(best) > 0 ? best
            : rows.Count > 0 ? ' '
            : '\t';
    }

    /// <summary>Null, with no row read, if the table is to be read as distances.</summary>
    private static Dataset? ReadOtherKind(TableRows rows, InputFile file, ReadOptions options, RunContext context)
    {
        DataKind kind = options.Kind;
        bool isForDistances =
            options.Format == InputFormat.Pairs || options.Values != MatrixValues.Auto || options.AverageAsymmetry;
        if (kind == DataKind.Auto && isForDistances)
            return null;
        if (HeadedRows.Find(rows, context) is not { } table)
        {
            return kind == DataKind.Auto
                ? null
                : throw new InputException(
                    file.Name,
                    "is no table with a header and rows; check the stated kind",
                    Remedy.StateKind
                );
        }

        if (
            kind is DataKind.Auto or DataKind.Words
            && WordTables.Read(table, file, isStated: kind == DataKind.Words) is { } words
        )
            return words;
        if (
            kind is DataKind.Auto or DataKind.Characters
            && PresenceReader.Read(table, isStated: kind == DataKind.Characters) is { } genes
        )
            return genes;
        if (kind == DataKind.Auto ? !StateTables.IsOne(table) : kind is not (DataKind.Alleles or DataKind.Characters))
            return null;
        return StateTables.Read(table, kind);
    }
}
