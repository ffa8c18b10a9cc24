using MathNet.Numerics.Statistics;
using Sbix.Runtime;

namespace Sbix.Likelihood.Support;

/// <summary>
/// Visits many good trees of one region, and offers them to the replicates (Minh et al. 2013). In each round that tree
/// and the best local optima so far are perturbed and climbed. As our own addition, the NNIs of some replicates' best
/// trees are visited too, and now and then the SPRs of an optimum, so that few climbs reach the rivals that matter.
/// </summary>
internal sealed class TreeSampler(RegionSearch search, ResampledSites sites, ulong seed)
{
    private const int ClimbsInRound = 12;
    private const int WinnersInRound = 3;
    private const int ClimbsPerSpr = 16;
    private const int UsualRounds = 10;
    private const int MostRounds = 30;

    /// <summary>
    /// The split frequencies have converged if they correlate so well with those after half the rounds.
    /// </summary>
    private const double LeastCorrelation = 0.99;

    /// <summary>
    /// In log units: how much less likely than the least likely winner a tree may be, and still be offered.
    /// </summary>
    private const double Allowance = 3;

    /// <summary>
    /// The tree of each replicate, the most that any visited tree gained, and whether the sample converged.
    /// </summary>
    public (VisitedTree[] Trees, double Gain, bool HasConverged) Run()
    {
        var (reference, first, winners) = search.OnForks(1, (fork, _) =>
        {
            var bySite = new double[fork.Layout.Weights.Length];
            var reference = new ReferenceTree(fork.LogLikelihood(bySite), bySite);
            var walk = new SampleWalk(
                fork,
                new ReplicateWinners(sites, reference.BySite),
                reference,
                double.NegativeInfinity,
                search.Scale
            );
            LocalOptimum optimum = walk.FromReference();
            walk.VisitSprs(optimum);
            return (reference, optimum, walk.Finish());
        })[0];
        int fewestRounds = Math.Min(UsualRounds, first.DoubtfulEdges.Length);
        LocalOptimum[] optima = [first];
        List<Dictionary<ulong, int>> counts = [winners.CountClades()];
        bool hasConverged = fewestRounds == 0;
        for (int round = 1; round <= MostRounds && !hasConverged; round++)
        {
            double leastGain = winners.Trees.Min(tree => tree.Gain) - (Allowance * search.Scale);
            var walks = search.OnForks(ClimbsInRound + WinnersInRound, (fork, task) =>
            {
                var walk = new SampleWalk(
                    fork,
                    new ReplicateWinners(sites, reference.BySite),
                    reference,
                    leastGain,
                    search.Scale
                );
                int number = (round * ClimbsInRound) + task;
                LocalOptimum? optimum =
                    task < ClimbsInRound
                        ? walk.FromPerturbed(
                            task % 2 != 0 ? first : optima[task / 2 % optima.Length],
                            new SeededRandom(SeededRandom.Derive(seed, number))
                        )
                        : null;
                if (optimum is null)
                    walk.VisitNnis(winners.Trees[number % sites.Replicates], first);
                else if (number % ClimbsPerSpr == 0)
                    walk.VisitSprs(optimum);
                return (Optimum: optimum, Winners: walk.Finish());
            });
            Array.ForEach(walks, walk => winners.Merge(walk.Winners));
            optima =
            [
                .. optima
                    .Concat(walks.Select(walk => walk.Optimum).OfType<LocalOptimum>())
                    .OrderByDescending(optimum => optimum.Tree.Gain)
                    .DistinctBy(optimum => optimum.Tree.Key)
                    .Take(ClimbsInRound / 2),
            ];
            counts.Add(winners.CountClades());
            hasConverged = round >= fewestRounds && Correlate(counts[round / 2], counts[round]) >= LeastCorrelation;
        }
        return (winners.Trees, optima[0].Tree.Gain, hasConverged);
    }

    /// <summary>
    /// A clade that no replicate has, and one that all have, give the scale even if there are few others.
    /// </summary>
    private double Correlate(Dictionary<ulong, int> earlier, Dictionary<ulong, int> later)
    {
        ulong[] clades = [.. earlier.Keys.Union(later.Keys)];
        double[] Frequencies(Dictionary<ulong, int> counts) =>
            [0, sites.Replicates, .. clades.Select(clade => counts.GetValueOrDefault(clade))];
        return Correlation.Pearson(Frequencies(earlier), Frequencies(later));
    }
}
