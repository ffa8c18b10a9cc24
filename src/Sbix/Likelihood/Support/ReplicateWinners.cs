using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood.Support;

/// <summary>A tree that a search has visited, and that nobody changes any more.</summary>
internal sealed class VisitedTree(Topology topology, double[] lengths, double gain)
{
    public Topology Topology => topology;

    public double[] Lengths => lengths;

    /// <summary>Its log-likelihood, less that of the tree that is to be labelled.</summary>
    public double Gain => gain;

    public ulong[] Clades => field ??= topology.CladeHashes(topology.Preorder());

    /// <summary>Is the same for the same topology.</summary>
    public ulong Key => Clades.Aggregate(0UL, (key, clade) => key ^ SeededRandom.Mix(clade));
}

/// <summary>
/// For each replicate, the likeliest of the trees that it was offered. <paramref name="reference"/> has the site
/// log-likelihoods of the tree that is to be labelled; the others' are taken relative to those, to keep their digits.
/// </summary>
internal sealed class ReplicateWinners(ResampledSites sites, double[] reference)
{
    /// <summary>
    /// Each topology gets a random bonus of up to this in each replicate, which breaks near ties (Hoang et al. 2018)
    /// whatever the order in which trees come.
    /// </summary>
    private const float Tie = 0.5f;

    private readonly float[] scores = [.. Enumerable.Repeat(float.NegativeInfinity, sites.Replicates)];
    private readonly List<VisitedTree> batch = [];
    private readonly float[] differences = new float[ResampledSites.TreesInBatch * reference.Length];
    private readonly float[][] sums =
    [
        .. Enumerable.Range(0, ResampledSites.TreesInBatch).Select(_ => new float[sites.Padded]),
    ];

    /// <summary>Up to date after <see cref="Flush"/>.</summary>
    public VisitedTree[] Trees { get; } = new VisitedTree[sites.Replicates];

    public void Offer(VisitedTree tree, double[] bySite)
    {
        for (int site = 0; site < reference.Length; site++)
            differences[(ResampledSites.TreesInBatch * site) + batch.Count] = (float)(bySite[site] - reference[site]);
        batch.Add(tree);
        if (batch.Count == ResampledSites.TreesInBatch)
            Flush();
    }

    public void Flush()
    {
        if (batch.Count > 0)
            sites.Sum(differences, sums);
        foreach (var (place, tree) in batch.Index())
        {
            ulong? key = null;
            for (int replicate = 0; replicate < scores.Length; replicate++)
            {
                if (sums[place][replicate] + Tie > scores[replicate])
                    Take(
                        replicate,
                        sums[place][replicate]
                            + (Tie * (SeededRandom.Derive(key ??= tree.Key, replicate) >> 40) / (1 << 24)),
                        tree
                    );
            }
        }
        batch.Clear();
    }

    public void Merge(ReplicateWinners other)
    {
        for (int replicate = 0; replicate < scores.Length; replicate++)
            Take(replicate, other.scores[replicate], other.Trees[replicate]);
    }

    /// <summary>How many replicates have each clade.</summary>
    public Dictionary<ulong, int> CountClades()
    {
        Dictionary<ulong, int> counts = [];
        foreach (var (tree, wins) in Trees.CountBy(tree => tree))
        {
            foreach (ulong clade in tree.Clades.AsSpan(tree.Topology.TaxonCount))
                counts[clade] = counts.GetValueOrDefault(clade) + wins;
        }
        return counts;
    }

    private void Take(int replicate, float score, VisitedTree tree)
    {
        if (score > scores[replicate])
            (scores[replicate], Trees[replicate]) = (score, tree);
    }
}
