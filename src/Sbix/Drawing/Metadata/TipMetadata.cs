using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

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
    /// The column for markers. If the table serves nothing else either, it is the first beside the names.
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

    /// <summary>Whether the table has a column with this heading, in any case.</summary>
    public bool HasColumn(string heading) => table.Find(heading) is not null;

    internal TipDecoration For(IReadOnlyList<string> taxa, RunContext context, FigureOptions? options = null)
    {
        LabelTemplate? template = options?.Labels is { } text ? new LabelTemplate(text) : null;
        int[] heatColumns = options?.HeatMap is { } list ? table.ColumnsNamed(list) : [];
        int? cladeColumn = options?.CladeColumn is { } heading ? table.ColumnNamed(heading) : null;
        int[] shown = [.. new[] { markerColumn, cladeColumn }.OfType<int>(), .. stripColumns, .. heatColumns];
        var names = new NameColumn(table, taxa, shown, context);
        void Warn(string message) => context.Warn($"{table.Source}: {message}");
        void Note(string message) => context.Note($"{table.Source}: {message}");

        TipColours? markers = null;
        if (markerColumn is not null || (shown.Length == 0 && template is null))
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
        strips.AddRange(HeatMap(heatColumns, names, options?.HeatColours, context));
        return new TipDecoration(markers, strips)
        {
            Labels = template is null ? null : Labels(template, taxa, names, context),
            Clades = cladeColumn is { } clades ? names.ValuesOf(clades, context, "are in no named clade") : null,
        };
    }

    private Dictionary<string, StyledText> Labels(
        LabelTemplate template,
        IReadOnlyList<string> taxa,
        NameColumn names,
        RunContext context
    )
    {
        var cells = template.Columns.ToDictionary(
            heading => heading,
            heading => names.CellsOf(table.ColumnNamed(heading))
        );
        string[] bare =
        [
            .. taxa.Where(taxon =>
                cells.Count > 0 && cells.Values.All(column => column.GetValueOrDefault(taxon, "") == "")
            ),
        ];
        if (bare.Length > 0)
            context.Warn(
                $"{table.Source}: no values for the labels of {TaxonIndex.Describe(bare)}; such taxa keep their names"
            );
        return taxa.Except(bare)
            .ToDictionary(
                taxon => taxon,
                taxon => template.For(taxon, heading => cells[heading].GetValueOrDefault(taxon, ""))
            );
    }

    private IEnumerable<TipColours> HeatMap(
        int[] columns,
        NameColumn names,
        IReadOnlyList<string>? colours,
        RunContext context
    )
    {
        Dictionary<string, string>[] values = Array.ConvertAll(columns, column => names.ValuesOf(column, context));
        string[] all = [.. values.SelectMany(column => column.Values).Distinct()];
        var numbers = new ValueScale(all);
        foreach (var (column, cells) in columns.Zip(values))
        {
            if (
                cells.FirstOrDefault(cell => !double.IsFinite(numbers[cell.Value])) is
                { Key: { } taxon, Value: var word }
            )
                throw new InputException(
                    table.Source,
                    $"'{taxon}' has '{word}' under '{table.Header[column]}', which is no number; "
                        + "correct it, or show the column as a strip"
                );
        }
        double[] range = [.. all.Select(value => numbers[value]).DefaultIfEmpty()];
        string[] stops = [.. colours?.Select(Colour.Parse) ?? Palette.Ordered];
        var heat = new HeatScale(
            columns is [var only] ? table.Header[only] : "Heat map",
            range.Min(),
            range.Max(),
            stops.Length > 1 ? stops : [Colour.White, .. stops]
        );
        return columns.Zip(values, (column, cells) =>
            TipColours.OnScale(table.Header[column], cells, value => numbers[value], heat)
        );
    }
}
