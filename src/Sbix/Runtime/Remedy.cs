namespace Sbix.Runtime;

/// <summary>
/// A setting or a step that a message advises. The library's words name no flags; a front end adds its own.
/// </summary>
public enum Remedy
{
    /// <summary>No setting would help.</summary>
    None,

    /// <summary>Name the file's format.</summary>
    StateFormat,

    /// <summary>Name the alphabet of an alignment.</summary>
    StateDataType,

    /// <summary>Name the file's encoding.</summary>
    StateEncoding,

    /// <summary>Say whether a matrix holds similarities or distances.</summary>
    StateValues,

    /// <summary>Read a matrix as distances, whatever it looks like.</summary>
    ReadAsDistances,

    /// <summary>Average the two values of each pair.</summary>
    AverageAsymmetry,

    /// <summary>Name sequences by their whole headers.</summary>
    WholeHeaders,

    /// <summary>Estimate missing distances.</summary>
    EstimateMissing,

    /// <summary>Leave out gaps pair by pair.</summary>
    PairwiseDeletion,

    /// <summary>Label edges with margins, which need no replicates.</summary>
    Margins,

    /// <summary>Keep the given tree's topology.</summary>
    KeepTopology,

    /// <summary>Add taxa to a tree, rather than build one.</summary>
    AddTaxa,

    /// <summary>Build a tree afresh.</summary>
    InferTree,

    /// <summary>Leave the method, the search, the start and the model to the defaults.</summary>
    DefaultStages,

    /// <summary>Name an effort, so that the later stages run from any start.</summary>
    StateEffort,

    /// <summary>Stop before the likelihood stage.</summary>
    QuickEffort,

    /// <summary>Name the likelihood's model.</summary>
    StateLikelihoodModel,

    /// <summary>Give the counts of constant columns that an alignment lacks.</summary>
    StateConstantSites,

    /// <summary>Name a start, so that only the paper's swaps follow.</summary>
    SwapsOnly,

    /// <summary>Say whether dots are gaps or repeat the first sequence.</summary>
    StateDots,

    /// <summary>Say whether lower case marks inserts, as in A2M, or is plain FASTA.</summary>
    StateInserts,

    /// <summary>Say what kind of data the input is.</summary>
    StateKind,

    /// <summary>Read sequences as unaligned genomes.</summary>
    ReadAsGenomes,

    /// <summary>Read ambiguity codes as heterozygotes.</summary>
    ReadAsGenotypes,

    /// <summary>Read the input as discrete characters.</summary>
    ReadAsCharacters,

    /// <summary>Read a table as allele profiles.</summary>
    ReadAsAlleles,

    /// <summary>Change the length of k-mers, or the size of a sketch.</summary>
    SketchSettings,

    /// <summary>Change how often a k-mer must occur in reads.</summary>
    MinCount,

    /// <summary>Build a tree for each file.</summary>
    TreeForEach,

    /// <summary>Leave out the taxa that have no data.</summary>
    DropEmpty,

    /// <summary>Read a table as a list of pairs, whatever it looks like.</summary>
    ReadAsPairs,

    /// <summary>Label edges with SH-aLRT support, which needs no replicates.</summary>
    LocalSupport,

    /// <summary>Search longer.</summary>
    ThoroughEffort,

    /// <summary>Have the sequences aligned.</summary>
    Align,

    /// <summary>State the table by which codons are translated.</summary>
    StateGeneticCode,

    /// <summary>Count the differences, where a distance per site is not meant.</summary>
    CountDifferences,

    /// <summary>Ask less of the sites or loci that a pair shares.</summary>
    LeastShared,

    /// <summary>Align the sequences in a step of its own.</summary>
    AlignFirst,
}
