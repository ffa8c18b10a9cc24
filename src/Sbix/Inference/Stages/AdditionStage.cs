using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Quartets;

namespace Sbix.Inference.Stages;

/// <summary>
/// Inserts the taxa that the run's tree lacks. They first find their places among the old ones as those stand. The old
/// tree may have come from a stronger stage than swaps between leaves, so those touch its own splits only beside a new
/// taxon.
/// </summary>
/// <param name="Placement">How a new taxon finds its edge.</param>
/// <param name="RepairsRounds">Whether swaps that leave the old taxa as they are follow each round.</param>
/// <param name="RepairsOldEdges">Whether swaps then follow on the old edges beside the new taxa.</param>
/// <param name="FreesOldEdges">Whether a later stage may move those edges.</param>
/// <param name="FreesAllEdges">
/// Whether it may move any edge, since many new taxa also tell of edges far from them.
/// </param>
internal sealed record AdditionStage(
    Placement Placement,
    bool RepairsRounds,
    bool RepairsOldEdges,
    bool FreesOldEdges,
    bool FreesAllEdges
) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        Topology topology = run.Topology;
        bool[] isOld = [.. Enumerable.Range(0, run.TaxonCount).Select(topology.Contains)];
        int[] added = Array.FindAll(new SeededRandom(run.Seed).Permutation(run.TaxonCount), taxon => !isOld[taxon]);
        EdgeCoster coster = run.Coster(screens: true);
        void Repair(int[] taxa, Predicate<int> maySwap) =>
            new GreedySearch(new RestrictedCoster(coster, maySwap), run.Seed, run.Context).RepairAround(
                Array.ConvertAll(taxa, topology.Parent)
            );
        void RepairRound(int[] round) => Repair(round, edge => HasNewSide(topology, edge, isOld));
        TaxonInsertion.Grow(topology, added, run.Placer(Placement), RepairsRounds ? RepairRound : null, run.Context);

        bool[] isNear = NodesNear(topology, FreesOldEdges ? added : []);
        run.MayMove = node => FreesAllEdges || isNear[node];
        if (RepairsOldEdges)
            Repair(added, run.MayMove);
        return new StageReport("addition");
    }

    /// <summary>
    /// Whether one of an edge's four subtrees has only new taxa, so that no swap there changes how old taxa relate.
    /// </summary>
    private static bool HasNewSide(Topology topology, int edge, bool[] isOld)
    {
        var pending = new Stack<Subtree>();
        for (int side = 0; side < 4; side++)
        {
            pending.Clear();
            pending.Push(topology.Side(edge, side));
            while (pending.TryPeek(out Subtree next) && !(topology.IsLeaf(next.Node) && isOld[next.Node]))
            {
                if (topology.IsLeaf(pending.Pop().Node))
                    continue;
                var (first, second) = topology.Divide(next);
                pending.Push(first);
                pending.Push(second);
            }
            if (pending.Count == 0)
                return true;
        }
        return false;
    }

    /// <summary>The given taxa, the nodes that they hang from, and those nodes' neighbours.</summary>
    private static bool[] NodesNear(Topology topology, int[] taxa)
    {
        var isNear = new bool[topology.Capacity];
        foreach (int taxon in taxa)
        {
            int joint = topology.Parent(taxon);
            isNear[joint] = true;
            for (int slot = 0; slot < 3; slot++)
                isNear[topology.Neighbour(joint, slot)] = true;
        }
        return isNear;
    }

    /// <summary>Shows a tie on every edge that may not be swapped.</summary>
    private sealed class RestrictedCoster(EdgeCoster inner, Predicate<int> maySwap) : EdgeCoster(inner.Topology)
    {
        public override bool AllowsConcurrentEdges => inner.AllowsConcurrentEdges;

        public override EdgeCosts Cost(int edge, int worker) => maySwap(edge) ? inner.Cost(edge, worker) : default;
    }
}
