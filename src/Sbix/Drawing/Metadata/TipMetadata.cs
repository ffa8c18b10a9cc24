using Sbix.Formats;
using Sbix.Runtime;

namespace Sbix.Drawing;

/// <summary>The columns of a table that colour the tips of a figure or a page.</summary>
public sealed class TipMetadata
{
    private readonly MetadataTable table;
    private readonly int? markerColumn;
    private readonly int[] stripColumns;

    private TipMetadata(MetadataTable table, int? markerColumn, int[] stripColumns) =>
        (this.table, this.markerColumn, this.stripColumns) = (table, markerColumn, stripColumns);

    /// <summary>Reads a CSV, TSV or xlsx table with a header and a row for each taxon.</summary>
    /// <param name="file">The table.</param>
    /// <param name="colourBy">
    /// The column for markers. If there are no strips either, it is the first beside the names.
    /// </param>
    /// <param name="strips">The columns for strips, from the tree outwards, with commas between them.</param>
    /// <param name="context">Takes warnings.</param>
    /// <exception cref="InputException">The file is no such table, or lacks one of the columns.</exception>
    public static TipMetadata Read(
        InputFile file,
        string? colourBy = null,
        string? strips = null,
        RunContext? context = null
    )
    {
        var table = new MetadataTable(file, context ?? RunContext.Silent);
        int? markerColumn = colourBy is null ? null : table.ColumnNamed(colourBy);
        return new TipMetadata(table, markerColumn, strips is null ? [] : table.ColumnsNamed(strips));
    }

    /// <summary>Fails now, not after a long run, if the table does not suit these taxa.</summary>
    /// <exception cref="InputException">No one column names the taxa, or two rows disagree.</exception>
    public void Check(IReadOnlyList<string> taxa) => For(taxa, RunContext.Silent);

    internal TipDecoration For(IReadOnlyList<string> taxa, RunContext context)
    {
        var names = new NameColumn(
            table,
            taxa,
            markerColumn is { } asked ? [asked, .. stripColumns] : stripColumns,
            context
        );
        void Warn(string message) => context.Warn($"{table.Source}: {message}");
        void Note(string message) => context.Note($"{table.Source}: {message}");

        TipColours? markers = null;
        if (markerColumn is not null || stripColumns.Length == 0)
        {
            int column = markerColumn ?? names.FirstBeside();
            markers = TipColours.From(
                table.Header[column],
                names.ValuesOf(column, context),
                Palette.ForMarkers,
                Warn,
                Note
            );
        }
        List<TipColours> strips = [];
        int taken = markers?.LooksTaken ?? 0;
        foreach (int column in stripColumns)
        {
            Dictionary<string, string> values = names.ValuesOf(column, context);
            strips.Add(
                TipColours.From(
                    table.Header[column],
                    values,
                    Palette.ForStrip(values.Values.Distinct().Count(), taken),
                    Warn,
                    Note
                )
            );
            taken += strips[^1].LooksTaken;
        }
        return new TipDecoration(markers, strips);
    }
}
