using System.Text;
using Sbix.Inference;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>How to read a file, where its content does not tell.</summary>
public sealed record ReadOptions
{
    /// <summary>The format of the file.</summary>
    public InputFormat Format { get; init; }

    /// <summary>What the numbers of a matrix measure.</summary>
    public MatrixValues Values { get; init; }

    /// <summary>Whether two different values for one pair are averaged. Otherwise they are an error.</summary>
    public bool AverageAsymmetry { get; init; }

    /// <summary>The encoding of a file that has no byte-order mark; null to recognise it.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>
    /// Whether a FASTA name is its whole header. Otherwise it is the first word, unless first words collide.
    /// </summary>
    public bool WholeHeaders { get; init; }

    /// <summary>What an alignment holds; null to recognise it.</summary>
    public DataType? DataType { get; init; }

    /// <summary>What a dot in a sequence means, unless the file declares it.</summary>
    public DotMeaning Dots { get; init; }

    /// <summary>
    /// Whether taxa that have no data at all are left out, with a warning. Otherwise they are an error.
    /// </summary>
    public bool DropEmpty { get; init; }

    /// <summary>The kind of data, where the content leaves it open.</summary>
    public DataKind Kind { get; init; }

    /// <summary>For genomes, the length of a k-mer, from 1 to <see cref="LongestKmer"/>; null for 21.</summary>
    public int? KmerLength { get; init; }

    /// <summary>
    /// For genomes, the number of hashes in a sketch, from 1 to <see cref="LargestSketch"/>; null for 10,000.
    /// </summary>
    public int? SketchSize { get; init; }

    /// <summary>In sequencing reads, how often a k-mer must occur to count; null for 2.</summary>
    public int? MinCount { get; init; }

    /// <summary>Whether sequences are aligned as they are read.</summary>
    public AlignMode Align { get; init; }

    /// <summary>How far an alignment is refined; null for <see cref="Effort.Normal"/>.</summary>
    public Effort? AlignEffort { get; init; }

    /// <summary>
    /// Whether DNA is aligned by its translation. It then is, whatever its gaps; but with <see cref="HasNewcomers"/> an
    /// alignment stays as it is.
    /// </summary>
    public bool Codons { get; init; }

    /// <summary>One of the <see cref="GeneticCodes"/>, for <see cref="Codons"/>; null for 1.</summary>
    public int? GeneticCode { get; init; }

    /// <summary>
    /// An alignment, or one sequence, to which those that are read are added. Its rows come first in the result.
    /// </summary>
    public InputFile? AlignTo { get; init; }

    /// <summary>
    /// Whether unaligned sequences may follow an alignment, to be added to it: in its FASTA file, or under new names in
    /// a second file.
    /// </summary>
    public bool HasNewcomers { get; init; }

    /// <summary>Whether a file with just one tree is data too, whose distances are its path lengths.</summary>
    public bool TakesOneTree { get; init; }

    /// <summary>The numbers of NCBI's translation tables.</summary>
    public static IReadOnlyList<int> GeneticCodes => [.. Aligning.GeneticCode.Numbers];

    /// <summary>The longest k-mer, which fills 64 bits.</summary>
    public static int LongestKmer => 32;

    /// <summary>The most hashes in a sketch.</summary>
    public static int LargestSketch => 5_000_000;

    /// <summary>That of <see cref="AlignTo"/> or <see cref="HasNewcomers"/>, once it is read.</summary>
    internal Alignment? OldAlignment { get; init; }

    /// <summary>
    /// Whether the sequences are read to be written again, as such an old one is. Then one is enough.
    /// </summary>
    internal bool KeepsSpelling { get; init; }

    /// <summary>
    /// For another program's rules: the symbols at which a FASTA name ends, whether or not names then collide.
    /// </summary>
    internal string? NameEnds { get; init; }

    /// <summary>
    /// For another program's rules: lower case is aligned, an illegal symbol is unknown, and one sequence is enough.
    /// </summary>
    internal bool IsLenient { get; init; }

    internal bool AlwaysAligns => Align == AlignMode.Always || (Codons && !HasNewcomers);

    internal ReadOptions OfOldAlignment =>
        this with
        {
            Format = InputFormat.Auto,
            Align = AlignMode.Never,
            Codons = false,
            GeneticCode = null,
            AlignTo = null,
            HasNewcomers = false,
            KeepsSpelling = true,
        };

