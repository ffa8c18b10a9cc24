namespace Sbix.Distances.Kinds;

/// <summary>Unaligned genomes, each as the smallest hashes of its k-mers in rising order (Ondov et al. 2016).</summary>
internal sealed class GenomeSketches(string source, string[] names, ulong[][] hashes, int kmerLength, int size)
    : Dataset(source, names)
{
    public ulong[][] Hashes => hashes;

    public int KmerLength => kmerLength;

    /// <summary>The most hashes that a sketch has. One with fewer holds every k-mer of its genome.</summary>
    public int Size => size;
}
