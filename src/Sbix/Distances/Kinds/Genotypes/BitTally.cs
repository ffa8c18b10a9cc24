using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Counts the set bits of many vectors. With AVX2, each half byte is looked up in a table (Muła et al. 2018).
/// </summary>
internal struct BitTally
{
    private Vector<ulong> sums;

    public readonly int Total => (int)Vector.Sum(sums);

    private static bool HasTables => Avx2.IsSupported && Vector<byte>.Count == Vector256<byte>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector<ulong> bits) => AddBytes(CountByByte(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector<ulong> first, Vector<ulong> second) => AddBytes(CountByByte(first) + CountByByte(second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> CountByByte(Vector<ulong> bits)
    {
        var lowHalves = new Vector<ulong>(0x0F0F0F0F0F0F0F0F);
        if (HasTables)
        {
            var table = Vector256.Create(
                (byte)0,
                1,
                1,
                2,
                1,
                2,
                2,
                3,
                1,
                2,
                2,
                3,
                2,
                3,
                3,
                4,
                0,
                1,
                1,
                2,
                1,
                2,
                2,
                3,
                1,
                2,
                2,
                3,
                2,
                3,
                3,
                4
            );
            Vector256<byte> low = (bits & lowHalves).AsVector256().AsByte(),
                high = ((bits >> 4) & lowHalves).AsVector256().AsByte();
            return (Avx2.Shuffle(table, low) + Avx2.Shuffle(table, high)).AsUInt64().AsVector();
        }
        var lowPairs = new Vector<ulong>(0x3333333333333333);
        Vector<ulong> byPair = bits - ((bits >> 1) & new Vector<ulong>(0x5555555555555555));
        Vector<ulong> byHalf = (byPair & lowPairs) + ((byPair >> 2) & lowPairs);
        return (byHalf + (byHalf >> 4)) & lowHalves;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddBytes(Vector<ulong> counts)
    {
        if (HasTables)
        {
            sums += Avx2.SumAbsoluteDifferences(counts.AsVector256().AsByte(), Vector256<byte>.Zero)
                .AsUInt64()
                .AsVector();
            return;
        }

        // Eight counts of at most 16 add up within a byte.
        counts += counts >> 32;
        counts += counts >> 16;
        sums += (counts + (counts >> 8)) & new Vector<ulong>(0xFF);
    }
}
