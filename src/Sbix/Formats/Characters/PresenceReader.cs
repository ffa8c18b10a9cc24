using Sbix.Distances.Kinds;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads which genomes have which genes, as Roary and Panaroo write it: a gene in each row, and a genome in each
/// column.
/// </summary>
internal static class PresenceReader
{
    /// <summary>The notes of Roary, Panaroo, Scoary and PPanGGOLiN, of which each version writes some.</summary>
    private static readonly string[] RoaryNotes =
    [
        "Non-unique Gene name",
        "No. isolates",
        "No. sequences",
        "Avg sequences per isolate",
        "Genome Fragment",
        "Order within Fragment",
        "Accessory Fragment",
        "Accessory Order with Fragment",
        "QC",
        "Min group size nuc",
        "Max group size nuc",
        "Avg group size nuc",
        "Inference",
    ];

    public static Resemblance Recognise(FileHead head)
    {
        if (head.Table is not { } table || table.ColumnOf("Gene") is not (>= 0 and var gene))
            return Resemblance.None;
        if (HasLocusTags(table))
            return Resemblance.SureIf(true);
        TableRow example = table.Sample[0];
        int[] genomes = GenomeColumns(table);
        bool isRtab =
            !table.Headings.Contains(example[gene])
            && genomes.Length >= 2
            && Array.TrueForAll(genomes, column => CharacterTableReader.StateOf(example[column]) is "0" or "1" or "");
        return Resemblance.LikelyIf(
            gene == 0
                ? isRtab || head.Options.Kind == DataKind.Characters
                : isRtab && !ColumnHeadings.Names().IsMatch(table.Keys[0])
        );
    }

    public static CharacterTable Read(FileHead head)
    {
        HeadedRows table = head.Table!;
        bool hasTags = HasLocusTags(table);
        int gene = table.ColumnOf("Gene");
        int[] columns = GenomeColumns(table);
        int[] notes = [.. Enumerable.Range(0, table.Headings.Length).Except([gene, .. columns])];
        table.ReportLeftOut(
            notes,
            areExpected: Array.TrueForAll(notes, column =>
                IsRoaryNote(table, column) || table.Keys[column] == "annotation"
            )
        );

        var names = new TaxonNames(table.Source);
        foreach (int column in columns)
            names.Add(TableText.Name(table.Headings[column]), table.FirstRow.Line);
        List<RowBuffer> genomes = [.. names.Complete().Select(_ => new RowBuffer(table.Source))];
        foreach (TableRow row in table.Body(columns[^1] + 1))
        {
            for (int genome = 0; genome < genomes.Count; genome++)
            {
                string cell = row[columns[genome]];
                ReadOnlySpan<byte> symbol = hasTags ? PresenceOf(cell) : SymbolOf(cell);
                if (symbol.IsEmpty)
                    throw table.Error(
                        row,
                        $"{TaxonNames.Show(row[gene])} has {TaxonNames.Show(cell)} under "
                            + $"{TaxonNames.Show(names[genome])}; write 0, 1 or ?"
                    );
                genomes[genome].Append(symbol);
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

    /// <summary>Roary's CSV names the gene of each genome that has one.</summary>
    private static bool HasLocusTags(HeadedRows table) => table.ColumnOf(RoaryNotes[..4]) >= 0;

    private static bool IsRoaryNote(HeadedRows table, int column) =>
        Array.Exists(RoaryNotes, note => ColumnHeadings.Key(note) == table.Keys[column]);

    private static int[] GenomeColumns(HeadedRows table)
    {
        bool hasTags = HasLocusTags(table);
        bool IsNote(int column) =>
            table.Headings[column] == ""
            || table.Keys[column] == "gene"
            || IsRoaryNote(table, column)
            || ColumnHeadings.Remarks().IsMatch(table.Keys[column])
            || (column < table.ColumnOf("Gene") && TableLayout.IsCounter(table.SampleOf(column)))
            || (
                hasTags
                    ? table
                        .SampleOf(column)
                        .Where(cell => cell != "")
                        .Sum(cell => cell.AsSpan().Count(' ') > 1 ? 1 : -1) > 0
                    : table
                        .SampleOf(column)
                        .Where(cell => cell != "")
                        .Sum(cell => SymbolOf(cell).IsEmpty && !CellValues.IsNumber(cell) ? 1 : -1) > 0
            );
        return [.. Enumerable.Range(0, table.Headings.Length).Where(column => !IsNote(column))];
    }

    /// <summary>R and pandas write an empty cell back as NA.</summary>
    private static ReadOnlySpan<byte> PresenceOf(string cell) =>
        cell is "" || (cell.Length <= 8 && CharacterTableReader.StateOf(cell) is "" or "0") ? "0"u8 : "1"u8;

    /// <summary>Empty for a cell that says neither.</summary>
    private static ReadOnlySpan<byte> SymbolOf(string cell) =>
        (cell is "0" or "1" ? cell : CharacterTableReader.StateOf(cell)) switch
        {
            "0" => "0"u8,
            "1" => "1"u8,
            "" when cell is not ("" or "-") => "?"u8,
            _ => [],
        };
}
