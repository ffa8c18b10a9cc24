using System.Text;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>How a matrix is written.</summary>
public enum MatrixFormat
{
    /// <summary>Square PHYLIP.</summary>
    Phylip,

    /// <summary>PHYLIP's lower triangle.</summary>
    Lower,

    /// <summary>A square table with a header.</summary>
    Tsv,

    /// <summary>A line for each pair.</summary>
    Pairs,
}

/// <summary>Gives the distances from one taxon to all. It is called from several threads at once.</summary>
internal delegate void RowFiller(int taxon, Span<float> distancesToAllTaxa);

/// <summary>
/// Writes a distance matrix without holding it: blocks of rows are computed and printed side by side, and written in
/// order.
/// </summary>
internal sealed class MatrixWriter
{
    private const int CellsPerBlock = 1 << 15;
    private const int BlocksPerThread = 8;
    private const int MostBlocks = 128;

    private readonly MatrixFormat format;
    private readonly char separator;
    private readonly byte[][] labels;

    private MatrixWriter(IReadOnlyList<string> names, MatrixFormat format)
    {
        this.format = format;

        // In PHYLIP only a tab can end a name that holds blanks.
        separator = IsPhylip && names.All(name => !name.Contains(' ') && name is not ['"' or '\'', ..]) ? ' ' : '\t';
        labels =
        [
            .. names.Select(name =>
                Encoding.UTF8.GetBytes(
                    IsPhylip ? name.Replace('\t', ' ').PadRight(PhylipRow.StrictNameWidth) : TableText.Cell(name)
                )
            ),
        ];
    }

    private bool IsPhylip => format is MatrixFormat.Phylip or MatrixFormat.Lower;

    public static void Write(
        Stream stream,
        IReadOnlyList<string> names,
        RowFiller fillRow,
        MatrixFormat format,
        RunContext context
    )
    {
        var writer = new MatrixWriter(names, format);
        writer.Header().MoveTo(stream);

        int taxa = names.Count,
            rowsPerBlock = Math.Max(1, CellsPerBlock / Math.Max(taxa, 1));
        var blocks = new TextBuffer?[Math.Min(MostBlocks, context.Threads * BlocksPerThread)];
        var distances = new float[]?[context.Threads];
        for (int first = 0; first < taxa; first += blocks.Length * rowsPerBlock)
        {
            context.Report("writing distances", (double)first / taxa);
            context.ForRanges(Math.Min(taxa - first, blocks.Length * rowsPerBlock), rowsPerBlock, (from, to, worker) =>
            {
                float[] row = distances[worker] ??= new float[taxa];
                for (int taxon = first + from; taxon < first + to; taxon++)
                {
                    fillRow(taxon, row);
                    writer.AppendRow(blocks[from / rowsPerBlock] ??= new TextBuffer(), taxon, row);
                }
            });
            foreach (TextBuffer? block in blocks)
                block?.MoveTo(stream);
        }
    }

    private TextBuffer Header()
    {
        var text = new TextBuffer();
        if (format != MatrixFormat.Tsv)
            return text.Append(IsPhylip ? $"{labels.Length}\n" : "taxon1\ttaxon2\tdistance\n");
        foreach (byte[] label in labels)
            text.Append('\t').Append(label);
        return text.Append('\n');
    }

    private void AppendRow(TextBuffer text, int taxon, ReadOnlySpan<float> row)
    {
        if (format == MatrixFormat.Pairs)
        {
            for (int other = taxon + 1; other < row.Length; other++)
                text.Append(labels[taxon])
                    .Append('\t')
                    .Append(labels[other])
                    .Append(row.Slice(other, 1), '\t')
                    .Append('\n');
            return;
        }
        ReadOnlySpan<float> cells = format == MatrixFormat.Lower ? row[..taxon] : row;
        text.Append(labels[taxon])
            .Append(cells, separator)
            .Append(cells.IsEmpty && separator == '\t' ? "\t\n"u8 : "\n"u8);
    }
}
