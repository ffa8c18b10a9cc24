namespace Sbix.Distances;

/// <summary>
/// Remembers recent distances, for sequences so long that a look-up beats a comparison. Neighbouring edges share most
/// of their pairs.
/// </summary>
internal sealed class CachedDistances(DistanceSource source) : DistanceSource
{
    public const int MostTaxa = 1 << TaxonBits;

    private const int TaxonBits = 26;
    private const int SlotBits = (2 * TaxonBits) - 32;

    // Multiplying by an odd number permutes the 52-bit pairs, so a slot and its 32-bit tag identify a pair exactly.
    // Tag and distance are one word, which threads can share without a lock. The distance is stored inverted, so 0 is
    // empty.
    private readonly ulong[] slots = new ulong[1 << SlotBits];

    public override int Count => source.Count;

    public override StoredDistances Store() => source.Store();

    public override void ReportPairs() => source.ReportPairs();

    public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        for (int i = 0; i < others.Length; i++)
        {
            ulong key =
                (((ulong)Math.Max(taxon, others[i]) << TaxonBits) + (ulong)Math.Min(taxon, others[i]))
                * 0x9E3779B97F4A7;
            ref ulong slot = ref slots[(key >> 32) & ((1 << SlotBits) - 1)];
            ulong entry = Volatile.Read(ref slot);
            if (entry >> 32 != (uint)key || (uint)entry == 0)
                Volatile.Write(
                    ref slot,
                    entry = (key << 32) | ~BitConverter.SingleToUInt32Bits(source.Between(taxon, others[i]))
                );
            distances[i] = BitConverter.UInt32BitsToSingle(~(uint)entry);
        }
    }
}
