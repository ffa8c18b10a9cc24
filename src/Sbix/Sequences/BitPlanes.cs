using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Runtime;

namespace Sbix.Sequences;

/// <summary>
/// Rows of states as planes of bits, 64 sites to a word. A row's first plane marks the sites whose state is
/// known, and each further plane holds one bit of the state codes (0 where unknown).
/// </summary>
internal sealed class BitPlanes
{
    /// <summary>Planes are a multiple of this many words, so that vector loops need no remainder.</summary>
    public const int BlockWords = 8;

    private readonly ulong[][] rows;

    /// <summary>Rows in which nothing is known yet.</summary>
    public BitPlanes(int rowCount, int siteCount, int stateCount)
    {
        (SiteCount, StateCount) = (siteCount, stateCount);
        Words = BlockWords * ((siteCount + 511) / 512);
        RowLength = Words * (2 + BitOperations.Log2((uint)Math.Max(1, stateCount - 1)));
        rows = new ulong[rowCount][];

        // Pinned, so that the collector does not copy them; it also keeps rows of neighbouring taxa together.
        for (int row = 0; row < rowCount; row++)
            rows[row] = GC.AllocateArray<ulong>(RowLength, pinned: rowCount > 10_000);
    }

    public int SiteCount { get; }

    public int StateCount { get; }

    /// <summary>The words in one plane.</summary>
    public int Words { get; }

    public int RowLength { get; }

    public ulong[] this[int row] => rows[row];

    public static BitPlanes Pack(Alignment alignment, int[] columns, RunContext context)
    {
        var packed = new BitPlanes(alignment.TaxonCount, columns.Length, alignment.Alphabet.StateCount);
        context.ForRanges(alignment.TaxonCount, 256, (start, end, _) =>
        {
            var states = new byte[packed.Words * 64];
            Array.Fill(states, Alphabet.Missing);
            for (int taxon = start; taxon < end; taxon++)
            {
                byte[] row = alignment.Rows[taxon];
                if (columns.Length == row.Length)
                    row.CopyTo(states, 0);
                else
                    Gather(row, columns, states);
                packed.PackRow(states, packed[taxon]);
            }
        });
        return packed;
    }

    /// <summary>The sites of one word whose codes differ, known or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Unequal(ulong[] first, ulong[] second, int word)
    {
        ulong unequal = 0;
        for (int at = word + Words; at < first.Length; at += Words)
            unequal |= first[at] ^ second[at];
        return unequal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte StateAt(ulong[] row, int word, int bit)
    {
        int state = 0;
        for (int at = word + Words, shift = 0; at < row.Length; at += Words, shift++)
            state |= (int)((row[at] >> bit) & 1) << shift;
        return (byte)state;
    }

    /// <summary>The state of each site as a byte; <see cref="Alphabet.Missing"/> where it is unknown.</summary>
    public void Unpack(ulong[] row, byte[] states)
    {
        Vector128<byte> bitOfLane = Vector128.Create(0x8040201008040201).AsByte();
        Vector128<byte> Spread(ulong bits) =>
            Vector128.Equals(
                Vector128.Shuffle(
                    Vector128.Create((ushort)bits).AsByte(),
                    Vector128.Create(0, 0x0101010101010101).AsByte()
                ) & bitOfLane,
                bitOfLane
            );
        for (int site = 0; site < states.Length; site += Vector128<byte>.Count)
        {
            Vector128<byte> codes = ~Spread(row[site / 64] >> site);
            for (int at = (site / 64) + Words, value = 1; at < row.Length; at += Words, value *= 2)
                codes |= Spread(row[at] >> site) & Vector128.Create((byte)value);
            codes.CopyTo(states, site);
        }
    }

    private static void Gather(byte[] row, int[] columns, byte[] states)
    {
        for (int site = 0; site < columns.Length; site++)
            states[site] = row[columns[site]];
    }

    /// <summary>Adds a byte for each site to a row that is all zeros.</summary>
    public void PackRow(byte[] states, ulong[] row)
    {
        for (int site = 0; site < states.Length; site += Vector128<byte>.Count)
        {
            var codes = Vector128.Create(states, site);

            // Only missing and ambiguous codes have their top bit set.
            ulong known = codes.ExtractMostSignificantBits() ^ 0xFFFF;
            row[site / 64] |= known << site;
            for (int at = (site / 64) + Words, shift = 7; at < row.Length; at += Words, shift--)
                row[at] |= ((codes.AsUInt16() << shift).AsByte().ExtractMostSignificantBits() & known) << site;
        }
    }
}
