using System.Numerics;
using System.Runtime.InteropServices;

namespace Sbix.Distances.Kinds;

/// <summary>For each isolate, a number for its allele at each locus; 0 if it has no call.</summary>
internal sealed class AlleleProfiles(string source, string[] names, ushort[][] alleles) : Dataset(source, names)
{
    /// <summary>Within so many loci, a count fits in a lane.</summary>
    private const int MostLociInSum = 1 << 15;

    public ushort[][] Alleles => alleles;

    public int LocusCount => alleles[0].Length;

    /// <summary>The loci that differ, and those that are called in both.</summary>
    public static (int Different, int Called) Compare(ReadOnlySpan<ushort> first, ReadOnlySpan<ushort> second)
    {
        ReadOnlySpan<Vector<ushort>> x = MemoryMarshal.Cast<ushort, Vector<ushort>>(first);
        ReadOnlySpan<Vector<ushort>> y = MemoryMarshal.Cast<ushort, Vector<ushort>>(second)[..x.Length];
        int different = 0,
            called = 0;
        for (int i = 0; i < x.Length; )
        {
            Vector<ushort> differences = default,
                calls = default;
            for (int end = Math.Min(x.Length, i + (MostLociInSum / Vector<ushort>.Count)); i < end; i++)
            {
                Vector<ushort> isCalled = Vector.Min(Vector.Min(x[i], y[i]), Vector<ushort>.One);
                calls += isCalled;
                differences += Vector.Min(x[i] ^ y[i], isCalled);
            }
            (different, called) = (different + Vector.Sum(differences), called + Vector.Sum(calls));
        }
        for (int locus = x.Length * Vector<ushort>.Count; locus < first.Length; locus++)
        {
            if (first[locus] != 0 && second[locus] != 0)
                (different, called) = (different + (first[locus] == second[locus] ? 0 : 1), called + 1);
        }
        return (different, called);
    }

    public int[] CountCalls() => Array.ConvertAll(alleles, row => row.Length - row.AsSpan().Count((ushort)0));

    internal override Dataset OfTaxa(int[] kept) =>
        new AlleleProfiles(Source, NamesOf(kept), Array.ConvertAll(kept, taxon => alleles[taxon]));

    internal override bool IsEmpty(int taxon) => !alleles[taxon].AsSpan().ContainsAnyExcept((ushort)0);
}
