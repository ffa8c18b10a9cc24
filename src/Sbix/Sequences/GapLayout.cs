using Sbix.Runtime;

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

    /// <summary>Writes the residues of a sequence to their columns of a row, and gaps to the others.</summary>
    public void Spread(int sequence, ReadOnlySpan<byte> residues, byte gap, Span<byte> row)
    {
        row.Fill(gap);
        int[] columns = Columns[sequence];
        for (int place = 0; place < residues.Length; place++)
            row[columns[place]] = residues[place];
    }

    /// <summary>The rows of sequences of codes. An error calls them <paramref name="source"/>.</summary>
    public byte[][] Rows(byte[][] sequences, string source)
    {
        MemoryBudget.Require(
            (double)sequences.Length * Width,
            source,
            "the alignment",
            "use fewer sequences, or more memory"
        );
        var rows = new byte[sequences.Length][];
        for (int sequence = 0; sequence < rows.Length; sequence++)
        {
            rows[sequence] = GC.AllocateUninitializedArray<byte>(Width);
            Spread(sequence, sequences[sequence], Alphabet.Missing, rows[sequence]);
        }
        return rows;
    }

    public GapLayout Of(IEnumerable<int> sequences) => new(Width, [.. sequences.Select(sequence => Columns[sequence])]);
}
