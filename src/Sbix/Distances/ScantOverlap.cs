using Sbix.Sequences;

namespace Sbix.Distances;

/// <summary>
/// Tells the pairs of sequences whose distance rests on a handful of sites, as between fragments of different parts of
/// a gene.
/// </summary>
internal sealed class ScantOverlap(PackedAlignment packed)
{
    /// <summary>An overlap is scant below this many sites, and below this share of the shorter sequence.</summary>
    private const int EnoughSites = 50;
    private const double EnoughShare = 0.25;

    private readonly int[] known = packed.Summary.KnownSites;

    /// <summary>Whether any pair can be scant; most alignments need no check.</summary>
    public bool IsPossible { get; } =
        CanBeScant(packed.Summary.KnownSites.Min(), packed.Summary.KnownSites.Min(), packed.Alignment.SiteCount);

    /// <summary>
    /// How far a pair's own distance can be trusted, from 0 to 1. The square also tames the stand-in of a pair that
    /// looks saturated.
    /// </summary>
    public float Trust(int first, int second)
    {
        if (!CanBeScant(known[first], known[second], packed.Alignment.SiteCount))
            return 1;
        double share = Math.Min(1, packed.Compare(first, second).Shared / Enough(known[first], known[second]));
        return (float)(share * share);
    }

    private static double Enough(int known, int otherKnown) =>
        Math.Clamp(EnoughShare * Math.Min(known, otherKnown), 1, EnoughSites);

    private static bool CanBeScant(int known, int otherKnown, int sites) =>
        (long)known + otherKnown - sites < Enough(known, otherKnown);
}