    internal (string, bool)[] OfAligning =>
        [(nameof(Align), Align == AlignMode.Always), (nameof(Codons), Codons), (nameof(AlignTo), AlignTo is not null)];

    internal bool SetsSketch => KmerLength is not null || SketchSize is not null || MinCount is not null;

    internal (string, bool)[] OfMatrices =>
        [(nameof(Values), Values != MatrixValues.Auto), (nameof(AverageAsymmetry), AverageAsymmetry)];

    internal (string, bool) OfReads => (nameof(MinCount), MinCount is not null);

    internal (string, bool)[] OfSketches =>
        [(nameof(KmerLength), KmerLength is not null), (nameof(SketchSize), SketchSize is not null), OfReads];

    internal void Validate()
    {
        if (KmerLength < 1 || KmerLength > LongestKmer || SketchSize < 1 || SketchSize > LargestSketch || MinCount < 1)
            throw new ArgumentException("KmerLength, SketchSize or MinCount is out of range.");
        if (GeneticCode is { } table && !GeneticCodes.Contains(table))
            throw new ArgumentException("GeneticCode is not one of the GeneticCodes.");
        if (Align == AlignMode.Never && (Codons || AlignTo is not null))
            throw new ArgumentException("Codons and AlignTo need the sequences to be aligned.");
    }
}

/// <summary>When DNA and protein sequences are aligned.</summary>
public enum AlignMode
{
    /// <summary>If a FASTA file has no gaps, and sequences of unequal length.</summary>
    Auto,

    /// <summary>Always. Any gaps are taken out first.</summary>
    Always,

    /// <summary>Never. Sequences of unequal length are an error.</summary>
    Never,
}

/// <summary>The kinds of data other than alignments and distance matrices.</summary>
public enum DataKind
{
    /// <summary>Recognised from the content.</summary>
    Auto,

    /// <summary>Unaligned genomes or reads: a taxon a file, or a taxon a record if there is one file.</summary>
    Genomes,

    /// <summary>Genotypes. In an alignment, the IUPAC codes for two bases are heterozygotes.</summary>
    Genotypes,

    /// <summary>Allele profiles, in which 0 is a missing call.</summary>
    Alleles,

    /// <summary>Unordered characters, or genes that are present or absent. 0 is a state.</summary>
    Characters,

    /// <summary>Word lists.</summary>
    Words,

    /// <summary>Gene trees.</summary>
    Trees,
}

/// <summary>What a dot in a sequence means.</summary>
public enum DotMeaning
{
    /// <summary>Decided from the letters around the dots; a doubtful file is refused.</summary>
    Auto,

    /// <summary>A gap, or missing data.</summary>
    Gap,

    /// <summary>The same as in the first sequence.</summary>
    Match,
}

/// <summary>The formats of alignments and distance matrices.</summary>
public enum InputFormat
{
    /// <summary>Recognised from the content.</summary>
    Auto,

    /// <summary>A FASTA alignment.</summary>
    Fasta,

    /// <summary>A PHYLIP alignment or matrix, as its first line says.</summary>
    Phylip,

    /// <summary>A NEXUS alignment or matrix.</summary>
    Nexus,

    /// <summary>A Clustal alignment.</summary>
    Clustal,

    /// <summary>A Stockholm alignment.</summary>
    Stockholm,

    /// <summary>A MEGA alignment or matrix.</summary>
    Mega,

    /// <summary>A matrix as CSV, TSV or a workbook.</summary>
    Table,

    /// <summary>A list of pairs, each with its distance.</summary>
    Pairs,

    /// <summary>An A2M or A3M alignment: FASTA whose lower case and dots are inserts, which are left out.</summary>
    A2m,

    /// <summary>A PIR (NBRF) alignment.</summary>
    Pir,

    /// <summary>An alignment in GCG's MSF format.</summary>
    Msf,
}

/// <summary>What the numbers of a matrix measure.</summary>
public enum MatrixValues
{
    /// <summary>Distances; numbers that look like similarities are refused.</summary>
    Auto,

    /// <summary>Distances, whatever they look like. The diagonal is ignored.</summary>
    Distance,

    /// <summary>Similarities s, which become the distances 1 - s, or 1 - s / 100 if they are percentages.</summary>
    Similarity,
}
