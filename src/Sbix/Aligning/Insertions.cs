using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>Widens an alignment for what newcomers have between its columns, which keep their relations.</summary>
internal static class Insertions
{
    /// <summary>
    /// The layout of the old sequences and then the new. <paramref name="align"/> lays out the stretches that fall
    /// between the same two old columns.
    /// </summary>
    public static GapLayout Widen(
        GapLayout old,
        byte[][] newcomers,
        Placing[] placings,
        Func<byte[][], GapLayout> align
    )
    {
        ILookup<int, Stretch> bySlot = placings
            .SelectMany((placing, sequence) => Stretches(sequence, placing.Columns))
            .ToLookup(stretch => stretch.Slot);
        int[][] added = Array.ConvertAll(newcomers, sequence => new int[sequence.Length]);
        var moved = new int[old.Width + 1];
        int width = 0;
        for (int slot = 0; slot <= old.Width; slot++)
        {
            if (bySlot.Contains(slot))
            {
                Stretch[] stretches = [.. bySlot[slot]];
                GapLayout inner = align(
                    Array.ConvertAll(stretches, stretch => newcomers[stretch.Sequence][stretch.Start..stretch.End])
                );
                foreach (var (stretch, columns) in stretches.Zip(inner.Columns))
                    Array.ConvertAll(columns, column => width + column).CopyTo(added[stretch.Sequence], stretch.Start);
                width += inner.Width;
            }
            moved[slot] = width++;
        }
        foreach (var (own, placing) in added.Zip(placings))
        {
            for (int residue = 0; residue < own.Length; residue++)
                own[residue] = placing.Columns[residue] < 0 ? own[residue] : moved[placing.Columns[residue]];
        }
        return new GapLayout(
            width - 1,
            [.. old.Columns.Select(own => Array.ConvertAll(own, column => moved[column])), .. added]
        );
    }

    /// <summary>
    /// A stretch follows the column of the residue before it; at the start, it precedes that of the next.
    /// </summary>
    private static IEnumerable<Stretch> Stretches(int sequence, int[] columns)
    {
        for (int start = Array.IndexOf(columns, -1), end; start >= 0; start = Array.IndexOf(columns, -1, end))
        {
            for (end = start; end < columns.Length && columns[end] < 0; )
                end++;
            int slot =
                start > 0 ? columns[start - 1] + 1
                : end < columns.Length ? columns[end]
                : 0;
            yield return new Stretch(sequence, start, end, slot);
        }
    }

    /// <summary>Residues of a newcomer that stand before the old column <paramref name="Slot"/>.</summary>
    private sealed record Stretch(int Sequence, int Start, int End, int Slot);
}
