namespace Sbix.Sequences;

/// <summary>An alignment apart from its letters: the column of each residue of each sequence.</summary>
internal sealed record GapLayout(int Width, int[][] Columns)
{
    /// <summary>That of rows in which some symbols are gaps.</summary>
    public static GapLayout Of(byte[][] rows, Predicate<byte> isGap) =>
        new(
            rows[0].Length,
            Array.ConvertAll(rows, row =>
                Enumerable.Range(0, row.Length).Where(column => !isGap(row[column])).ToArray()
            )
        );

    public byte[] Row(int sequence, ReadOnlySpan<byte> residues, byte gap = Alphabet.Missing)
    {
        byte[] row = GC.AllocateUninitializedArray<byte>(Width);
        Array.Fill(row, gap);
        for (int place = 0; place < residues.Length; place++)
            row[Columns[sequence][place]] = residues[place];
        return row;
    }

    public GapLayout Of(IEnumerable<int> sequences) => new(Width, [.. sequences.Select(sequence => Columns[sequence])]);
}
