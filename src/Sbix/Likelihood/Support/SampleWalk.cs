using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood.Support;

/// <summary>The log-likelihoods of the tree that is to be labelled.</summary>
internal sealed record ReferenceTree(double LogLikelihood, double[] BySite);

/// <summary>
/// The end of a climb, with how far the better NNI of each edge was behind, and the edges where that was little.
/// </summary>
internal sealed record LocalOptimum(VisitedTree Tree, double[] Margins, int[] DoubtfulEdges);

/// <summary>
/// One task of a <see cref="TreeSampler"/>: a walk on a fork of the tree, which offers the replicates each tree that it
/// fits, unless that is more than <paramref name="leastGain"/> below the reference.
/// </summary>
internal sealed class SampleWalk(
    ClvTree tree,
    ReplicateWinners winners,
    ReferenceTree reference,
    double leastGain,
    double scale
)
{
    /// <summary>The random NNIs for each doubtful edge.</summary>
    private const double Strength = 0.8;

    /// <summary>In log units: no replicate prefers an NNI that is further behind, and hardly one such an SPR.</summary>
    private const double Doubtful = 40;
    private const double SprLoss = 15;

    /// <summary>
    /// In log units: an NNI that is less far behind gets all five lengths, at the reference and at a winner.
    /// </summary>
    private const double RefinedAtReference = 15;
    private const double RefinedAtWinner = 3;

    private readonly Topology topology = tree.Topology;
    private readonly double[] bySite = new double[tree.Layout.Weights.Length];

    public LocalOptimum FromReference()
    {
        OfferAsItIs();
        return Climb(
            [.. Enumerable.Range(0, topology.Capacity).Select(IsInner)],
            new double[topology.Capacity],
            RefinedAtReference * scale
        );
    }

    public LocalOptimum FromPerturbed(LocalOptimum start, SeededRandom random)
    {
        tree.Adopt(start.Tree.Topology, start.Tree.Lengths);
        int[] doubtful = start.DoubtfulEdges;
        var active = new bool[topology.Capacity];
        Array.ForEach(doubtful, edge => active[edge] = true);
        for (int swap = 0; swap < Strength * doubtful.Length; swap++)
            Perturbation.SwapAtRandom(tree, doubtful[random.Next(doubtful.Length)], random, active);
        return Climb(active, [.. start.Margins], refined: 0);
    }

    /// <summary>
    /// Visits the NNIs of a tree, but for the edges that were clear in the <paramref name="first"/> optimum.
    /// </summary>
    public void VisitNnis(VisitedTree start, LocalOptimum first)
    {
        tree.Adopt(start.Topology, start.Lengths);
        var nni = new NniFitter(tree);
        HashSet<ulong> clear =
        [
            .. first.Tree.Clades.Except(first.DoubtfulEdges.Select(edge => first.Tree.Clades[edge])),
        ];
        foreach (
            int edge in topology
                .Preorder()
                .Where(edge => IsInner(edge) && topology.MaySwap(edge) && !clear.Contains(start.Clades[edge]))
        )
        {
            foreach (Pairing pairing in (ReadOnlySpan<Pairing>)[Pairing.AWithC, Pairing.AWithD])
            {
                NniFit fit = nni.FitMiddle(edge, pairing);
                bool isNear = fit.LogLikelihood - reference.LogLikelihood > start.Gain - (RefinedAtWinner * scale);
                Offer(edge, isNear ? nni.FitAll(edge, fit) : fit);
            }
        }
    }

    /// <summary>Visits the best other place of each subtree of the optimum that the walk has just reached.</summary>
    public void VisitSprs(LocalOptimum optimum)
    {
        var spr = new SprSearch(tree, (ClimbLimits.Try with { Clear = SprLoss, MostFitted = 1 }).Scaled(scale));
        foreach (int node in topology.Preorder().Where(node => !topology.IsLeaf(node)))
        {
            for (int slot = 0; slot < 3; slot++)
            {
                if (
                    spr.TryMove(
                        new Subtree(topology.Neighbour(node, slot), node),
                        optimum.Margins,
                        SprLoss * scale
                    ).Length == 0
                )
                    continue;
                OfferAsItIs();
                tree.Adopt(optimum.Tree.Topology, optimum.Tree.Lengths);
            }
        }
    }

    public ReplicateWinners Finish()
    {
        winners.Flush();
        return winners;
    }

    private bool IsInner(int edge) => topology.IsInnerEdge(edge);

    private LocalOptimum Climb(bool[] active, double[] margins, double refined)
    {
        var climb = new HillClimb(tree, ClimbLimits.Try with { Doubtful = refined }, margins, _ => true)
        {
            Listener = Offer,
        };
        climb.FitLengths(climb.SwapUntilQuiet(active));
        int[] doubtful = Array.FindAll(topology.Preorder(), edge => IsInner(edge) && margins[edge] < Doubtful * scale);
        return new LocalOptimum(OfferAsItIs(), margins, doubtful);
    }

    private VisitedTree OfferAsItIs()
    {
        var visited = new VisitedTree(
            topology.Clone(),
            [.. tree.Lengths],
            tree.LogLikelihood(bySite) - reference.LogLikelihood
        );
        winners.Offer(visited, bySite);
        return visited;
    }

    private void Offer(int edge, NniFit fit)
    {
        double gain = fit.LogLikelihood - reference.LogLikelihood;
        if (fit.Pairing == Pairing.Current || gain < leastGain)
            return;
        tree.Kernel.LogLikelihood(fit.Middle, bySite);
        double[] lengths = [.. tree.Lengths];
        lengths[edge] = fit.Middle;
        for (int side = 0; side < 4; side++)
        {
            Subtree arm = topology.Side(edge, side);
            lengths[topology.Edge(arm.Node, arm.From)] = fit.Arms[side];
        }
        Topology rival = topology.Clone();
        rival.Swap(edge, fit.Pairing);
        winners.Offer(new VisitedTree(rival, lengths, gain), bySite);
    }
}
