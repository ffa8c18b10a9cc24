using System.Text;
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

    /// <summary>Whether a FASTA name is its whole header. Otherwise it is the first word, unless first words collide.</summary>
    public bool WholeHeaders { get; init; }

    /// <summary>What an alignment holds; null to recognise it.</summary>
    public DataType? DataType { get; init; }

    /// <summary>What a dot in a sequence means, unless the file declares it.</summary>
    public DotMeaning Dots { get; init; }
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
