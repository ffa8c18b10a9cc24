using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sbix.Sequences;

namespace Sbix.Distances.Kinds;

internal enum ColumnRole : byte
{
    /// <summary>The only column of a site with at most two alleles.</summary>
    Biallelic,

    /// <summary>The first column of a site with more, which has a column for each.</summary>
    FirstAllele,

    FurtherAllele,
}

/// <summary>
/// The codes in <see cref="Alphabet.Dna"/> of the allele that a column counts, and of the other one if it is biallelic.
/// </summary>
internal readonly record struct CallColumn(ColumnRole Role, byte Base, byte OtherBase);

/// <summary>
/// The calls at a run of sites, which one thread adds. A column says how often each sample has one allele, in two
/// planes of bits: at least once, and twice. Twice but not once marks a missing call, and the padding after the last
/// sample.
/// </summary>
internal sealed class CallBlock(int samples, int expectedSites)
{
    /// <summary>The number of the allele in a missing call.</summary>
    public const byte NoCall = 0xFF;

    private readonly int words = (samples + 63) / 64;
    private readonly List<CallColumn> columns = new(expectedSites);
    private readonly List<ulong> planes = new(expectedSites * 2 * ((samples + 63) / 64));

    public IReadOnlyList<CallColumn> Columns => columns;

    public int SiteCount { get; private set; }

    public int MostAlleles { get; private set; }

    /// <summary>The sites with an allele that is not one base.</summary>
    public int OtherSites { get; private set; }

    public int HeterozygousSites { get; private set; }

    public int DiploidSites { get; set; }

    /// <summary>Room for one allele of each sample, padded with missing calls to whole words.</summary>
    public static byte[] NewAlleles(int samples)
    {
        var alleles = new byte[(samples + 63) / 64 * 64];
        Array.Fill(alleles, NoCall);
        return alleles;
    }

    /// <summary>The code of an allele that is one base, and otherwise <see cref="Alphabet.Missing"/>.</summary>
    public static byte BaseOf(ReadOnlySpan<byte> allele) =>
        allele is [var symbol] && "ACGTacgt"u8.IndexOf(symbol) is >= 0 and var place
            ? (byte)(place % 4)
            : Alphabet.Missing;

    public ReadOnlySpan<ulong> Once(int column) => CollectionsMarshal.AsSpan(planes).Slice(2 * words * column, words);

    public ReadOnlySpan<ulong> Twice(int column) =>
        CollectionsMarshal.AsSpan(planes).Slice((2 * words * column) + words, words);

    /// <summary>
    /// Adds a site from the two alleles of each sample. A haploid call has its allele in both, and a missing one
    /// neither.
    /// </summary>
    /// <param name="first">As from <see cref="NewAlleles"/>.</param>
    /// <param name="second">Likewise.</param>
    /// <param name="bases">The result of <see cref="BaseOf"/> for each allele.</param>
    public void Add(byte[] first, byte[] second, ReadOnlySpan<byte> bases)
    {
        Span<byte> seen = stackalloc byte[NoCall];
        seen = seen[..FindAlleles(first, second, seen)];
        Span<byte> codes = stackalloc byte[seen.Length];
        OtherSites += Encode(seen, bases, codes) ? 0 : 1;
        HeterozygousSites += first.AsSpan().SequenceEqual(second) ? 0 : 1;
        MostAlleles = Math.Max(MostAlleles, seen.Length);
        SiteCount++;

        if (seen.IsEmpty)
            AddColumn(first, second, 0, new CallColumn(ColumnRole.Biallelic, 0, 0));
        else if (seen.Length <= 2)
            AddColumn(first, second, seen[0], new CallColumn(ColumnRole.Biallelic, codes[0], codes[^1]));
        for (int i = 0; seen.Length > 2 && i < seen.Length; i++)
        {
            ColumnRole role = i == 0 ? ColumnRole.FirstAllele : ColumnRole.FurtherAllele;
            AddColumn(first, second, seen[i], new CallColumn(role, codes[i], 0));
        }
    }

