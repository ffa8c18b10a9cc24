using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Inference.Planning;

/// <summary>
/// All that the planner knows of the data. <paramref name="Sequences"/> is null if there are only distances.
/// </summary>
internal sealed record DataFacts(int Taxa, SequenceFacts? Sequences = null)
{
    public static DataFacts Of(Evidence evidence) =>
        new(evidence.Data.TaxonCount, evidence.Sequences is { } packed ? SequenceFacts.Of(packed) : null);
}

/// <summary>The size and divergence of an alignment.</summary>
/// <param name="VariableSites">The columns with two or more states.</param>
/// <param name="ToNeighbours">
/// For a sample of taxa, the upper quartile of the share of sites that differ from the nearest neighbour.
/// </param>
/// <param name="ToAll">The mean share of sites that differ between two taxa.</param>
/// <param name="HasFragments">Whether many pairs overlap in only a small part of a whole sequence.</param>
internal sealed record SequenceFacts(int VariableSites, double ToNeighbours, double ToAll, bool HasFragments = false)
{
    private const int SampledTaxa = 16;

    /// <summary>
    /// There are fragments if this share of the pairs has under a third of the longest sequence in common.
    /// </summary>
    private const double FragmentPairs = 0.05;

    private const int MostCompared = 50_000;

    public int States { get; init; } = 4;

    public static SequenceFacts Of(PackedAlignment packed)
    {
        int taxa = packed.Alignment.TaxonCount,
            stride = 1 + (taxa / MostCompared);
        var nearest = new double[Math.Min(taxa, SampledTaxa)];
        Array.Fill(nearest, 1);
        double different = 0,
            shared = 0,
            pairs = 0,
            shortPairs = 0;
        int longest = packed.Summary.KnownSites.Max();
        for (int other = 0; other < taxa; other += stride)
        {
            for (int i = 0; i < nearest.Length; i++)
            {
                int taxon = (int)((long)i * taxa / nearest.Length);
                SiteCounts counts = packed.Compare(taxon, other);
                (pairs, shortPairs) = (pairs + 1, shortPairs + (3L * counts.Shared < longest ? 1 : 0));
                if (taxon == other || counts.Shared == 0)
                    continue;
                nearest[i] = Math.Min(nearest[i], Math.Max(1.0, counts.Different) / counts.Shared);
                (different, shared) = (different + counts.Different, shared + counts.Shared);
            }
        }
        return new SequenceFacts(
            packed.Summary.Variable.Length,
            OrderStatistics.UpperQuartile(nearest),
            different / shared,
            shortPairs > FragmentPairs * pairs
        )
        {
            States = packed.Alignment.Alphabet.StateCount,
        };
    }
}
