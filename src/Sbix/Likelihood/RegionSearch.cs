using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood;

/// <summary>
/// Shares the search of one region among threads. Each task works on a fork of the region's tree, where a subtree may
/// move as far as it likes; the results are then merged, best first. The tasks depend on the data alone, and so does
/// the outcome.
/// </summary>
/// <param name="tree">The region, which is changed in place.</param>
/// <param name="forks">Space for each task that runs at a time.</param>
/// <param name="isDivided">Whether a climb is divided into patches, for the threads.</param>
/// <param name="context">Has the threads.</param>
internal sealed class RegionSearch(ClvTree tree, ClvTree[] forks, bool isDivided, RunContext context)
{
    /// <summary>
    /// A climb is divided into about so many patches of neighbouring edges, within bounds on their size.
    /// </summary>
    private const int Patches = 12;
    private const int SmallestPatch = 12;
    private const int LargestPatch = 96;
    private const int MostRounds = 12;

    /// <summary>At least so many tries start from the same tree.</summary>
    private const int SmallestBatch = 16;

    /// <summary>An edge whose NNIs are this far behind is perturbed half as often as a tie.</summary>
    private const double MarginScale = 20;

    private readonly Topology topology = tree.Topology;
    private double[] margins = new double[tree.Topology.Capacity];
    private double? logLikelihood;

    /// <summary>How many times wider than on a gene all limits in log units are.</summary>
    public double Scale { get; set; } = 1;

    /// <summary>Also brings all of the tree's messages up to date, for the forks to read.</summary>
    public double LogLikelihood => logLikelihood ??= tree.LogLikelihood(topology.Top);

    public void FitLengths(bool[] active) =>
        InPatches(active, ClimbLimits.Quick, (climb, own) => climb.FitLengths(own));

    public void Climb(bool[] active, ClimbLimits limits)
    {
        for (int round = 0; round < MostRounds && active.AsSpan().Contains(true); round++)
            active = InPatches(active, limits.Scaled(Scale), (climb, own) => climb.Run(own));
    }

    /// <summary>
    /// Tries so often to leave the local optimum that a climb of all <paramref name="movable"/> edges has reached.
    /// </summary>
    public void Perturb(bool[] movable, int tries, ulong seed)
    {
        int[] edges = Array.FindAll(topology.Preorder(), edge => topology.IsInnerEdge(edge) && movable[edge]);
        var random = new SeededRandom(seed);
        double scale = MarginScale * Scale;
        int batch = Math.Max(SmallestBatch, topology.TaxonCount / 8);
        for (int done = 0; done < tries && edges.Length > 0; done += batch)
        {
            int[] centres =
            [
                .. edges.OrderBy(edge => random.NextExponential() / Perturbation.Doubt(margins[edge], scale)),
            ];
            ulong batchSeed = random.NextBits();
            double before = LogLikelihood;
            Try(Math.Min(batch, tries - done), ClimbLimits.Try, (climb, task) =>
            {
                int centre = centres[task % centres.Length];
                new Perturbation(climb, scale, new SeededRandom(SeededRandom.Derive(batchSeed, task))).Run(
                    centre,
                    before
                );
                return centre;
            });
        }
    }

    /// <summary>Climbs from each fusion, and keeps those that gain.</summary>
    public void Fuse(Fusion[] fusions, ClimbLimits limits)
    {
        Try(fusions.Length, limits, (climb, task) =>
        {
            bool[] active = fusions[task].ApplyTo(climb.Tree);
            climb.FitLengths(active);
            climb.Run(active);
            return fusions[task].Nodes[0].Node;
        });
    }

    /// <summary>Shows each of some edges to a <paramref name="look"/> that changes nothing.</summary>
    public void Visit(bool[] edges, Func<ClvTree, Action<int>> look) =>
        InPatches(edges, ClimbLimits.Quick, (climb, own) =>
            Array.ForEach(Array.FindAll(topology.Preorder(), edge => own[edge]), look(climb.Tree))
        );

    /// <summary>Runs tasks side by side, each on a fork that it may change freely.</summary>
    public T[] OnForks<T>(int count, Func<ClvTree, int, T> work)
    {
        _ = LogLikelihood;
        var results = new T[count];
        context.For(
            count,
            (task, worker) => results[task] = work(forks[worker].Fork(tree), task),
            mostWorkers: forks.Length
        );
        return results;
    }

    private void Try(int count, ClimbLimits limits, Func<HillClimb, int, int> work)
    {
        Proposal[] proposals = Propose(count, limits, _ => _ => true, work);
        Climb(Merge(proposals.Where(proposal => proposal.Gain > 0)), ClimbLimits.Normal);
    }

    /// <summary>
    /// Does some work on the active edges of each patch, and gives the edges that are left unsettled.
    /// </summary>
    private bool[] InPatches(bool[] active, ClimbLimits limits, Action<HillClimb, bool[]> work)
    {
        int size = isDivided
            ? Math.Clamp(active.AsSpan().Count(true) / Patches, SmallestPatch, LargestPatch)
            : int.MaxValue;
        var (tops, patchOf) = TreePartition.Patches(topology, active, size);
        if (tops.Length == 1)
        {
            var climb = new HillClimb(tree, limits, margins, _ => true);
            work(climb, active);
            logLikelihood = null;
            return climb.Unsettled;
        }
        return Merge(
            Propose(
                tops.Length,
                limits,
                patch => edge => patchOf[edge] == patch,
                (climb, patch) =>
                {
                    work(climb, [.. active.Select((isActive, edge) => isActive && patchOf[edge] == patch)]);
                    return tops[patch];
                }
            )
        );
    }

    /// <summary>Runs tasks on forks. <paramref name="work"/> gives an inner node near where it ended.</summary>
    private Proposal[] Propose(
        int count,
        ClimbLimits limits,
        Func<int, Predicate<int>> ownOf,
        Func<HillClimb, int, int> work
    )
    {
        double before = LogLikelihood;
        return OnForks(count, (fork, task) =>
        {
            var climb = new HillClimb(fork, limits, [.. margins], ownOf(task));
            double gain = fork.LogLikelihood(work(climb, task)) - before;
            return new Proposal(gain, fork.Topology, fork.Lengths, climb.Margins, fork.Rearranged, climb.Unsettled);
        });
    }

    /// <summary>
    /// Proposals that gain one by one can lose together. The better half is then tried, down to the best alone.
    /// </summary>
    private bool[] Merge(IEnumerable<Proposal> found)
    {
        Proposal[] proposals = [.. found.OrderByDescending(proposal => proposal.Gain)];
        double least = LogLikelihood + (proposals.Length == 0 ? 0 : proposals[0].Gain) - tree.Layout.LeastGain;
        Topology start = topology.Clone();
        double[] startLengths = [.. tree.Lengths];
        for (int count = proposals.Length; ; count /= 2)
        {
            var merged = new MergedProposals(start, startLengths, margins);
            Array.ForEach(proposals[..count], merged.Add);
            tree.Adopt(merged.Topology, merged.Lengths);
            logLikelihood = null;
            if (count > 1 && LogLikelihood < least)
                continue;
            margins = merged.Margins;
            foreach (Proposal dropped in proposals.AsSpan(count))
            {
                for (int edge = 0; edge < margins.Length; edge++)
                    merged.Unsettled[edge] |= dropped.Rearranged[edge];
            }
            return merged.Unsettled;
        }
    }
}