    /// <summary>To be called after the last site.</summary>
    public void Trim() => planes.TrimExcess();

    public bool IsCalled(int sample) =>
        Enumerable.Range(0, columns.Count).Any(column => Bit(Once(column), sample) >= Bit(Twice(column), sample));

    /// <summary>The same sites with only some of the samples.</summary>
    public CallBlock OfSamples(int[] kept)
    {
        var block = new CallBlock(kept.Length, columns.Count)
        {
            SiteCount = SiteCount,
            MostAlleles = MostAlleles,
            OtherSites = OtherSites,
            HeterozygousSites = HeterozygousSites,
            DiploidSites = DiploidSites,
        };
        (byte[] first, byte[] second) = (NewAlleles(kept.Length), NewAlleles(kept.Length));
        for (int column = 0; column < columns.Count; column++)
        {
            foreach (var (place, sample) in kept.Index())
            {
                (byte once, byte twice) = (Bit(Once(column), sample), Bit(Twice(column), sample));
                (first[place], second[place]) = once < twice ? (NoCall, NoCall) : (once, twice);
            }
            block.AddColumn(first, second, 1, columns[column]);
        }
        return block;
    }

    private static byte Bit(ReadOnlySpan<ulong> plane, int sample) => (byte)((plane[sample >> 6] >> sample) & 1);

    /// <summary>
    /// Gives each allele its base, and whether all have one. An indel takes a base that the site lacks, so that among
    /// SNPs it counts as one change.
    /// </summary>
    private static bool Encode(ReadOnlySpan<byte> alleles, ReadOnlySpan<byte> bases, Span<byte> codes)
    {
        for (int i = 0; i < alleles.Length; i++)
            codes[i] = bases[alleles[i]];
        if (!codes.Contains(Alphabet.Missing))
            return true;
        for (byte code = 0; code < 4; code++)
        {
            if (!codes.Contains(code) && codes.IndexOf(Alphabet.Missing) is >= 0 and var place)
                codes[place] = code;
        }
        return false;
    }

    /// <summary>Lists the alleles that occur, in rising order, and returns their number.</summary>
    private static int FindAlleles(byte[] first, byte[] second, Span<byte> seen)
    {
        int count = 0;
        foreach (byte[] alleles in (ReadOnlySpan<byte[]>)[first, second])
        {
            for (int start = 0; start < alleles.Length; start += 64)
            {
                ulong unknown = ~Matches(alleles, start, NoCall);
                for (int i = 0; unknown != 0; i++)
                {
                    if (i == count)
                        seen[count++] = alleles[start + BitOperations.TrailingZeroCount(unknown)];
                    unknown &= ~Matches(alleles, start, seen[i]);
                }
            }
        }
        seen[..count].Sort();
        return count;
    }

    /// <summary>A bit for each of 64 samples that has the allele.</summary>
    private static ulong Matches(byte[] alleles, int start, byte allele)
    {
        ulong bits = 0;
        for (int part = 0; part < 64; part += Vector128<byte>.Count)
        {
            Vector128<byte> equal = Vector128.Equals(Vector128.Create(alleles, start + part), Vector128.Create(allele));
            bits |= (ulong)equal.ExtractMostSignificantBits() << part;
        }
        return bits;
    }

    private void AddColumn(byte[] first, byte[] second, byte allele, CallColumn column)
    {
        columns.Add(column);
        CollectionsMarshal.SetCount(planes, 2 * words * columns.Count);
        Span<ulong> added = CollectionsMarshal.AsSpan(planes)[^(2 * words)..];
        for (int word = 0; word < words; word++)
        {
            ulong inFirst = Matches(first, 64 * word, allele),
                inSecond = Matches(second, 64 * word, allele);
            added[word] = inFirst | inSecond;
            added[words + word] = (inFirst & inSecond) | Matches(first, 64 * word, NoCall);
        }
    }
}
