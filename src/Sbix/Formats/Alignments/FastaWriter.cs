using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Writes an alignment as FASTA, each sequence on one line, with '-' where the state is missing.</summary>
internal static class FastaWriter
{
    public static void Write(Stream stream, Alignment alignment)
    {
        byte[] symbols =
        [
            .. Enumerable.Range(0, 256).Select(code => (byte)alignment.Alphabet.SymbolOf(code, missing: '-')),
        ];

        var text = new TextBuffer(stream);
        var sequence = new byte[alignment.SiteCount];
        for (int taxon = 0; taxon < alignment.TaxonCount; taxon++)
        {
            byte[] row = alignment.Rows[taxon];
            for (int site = 0; site < row.Length; site++)
                sequence[site] = symbols[row[site]];
            text.Append('>').Append(alignment.Names[taxon]).Append('\n').Append(sequence).Append('\n');
        }
        text.Flush();
    }
}
