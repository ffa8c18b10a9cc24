using Sbix.Distances.Kinds;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads which genomes have which genes, as Roary and Panaroo write it: a gene in each row, and a genome in each
/// column.
/// </summary>
internal static class PresenceReader
{
    private const int RoaryColumns = 14;
    private const int PanarooColumns = 3;

    /// <summary>Null if the table is no such table.</summary>
    public static CharacterTable? Read(HeadedRows table, bool isStated)
    {
        if (table.ColumnOf("Gene") != 0)
            return null;
        bool hasNotes = table.ColumnOf("Non-unique Gene name") == 1;
        TableRow example = table.Sample[0];
        bool isRtab =
            !table.Headings.Contains(example[0]) && example.Cells.Skip(1).All(cell => cell is "0" or "1" or "");
        if (!hasNotes && !isStated && !isRtab)
            return null;
        int first =
            !hasNotes ? 1
            : table.ColumnOf("No. isolates") == PanarooColumns ? RoaryColumns
            : PanarooColumns;

        var names = new TaxonNames(table.Source);
        foreach (string heading in table.Headings.Skip(first))
            names.Add(TableText.Name(heading), table.FirstRow.Line);
        List<RowBuffer> genomes = [.. names.Complete().Select(_ => new RowBuffer(table.Source))];
        foreach (TableRow row in table.Body(table.Headings.Length))
        {
            for (int genome = 0; genome < genomes.Count; genome++)
            {
                string cell = row[first + genome];
                genomes[genome]
                    .Append(
                        hasNotes
                            ? (cell is "" or "0" or "-" ? "0"u8 : "1"u8)
                            : SymbolOf(cell, row, names[genome], table)
                    );
            }
        }
        Alignment presences = AlignmentBuilder.Build(
            names,
            RowBuffer.ToArrays(genomes),
            DataType.Binary,
            table.Context
        );
        return new CharacterTable(presences, arePresences: true);
    }

    /// <summary>
    /// Roary's FASTA has A for a gene that is present, and C for one that is absent. Null for any other alignment.
    /// </summary>
    public static Dataset? OfLetters(Alignment alignment)
    {
        static bool HasOtherLetters(byte[] row) => row.AsSpan().ContainsAnyExcept((byte)0, (byte)1, Alphabet.Missing);
        if (alignment.Alphabet.Type != DataType.Dna || Array.Exists(alignment.Rows, HasOtherLetters))
            return null;
        static byte Presence(byte code) => Alphabet.IsState(code) ? (byte)(1 - code) : code;
        byte[][] rows = Array.ConvertAll(alignment.Rows, row => Array.ConvertAll(row, Presence));
        return new CharacterTable(
            new Alignment(alignment.Source, [.. alignment.Names], rows, Alphabet.Binary),
            arePresences: true
        );
    }

    private static ReadOnlySpan<byte> SymbolOf(string cell, TableRow row, string genome, HeadedRows table) =>
        cell switch
        {
            "0" or "0.0" => "0"u8,
            "1" or "1.0" => "1"u8,
            "?" or "NA" or "." => "?"u8,
            _ => throw table.Error(
                row,
                $"{TaxonNames.Show(row[0])} has {TaxonNames.Show(cell)} under {TaxonNames.Show(genome)}; write 0, 1 or ?"
            ),
        };
}
