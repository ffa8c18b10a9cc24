using Sbix.Trees;

namespace Sbix.Simulation;

/// <summary>How simulated sequences change.</summary>
public enum SequenceModel
{
    /// <summary>Two states, from a root of zeros.</summary>
    Binary,

    /// <summary>DNA under Kimura's two-parameter model.</summary>
    K80,

    /// <summary>DNA under a general reversible process with unequal bases; our extension.</summary>
    Gtr,

    /// <summary>Protein under Le and Gascuel's matrix; our extension.</summary>
    Lg,
}

/// <summary>The kind of tree that sequences evolve along.</summary>
public enum TreeShape
{
    /// <summary>The paper's, in which a random leaf divides: shallow, and near a clock.</summary>
    Paper,

    /// <summary>Like a large gene family's: deep, unbalanced and far from a clock; our extension.</summary>
    Deep,
}

/// <summary>How much of a sequence a horizontal transfer replaces.</summary>
public enum TransferLength
{
    /// <summary>A quarter.</summary>
    Fixed,

    /// <summary>Uniform between nothing and a quarter.</summary>
    Random,
}

/// <summary>The parameters of the paper's generator.</summary>
/// <param name="Taxa">The number of sequences.</param>
/// <param name="Sites">Their length.</param>
/// <param name="Rate">The mean number of mutations per site per branch.</param>
/// <param name="Model">How they change.</param>
public sealed record SimulationSettings(int Taxa, int Sites, double Rate, SequenceModel Model = SequenceModel.Binary)
{
    /// <summary>The chance that a sequence receives a transfer just before it divides.</summary>
    public double Transfer { get; init; }

    /// <summary>By default as in the paper: fixed for binary sequences, random for Kimura's model.</summary>
    public TransferLength? TransferLength { get; init; }

    /// <summary>The share of mutations that are transitions under Kimura's model; the paper has 0.4.</summary>
    public double TransitionShare { get; init; } = 0.4;

    /// <summary>The shape of gamma-distributed site rates; our extension.</summary>
    public double? Gamma { get; init; }

    /// <summary>
    /// A tree to evolve along, in place of a grown one; our extension. <see cref="Rate"/> then multiplies its lengths.
    /// </summary>
    public Tree? Along { get; init; }

    /// <summary>The kind of tree that is grown, unless <see cref="Along"/> gives one.</summary>
    public TreeShape Shape { get; init; }

    /// <summary>
    /// The share of the sequences that are cut down to a stretch of a fifth to seven tenths of the sites; our
    /// extension.
    /// </summary>
    public double Fragments { get; init; }

    /// <summary>
    /// Insertions and deletions for each substitution; our extension. The result is then the true alignment, and
    /// <see cref="Sites"/> the length of the root.
    /// </summary>
    public double Indels { get; init; }

    /// <summary>The seed of every random choice.</summary>
    public long Seed { get; init; } = 1;

    internal void Validate()
    {
        if ((Along is null && Taxa < 2) || Sites < 1)
            throw new ArgumentException("There must be at least two taxa and one site.");
        if (
            Rate is not >= 0
            || Gamma is not (null or > 0)
            || Transfer is not (>= 0 and <= 1)
            || TransitionShare is not (>= 0 and <= 1)
            || Fragments is not (>= 0 and <= 1)
            || Indels is not (>= 0 and <= 1)
        )
            throw new ArgumentException(
                "Rate cannot be negative, Gamma must be positive, and a chance lies between 0 and 1."
            );
        if (Transfer > 0 && (Along is not null || Shape != TreeShape.Paper || Indels > 0))
            throw new ArgumentException("Transfers happen only while the paper's tree grows, and without indels.");
    }
}
