namespace Sbix.Distances.Kinds;

/// <summary>For each isolate, a number for its allele at each locus; 0 if it has no call.</summary>
internal sealed class AlleleProfiles(string source, string[] names, ushort[][] alleles) : Dataset(source, names)
{
    public ushort[][] Alleles => alleles;

    public int LocusCount => alleles[0].Length;

    internal override Dataset OfTaxa(int[] kept) =>
        new AlleleProfiles(Source, NamesOf(kept), Array.ConvertAll(kept, taxon => alleles[taxon]));

    internal override bool IsEmpty(int taxon) => !alleles[taxon].AsSpan().ContainsAnyExcept((ushort)0);
}
