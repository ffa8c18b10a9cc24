using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sbix.Runtime;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Takes sequences piece by piece, and keeps the <paramref name="size"/> smallest hashes of the canonical k-mers that
/// occur <paramref name="minCount"/> times. Every hash up to a falling ceiling is counted, so the counts are exact.
/// </summary>
internal sealed class Sketcher(int kmerLength, int size, int minCount, string source)
{
    private const byte NoBase = 4;
    private const int Bins = 256;
    private const int BytesPerCount = 32;

    private readonly Dictionary<ulong, int> counts = new(Math.Min(5 * size / 2, 25_000));

    /// <summary>A static table would cost the inner loop a check that it is made.</summary>
    private readonly byte[] codeOf = BaseCodes();
    private ulong ceiling = ulong.MaxValue;
    private int nextPruning = 2 * size;
    private ulong forward;
    private ulong reverse;

    /// <summary>How many bases of the next k-mer have been read.</summary>
    private int held;

    /// <summary>The symbols so far that are neither bases nor N.</summary>
    public long StrangeSymbols { get; private set; }

    /// <summary>
    /// No two k-mers share a hash, as each step permutes. The offset keeps poly-A from being in every sketch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong kmer)
    {
        const ulong OddFactor = 0xBF58476D1CE4E5B9;
        ulong spread = (kmer + 0x3779B97F) * OddFactor;
        return (spread ^ (spread >> 32)) * OddFactor;
    }

    /// <summary>No k-mer spans the end of a record.</summary>
    public void EndRecord() => held = 0;

    public void Add(ReadOnlySpan<byte> symbols)
    {
        while (!symbols.IsEmpty)
        {
            int end = Roll(symbols);
            if (end == symbols.Length)
                return;
            byte symbol = symbols[end];
            symbols = symbols[(end + 1)..];
            if (codeOf[symbol] != NoBase)
            {
                Count(Hash(Math.Min(forward, reverse)));
            }
            else if (symbol > ' ')
            {
                StrangeSymbols += symbol is (byte)'N' or (byte)'n' or (byte)'-' ? 0 : 1;
                EndRecord();
            }
        }
    }

    public ulong[] Finish()
    {
        List<ulong> solid = [];
        foreach (var (hash, count) in counts)
        {
            if (count >= minCount)
                solid.Add(hash);
        }
        solid.Sort();
        return [.. CollectionsMarshal.AsSpan(solid)[..Math.Min(size, solid.Count)]];
    }

    private static byte[] BaseCodes()
    {
        var codes = new byte[256];
        Array.Fill(codes, NoBase);
        for (byte code = 0; code < 4; code++)
            codes["ACGT"[code]] = codes["acgt"[code]] = code;
        return codes;
    }

    /// <summary>
    /// Stops at a symbol that is no base, or that ends a k-mer to count. With no call in it, the loop stays in
    /// registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Roll(ReadOnlySpan<byte> symbols)
    {
        ulong ahead = forward,
            back = reverse,
            limit = ceiling;
        ulong mask = ulong.MaxValue >> (64 - (2 * kmerLength));
        int top = (2 * kmerLength) - 2,
            firstEnd = kmerLength - held - 1,
            at = 0;
        ref byte codes = ref MemoryMarshal.GetArrayDataReference(codeOf);
        for (; at < symbols.Length; at++)
        {
            ulong code = Unsafe.Add(ref codes, symbols[at]);
            if (code == NoBase)
                break;
            ahead = ((ahead << 2) + code) & mask;
            back = (back >> 2) | ((code ^ 3) << top);

            // The lesser strand without a branch, which would be a coin toss.
            ulong lesser = back ^ ((ahead ^ back) & (0UL - (ahead < back ? 1UL : 0UL)));
            if (Hash(lesser) <= limit && at >= firstEnd)
                break;
        }
        (forward, reverse, held) = (ahead, back, held + Math.Min(at, kmerLength - held));
        return at;
    }

    private void Count(ulong hash)
    {
        ref int count = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, hash, out _);
        count += count < minCount ? 1 : 0;
        if (counts.Count >= nextPruning)
            Prune();
    }

    /// <summary>
    /// Hashes are uniform, so a histogram finds a ceiling with just over enough of them below it, without sorting.
    /// </summary>
    private void Prune()
    {
        ulong width = (ceiling / Bins) + 1;
        Span<int> solid = stackalloc int[Bins];
        foreach (var (hash, count) in counts)
            solid[(int)(hash / width)] += count >= minCount ? 1 : 0;
        int bins = 0;
        for (int below = 0; bins < Bins && below < size; bins++)
            below += solid[bins];
        if (bins < Bins)
            ceiling = Math.Min(ceiling, (width * (ulong)bins) - 1);
        foreach (var (hash, _) in counts)
        {
            if (hash > ceiling)
                counts.Remove(hash);
        }
        nextPruning = (int)Math.Min(2L * Math.Max(size, counts.Count), int.MaxValue);
        if (nextPruning > 1 << 22)
            MemoryBudget.Require(
                2.0 * BytesPerCount * nextPruning,
                source,
                "counting k-mers",
                "use a smaller sketch or minimum count"
            );
    }
}
