using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads distances from a table: finds where it starts and what kind it is, and hands it to the reader for that kind.</summary>
internal static class TableMatrixReader
{
    public static DistanceMatrix ReadText(LineReader lines, InputFile file, ReadOptions options)
    {
        using var rows = new TextRows(lines, TableLayout.FindDelimiter(TextRows.PeekLines(lines, TableLayout.SampleRows)));
        return Read(rows, file, options, lines.Context);
    }

    public static DistanceMatrix ReadWorkbook(Stream workbook, InputFile file, ReadOptions options, RunContext context)
    {
        using TableRows rows = WorkbookRows.Open(workbook, file.Name, context, HoldsNumbers);
        return Read(rows, file, options, context);
    }

    /// <summary>Tells a sheet of distances from one of notes or metadata.</summary>
    private static bool HoldsNumbers(List<TableRow> sample) => sample.Count(row => row.HasNumber && row.Width > 1) is > 0 and var numeric
        && 2 * numeric >= sample.Count(row => !row.IsNote) - 1;

    private static DistanceMatrix Read(TableRows rows, InputFile file, ReadOptions options, RunContext context)
    {
        rows.SkipComments();
        List<TableRow> sample = rows.Sample();
        if (!sample.Exists(row => row.HasNumber))
        {
            throw new InputException(
                file.Name, "is not an alignment or a distance matrix in a known format; check the file, or state its format", Remedy.StateFormat);
        }

        for (int titles = TableLayout.CountTitleRows(sample); titles > 0; titles--)
            context.Note($"{file.Name}: line {rows.Next()!.Line} is taken for a title and left out");
        rows.SkipMargin();
        sample = rows.Sample();

        string? idFile = file.FindNamesFile();
        return (options.Format == InputFormat.Pairs ? TableKind.Pairs : TableLayout.Classify(sample, idFile is not null)) switch
        {
            TableKind.Pairs => PairListReader.Read(rows, sample, options, context),
            TableKind.Bare => PlinkReader.Read(rows, sample, idFile, options, context),
            TableKind.RowNamesOnly => HeadlessTableReader.Read(rows, sample, options, context),
            _ => HeadedTableReader.Read(rows, sample, options, context),
        };
    }
}
