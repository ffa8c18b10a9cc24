using Sbix.Distances;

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

    /// <summary>Any table may hold distances if it has numbers, unless most of its rows are only words.</summary>
    public static Resemblance Recognise(FileHead head)
    {
        List<TableRow> sample = head.Numbers.PeekPastComments(TableLayout.SampleRows);
        int ofWords = sample.Count(row =>
            !row.IsComment && row.FilledCount > 2 && !row.Cells.Skip(1).Any(CellValues.IsValue)
        );
        bool mayBe = sample.Exists(row => row.HasNumber) && ofWords <= 2 + (sample.Count / 2);
        return new Resemblance(mayBe ? Certainty.Possible : Certainty.None);
    }

    public static DistanceMatrix Read(FileHead head)
    {
        var (rows, file, options, context) = (head.Numbers, head.File, head.Options, head.Context);
        rows.SkipComments();
        List<TableRow> sample = rows.Sample();
        if (!sample.Exists(row => row.HasNumber))
            throw new InputException(file.Name, "holds no distances; check the file, and any stated format");

        for (int titles = TableLayout.CountTitleRows(sample); titles > 0; titles--)
            context.Note($"{file.Name}: line {rows.Next()!.Line} is taken for a title and left out");
        rows.SkipEmptyColumns();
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
