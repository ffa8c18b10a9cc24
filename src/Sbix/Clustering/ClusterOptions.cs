using Sbix.Formats;
using Sbix.Inference;

namespace Sbix.Clustering;

/// <summary>What holds a cluster together.</summary>
public enum Linkage
{
    /// <summary>A chain of pairs that are within the threshold.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Naming",
        "CA1720",
        Justification = "The field's word, not the type."
    )]
    Single,

    /// <summary>Every pair is within the threshold.</summary>
    Complete,
}

/// <summary>How samples are sorted into clusters.</summary>
public sealed record ClusterOptions
{
    /// <summary>
    /// Distances in the unit of the model, each of which gives a clustering. A pair at exactly one is linked.
    /// </summary>
    public required IReadOnlyList<double> Thresholds { get; init; }

    /// <summary>What holds a cluster together.</summary>
    public Linkage Linkage { get; init; }

    /// <summary>
    /// A pair links nothing if it shares less than this part, from 0 to 1, of the sites or loci that a full sample has.
    /// </summary>
    public double LeastShared { get; init; } = 0.5;

    /// <summary>An earlier table of clusters, whose names are to stay.</summary>
    public InputFile? Previous { get; init; }

    /// <summary>Of these, the options for the model, gaps and missing distances count.</summary>
    public InferenceOptions Distances { get; init; } = new();

    internal void Validate()
    {
        if (
            Thresholds.Count == 0
            || Thresholds.Any(value => !(value >= 0 && value < float.MaxValue))
            || Thresholds.Distinct().Count() < Thresholds.Count
        )
            throw new ArgumentException("Thresholds must be different numbers from 0 up, and at least one.");
        if (LeastShared is not (>= 0 and <= 1))
            throw new ArgumentException("LeastShared must be from 0 to 1.");
    }
}
