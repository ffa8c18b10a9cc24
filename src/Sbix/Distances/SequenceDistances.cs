using Sbix.Distances.Estimators;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Distances;

/// <summary>
/// Distances computed on demand from an alignment. It notes the pairs that are saturated or share no site.
/// </summary>
internal sealed class SequenceDistances(PackedAlignment packed, PairModel model, RunContext context) : DistanceSource
{
    private const string Lack = "no site is shared by";

    /// <summary>From this many words a sequence, distances are worth caching.</summary>
    private const int LongRow = 128;

    private readonly PairEstimator estimator = model.EstimatorFor(packed, context);
    private readonly PairTally saturated = new();
    private readonly PairTally unshared = new();
    private readonly PairTally scant = new();
    private readonly ScantOverlap overlap = new(packed);
    private UnsharedPairs? gaps;
    private bool isStoring;

    public override int Count => packed.Alignment.TaxonCount;

    /// <summary>
    /// Whether a distance from a handful of sites is drawn towards what the other distances suggest. Otherwise it is
    /// only pointed out.
    /// </summary>
    private bool WeighsOverlap => model.IsAutomatic;

    private UnsharedPairs Gaps => gaps ??= new UnsharedPairs(packed.Summary.KnownSites, estimator, overlap);

    private Alignment Alignment => packed.Alignment;

    public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        estimator.Estimate(taxon, others, distances);
        for (int i = 0; i < others.Length; i++)
        {
            if (others[i] == taxon)
            {
                distances[i] = 0;
            }
            else if (
                overlap.IsPossible
                && !float.IsNaN(distances[i])
                && overlap.Trust(taxon, others[i]) is < 1 and var trust
            )
            {
                scant.Add(taxon, others[i]);
                float own = Math.Abs(distances[i]);
                distances[i] = WeighsOverlap ? (trust * own) + ((1 - trust) * Gaps.Estimate(taxon, others[i])) : own;
            }
            else if (distances[i] < 0)
            {
                saturated.Add(taxon, others[i]);
                distances[i] = -distances[i];
            }
            else if (float.IsNaN(distances[i]) && !isStoring)
            {
                unshared.Add(taxon, others[i]);
                distances[i] = Gaps.Estimate(taxon, others[i]);
            }
        }
    }

    public override DistanceSource ForRepeatedUse() =>
        (packed.Bits.RowLength >= LongRow || !model.CountsBits) && Count <= CachedDistances.MostTaxa
            ? new CachedDistances(this)
            : this;

    public override StoredDistances Store()
    {
        MemoryBudget.Require(
            DistanceMatrix.BytesFor(Count),
            Alignment.Source,
            "the distance matrix",
            "the default method and start need none",
            Remedy.DefaultStages
        );
        isStoring = true;
        StoredDistances stored = StoredDistances.Compute(this, context);
        isStoring = false;
        MissingDistances.Fill(stored.Rows, Alignment, Lack, MissingPolicy.Estimate, context);
        ReportPairs(eachOnce: true);
        return stored;
    }

    /// <summary>
    /// Throws if any two sequences share no site. Only a pair that knows no more than all sites between them can.
    /// </summary>
    public void RefuseUnsharedPairs()
    {
        int[] known = [.. packed.Summary.KnownSites],
            taxa = [.. Enumerable.Range(0, Count)];
        Array.Sort(known, taxa);
        var found = new PairTally();
        context.For(Count, (first, _) =>
        {
            for (int second = 0; second < first && (long)known[first] + known[second] <= Alignment.SiteCount; second++)
            {
                if (packed.Compare(taxa[first], taxa[second]).Shared == 0)
                    found.Add(taxa[first], taxa[second]);
            }
        });
        if (found.Count > 0)
            MissingDistances.Report(
                Alignment,
                $"{Lack} {found.Describe(Alignment.Names)}",
                MissingPolicy.Error,
                context
            );
    }

    public override void ReportPairs() => ReportPairs(eachOnce: false);

    private void ReportPairs(bool eachOnce)
    {
        if (unshared.Count > 0)
            MissingDistances.Report(
                Alignment,
                $"{Lack} {unshared.Describe(Alignment.Names, eachOnce)}",
                MissingPolicy.Estimate,
                context
            );
        if (scant.Count > 0)
        {
            string outcome = WeighsOverlap
                ? "such distances lean on the others"
                : "a named model takes such distances as they are, so they are uncertain";
            context.Warn(
                $"{Alignment.Source}: only a few sites are shared by "
                    + $"{scant.Describe(Alignment.Names, eachOnce)}; {outcome}"
            );
        }
        if (saturated.Count > 0)
        {
            context.Warn(
                $"{Alignment.Source}: the distance is saturated for {saturated.Describe(Alignment.Names, eachOnce)}; "
                    + "a large stand-in is used, so the deepest branches are uncertain; "
                    + "check that the sequences are aligned"
            );
        }
    }
}
