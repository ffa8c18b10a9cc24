using Sbix.Likelihood;
using Sbix.Search.Placement;

namespace Sbix.Inference.Planning;

internal enum StartKind
{
    /// <summary>The only tree of two taxa.</summary>
    Pair,
    Given,
    Random,
    Nj,
    Bionj,
    MinimumEvolution,

    /// <summary>BIONJ with many joins at a time, for a large matrix.</summary>
    BionjInRounds,

    /// <summary>Joins of reconstructed ancestors, for a large alignment.</summary>
    AncestorJoining,
    Insertion,
}

/// <summary>What follows the paper's swaps at any effort, and gives the lengths.</summary>
internal enum Refinement
{
    None,
    Ancestors,
    QuickClimb,
}

/// <summary>Where the lengths come from if there is no refinement.</summary>
internal enum LengthRule
{
    OfStart,
    FromAllDistances,
    FromRepresentatives,
}

internal enum EdgeMarks
{
    None,
    LocalSupport,
    Margins,
}

/// <summary>Whether the distances are <paramref name="Stored"/>, and whether they only lead to a refinement.</summary>
internal sealed record DistancePlan(bool Stored, bool AreRefined);

/// <summary>The likelihood stage.</summary>
/// <param name="Rounds">The most rounds of NNI and SPR, each over other regions; 0 keeps the topology.</param>
/// <param name="FittedCells">The taxa times patterns on which the parameters are fitted.</param>
/// <param name="Polishes">How often at most the lengths and the parameters are fitted in turn at the end.</param>
internal sealed record LikelihoodPlan(int Rounds, double FittedCells, int Polishes)
{
    /// <summary>How often the search tries to leave a local optimum.</summary>
    public double TriesPerTaxon { get; init; }

    /// <summary>Whether it also takes parts of trees that were found on samples of the sites.</summary>
    public RatchetPlan? Ratchet { get; init; }

    /// <summary>The rounds over which the tries are spread, with new parameters and regions between them.</summary>
    public int TryRounds { get; init; }

    /// <summary>Whether a round of tries that finds nothing is the last.</summary>
    public bool StopsWhenIdle { get; init; }

    /// <summary>Whether SPR reaches further before the first tries.</summary>
    public bool StartsWide { get; init; }

    /// <summary>The polish at which other starts are tried for the rates across sites; 0 for none.</summary>
    public int RestartAt { get; init; }

    /// <summary>Whether the log-likelihood is wanted.</summary>
    public bool Scores { get; init; } = true;

    /// <summary>For a given tree, the fit that scores it. The search begins there, and never ends below it.</summary>
    public LikelihoodPlan? Floor { get; init; }
}

/// <summary>A stage that would have run but for <paramref name="Reason"/>.</summary>
internal sealed record Omission(string Stage, string Reason);

/// <summary>The stages of a run, in their order.</summary>
internal sealed record Plan(DistancePlan Distances, StartKind Start)
{
    /// <summary>Whether neighbour joining may overwrite the distances, which saves a copy.</summary>
    public bool UsesUpDistances { get; init; }

    /// <summary>How an inserted taxon finds its edge.</summary>
    public Placement Placement { get; init; }

    /// <summary>Whether swaps follow each round of insertions.</summary>
    public bool RepairsInsertions { get; init; }

    public bool MovesByParsimony { get; init; }

    /// <summary>The most sweeps of the paper's swaps.</summary>
    public int SwapSweeps { get; init; }

    /// <summary>After an addition, whether moves start only beside the new taxa.</summary>
    public bool MovesOnlyNearNew { get; init; }

    public Refinement Refinement { get; init; }

    public LengthRule Lengths { get; init; }

    public LikelihoodPlan? Likelihood { get; init; }

    /// <summary>The support that needs no replicates, for the result or only for a report.</summary>
    public EdgeMarks Marks { get; init; }

    /// <summary>The effort of bootstrap replicates, if stages follow their swaps.</summary>
    public Effort? ReplicateEffort { get; init; }

    public IReadOnlyList<Omission> Omissions { get; init; } = [];
}
