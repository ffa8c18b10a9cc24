using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Writes an alignment as FASTA, each sequence on one line, with '-' where the state is missing. One that we aligned
/// keeps its letters and headers.
/// </summary>
internal static class FastaWriter
{
    public static void Write(Stream stream, Alignment alignment)
    {
        byte[] symbols =
        [
            .. Enumerable.Range(0, 256).Select(code => (byte)alignment.Alphabet.SymbolOf(code, missing: '-')),
        ];

        IReadOnlyList<string> names = (alignment.Spelling is null ? null : alignment.WholeHeaders) ?? alignment.Names;
        var text = new TextBuffer(stream);
        var sequence = new byte[alignment.SiteCount];
        for (int taxon = 0; taxon < alignment.TaxonCount; taxon++)
        {
            if (alignment.Spelling is var (letters, layout))
                layout.Spread(taxon, letters[taxon], (byte)'-', sequence);
            else
                Spell(alignment.Rows[taxon], symbols, sequence);
            text.Append('>').Append(names[taxon]).Append('\n').Append(sequence).Append('\n');
        }
        text.Flush();
    }

    private static void Spell(byte[] row, byte[] symbols, byte[] sequence)
    {
        for (int site = 0; site < row.Length; site++)
            sequence[site] = symbols[row[site]];
    }
}
