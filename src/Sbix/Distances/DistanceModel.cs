namespace Sbix.Distances;

/// <summary>How the differences between two taxa become a distance.</summary>
public enum DistanceModel
{
    /// <summary>A model and rate variation chosen from the data.</summary>
    Auto,

    /// <summary>The share of sites that differ.</summary>
    P,

    /// <summary>The number of sites that differ.</summary>
    Snp,

    /// <summary>The corrected distance for two states, -ln(1 - 2p) / 2.</summary>
    Binary,

    /// <summary>Jukes and Cantor's correction, for as many states as the data have.</summary>
    Jc69,

    /// <summary>Kimura's two-parameter distance, for DNA.</summary>
    K80,

    /// <summary>Felsenstein's 1981 distance: unequal state frequencies, for any data.</summary>
    F81,

    /// <summary>Felsenstein's 1984 distance, for DNA.</summary>
    F84,

    /// <summary>Tamura and Nei's distance, for DNA.</summary>
    Tn93,

    /// <summary>The log-determinant distance, for DNA.</summary>
    LogDet,

    /// <summary>The Poisson correction, -ln(1 - p), for proteins.</summary>
    Poisson,

    /// <summary>The likelihood distance under Le and Gascuel's matrix, for proteins.</summary>
    Lg,

    /// <summary>The likelihood distance under Whelan and Goldman's matrix, for proteins.</summary>
    Wag,

    /// <summary>The likelihood distance under Jones, Taylor and Thornton's matrix, for proteins.</summary>
    Jtt,

    /// <summary>Kimura's 1983 distance, -ln(1 - p - p²/5), for proteins.</summary>
    Kimura,

    /// <summary>For genotypes, the share of alleles not in common: one minus identity by state.</summary>
    Ibs,

    /// <summary>For allele profiles, the number of loci that differ.</summary>
    Alleles,

    /// <summary>For presence and absence, the share that only one taxon has, of what either has.</summary>
    Jaccard,

    /// <summary>
    /// For word lists, the mean edit distance between two words for one concept, over the longer length.
    /// </summary>
    Ldn,

    /// <summary>For word lists, <see cref="Ldn"/> over the same mean for different concepts.</summary>
    Ldnd,

    /// <summary>For word lists, the share of concepts with no cognate in common.</summary>
    Cognates,

    /// <summary>For unaligned genomes, Mash's distance between sketches of their k-mers.</summary>
    Mash,

    /// <summary>For gene trees, the mean number of edges between two taxa.</summary>
    Internode,
}
