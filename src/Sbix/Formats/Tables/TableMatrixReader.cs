using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Reads distances from a table: finds where it starts and what kind it is, and hands it to the reader for that kind.
/// </summary>
internal static class TableMatrixReader
{
    /// <summary>Tells a sheet of distances from one of notes or metadata.</summary>
    public static bool HoldsNumbers(List<TableRow> sample) =>
        sample.Count(row => row.HasNumber && row.Width > 1) is > 0 and var numeric
        && 2 * numeric >= sample.Count(row => !row.IsNote) - 1;

    public static DistanceMatrix Read(TableRows rows, InputFile file, ReadOptions options, RunContext context)
    {
        rows.SkipComments();
        List<TableRow> sample = rows.Sample();
        if (!sample.Exists(row => row.HasNumber))
        {
            throw new InputException(
                file.Name,
                "is not an alignment or a distance matrix in a known format; check the file, or state its format",
                Remedy.StateFormat
            );
        }

        for (int titles = TableLayout.CountTitleRows(sample); titles > 0; titles--)
            context.Note($"{file.Name}: line {rows.Next()!.Line} is taken for a title and left out");
        rows.SkipMargin();
        sample = rows.Sample();

        string? idFile = file.FindNamesFile();
        return (
            options.Format == InputFormat.Pairs ? TableKind.Pairs : TableLayout.Classify(sample, idFile is not null)
        ) switch
        {
            TableKind.Pairs => PairListReader.Read(rows, sample, options, context),
            TableKind.Bare => PlinkReader.Read(rows, sample, idFile, options, context),
            TableKind.RowNamesOnly => HeadlessTableReader.Read(rows, sample, options, context),
            _ => HeadedTableReader.Read(rows, sample, options, context),
        };
    }
}
