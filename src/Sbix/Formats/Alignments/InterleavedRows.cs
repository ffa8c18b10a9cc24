namespace Sbix.Formats;

/// <summary>Collects sequences that come in blocks, with the name before each piece.</summary>
internal sealed class InterleavedRows(LineReader lines)
{
    private readonly List<RowBuffer> rows = [];
    private readonly List<int> lastBlocks = [];
    private int block;

    public TaxonNames Names { get; } = new(lines.Source);

    /// <summary>
    /// The sequence that a piece under <paramref name="name"/> continues. The first taxon opens each block.
    /// </summary>
    public RowBuffer Continue(string name)
    {
        int taxon = Names.IndexOf(name);
        if (taxon == 0 && rows.Count > 1)
            block++;
        if (taxon < 0 && block > 0)
        {
            throw lines.Error(
                $"{TaxonNames.Show(name)} is new, but {TaxonNames.Show(Names[0])} has come up again; "
                    + "make the names unique, and the same in every block"
            );
        }
        if (taxon < 0 || lastBlocks[taxon] == block)
        {
            // Adding a name that is already there reports it.
            taxon = Names.Add(name, lines.Number);
            rows.Add(new RowBuffer(lines.Source));
            lastBlocks.Add(block);
        }
        lastBlocks[taxon] = block;
        return rows[taxon];
    }

    public byte[][] ToArrays() => RowBuffer.ToArrays(rows);
}
