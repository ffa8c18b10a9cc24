using Sbix.Formats;
using Sbix.Inference;

namespace Sbix.StandIn;

/// <summary>What the likelihood decides in a run in FastTree's place.</summary>
public enum LikelihoodUse
{
    /// <summary>The topology and the lengths.</summary>
    Search,

    /// <summary>Only the lengths, as with <c>-mllen</c>.</summary>
    Lengths,

    /// <summary>Neither, as with <c>-noml</c>.</summary>
    None,
}

/// <summary>What FastTree's command line can ask for. The defaults are FastTree's.</summary>
public sealed record FastTreeOptions
{
    /// <summary>Whether the sequences are DNA; otherwise they are protein.</summary>
    public bool IsDna { get; init; }

    /// <summary>
    /// A model without rates across sites, such as <c>GTR</c> or <c>LG</c>; null for Jukes-Cantor or JTT.
    /// </summary>
    public string? Model { get; init; }

    /// <summary>The classes of gamma rates across sites, from 1 to 32.</summary>
    public int RateClasses { get; init; } = 4;

    /// <summary>What the likelihood decides.</summary>
    public LikelihoodUse Likelihood { get; init; }

    /// <summary>How hard the likelihood search tries.</summary>
    public Effort Effort { get; init; } = Effort.Normal;

    /// <summary>
    /// Without a likelihood search, whether the start tree or that of neighbour joining is improved by swaps.
    /// </summary>
    public bool Swaps { get; init; } = true;

    /// <summary>Whether distances are the plain shares of sites that differ.</summary>
    public bool HasRawDistances { get; init; }

    /// <summary>Whether the distance matrix is written, in place of a tree.</summary>
    public bool WritesMatrix { get; init; }

    /// <summary>The resamplings for the local support, which runs from 0 to 1; 0 for no support.</summary>
    public int Resamplings { get; init; } = 1000;

    /// <summary>The seed of the search and of the resamplings.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether names are quoted, and so may hold blanks and Newick's punctuation.</summary>
    public bool QuotesNames { get; init; }

    /// <summary>How many alignments the file has, one after the other.</summary>
    public int Alignments { get; init; } = 1;

    /// <summary>A tree to start from for each alignment; or one for all, if <see cref="SharesStartTree"/>.</summary>
    public InputFile? StartTrees { get; init; }

    /// <summary>Whether the first of the <see cref="StartTrees"/> serves all alignments.</summary>
    public bool SharesStartTree { get; init; }

    /// <summary>An alignment of 0, 1 and gaps, in which each column is a split that the tree should have.</summary>
    public InputFile? Constraints { get; init; }

    /// <summary>Takes the lines of a log, with the fitted model under FastTree's keywords.</summary>
    public Action<string>? Log { get; init; }

    internal void Validate()
    {
        if (RateClasses is < 1 or > 32 || Resamplings < 0 || Alignments < 1)
            throw new ArgumentException("RateClasses, Resamplings or Alignments is out of range.");
    }
}
