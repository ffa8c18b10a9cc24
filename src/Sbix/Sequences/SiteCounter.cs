using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Sbix.Sequences;

/// <summary>
/// How two sequences differ, over the sites known in both. The last two counts are for DNA, where asked for.
/// </summary>
internal readonly record struct SiteCounts(int Shared, int Different, int Transversions = 0, int PurineTransitions = 0);

/// <summary>Compares two rows of <see cref="BitPlanes"/> by counting bits.</summary>
internal static unsafe class SiteCounter
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SiteCounts Compare(ulong[] first, ulong[] second, int words)
    {
        fixed (
            ulong* x = first,
                y = second
        )
        {
            // Both counts share a sum, in its low and high half.
            ulong counts = 0;
            if (Avx512BW.IsSupported)
            {
                Vector512<ulong> sums = default;
                for (int word = 0; word < words; word += BitPlanes.BlockWords)
                {
                    Vector512<ulong> both = Vector512.Load(x + word) & Vector512.Load(y + word),
                        unequal = default;
                    for (int at = word + words; at < first.Length; at += words)
                        unequal |= Vector512.Load(x + at) ^ Vector512.Load(y + at);
                    sums += CountBits(both) + (CountBits(both & unequal) << 32);
                }
                counts = Vector512.Sum(sums);
            }
            else
            {
                Vector128<ulong> sums = default;
                for (int word = 0; word < words; word += 2)
                {
                    Vector128<ulong> both = Vector128.Load(x + word) & Vector128.Load(y + word),
                        unequal = default;
                    for (int at = word + words; at < first.Length; at += words)
                        unequal |= Vector128.Load(x + at) ^ Vector128.Load(y + at);
                    if (AdvSimd.IsSupported)
                        sums += CountInLanes(both) + (CountInLanes(both & unequal) << 32);
                    else
                        counts += CountBits(both) + (CountBits(both & unequal) << 32);
                }
                counts += Vector128.Sum(sums);
            }
            return new SiteCounts((int)counts, (int)(counts >> 32));
        }
    }

    /// <summary>Also tells the kinds of change apart. The low bit of a DNA code marks the pyrimidines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SiteCounts CompareDna(ulong[] first, ulong[] second, int words)
    {
        long shared = 0,
            transversions = 0,
            transitions = 0,
            pyrimidineTransitions = 0;
        fixed (
            ulong* firstRow = first,
                secondRow = second
        )
        {
            for (ulong* x = firstRow, y = secondRow, end = firstRow + words; x < end; x++, y++)
            {
                ulong both = *x & *y;
                ulong transversion = both & (x[words] ^ y[words]);
                ulong transition = (both ^ transversion) & (x[2 * words] ^ y[2 * words]);
                shared += BitOperations.PopCount(both);
                transversions += BitOperations.PopCount(transversion);
                transitions += BitOperations.PopCount(transition);
                pyrimidineTransitions += BitOperations.PopCount(transition & x[words]);
            }
        }
        return new SiteCounts(
            (int)shared,
            (int)(transversions + transitions),
            (int)transversions,
            (int)(transitions - pyrimidineTransitions)
        );
    }

    /// <summary>.NET exposes no vector bit count on x86-64, so each half byte is looked up in a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> CountBits(Vector512<ulong> bits)
    {
        const ulong Low = 0x0302020102010100,
            High = 0x0403030203020201;
        Vector512<byte> table = Vector512.Create(Low, High, Low, High, Low, High, Low, High).AsByte(),
            half = Vector512.Create((byte)15);
        Vector512<byte> counts =
            Avx512BW.Shuffle(table, bits.AsByte() & half) + Avx512BW.Shuffle(table, (bits >> 4).AsByte() & half);
        return Avx512BW.SumAbsoluteDifferences(counts, Vector512<byte>.Zero).AsUInt64();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong CountBits(Vector128<ulong> bits) => ulong.PopCount(bits[0]) + ulong.PopCount(bits[1]);

    /// <summary>NEON counts each byte, and a count of a whole word would have to leave the vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> CountInLanes(Vector128<ulong> bits) =>
        AdvSimd.AddPairwiseWidening(
            AdvSimd.AddPairwiseWidening(AdvSimd.AddPairwiseWidening(AdvSimd.PopCount(bits.AsByte())))
        );
}
