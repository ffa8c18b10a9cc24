using Sbix.Inference.Planning;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Quartets;

namespace Sbix.Inference.Stages;

/// <summary>
/// Inserts the taxa that a tree lacks. They first find their places among the old ones as those stand. The old
/// tree may have come from a stronger stage than swaps between leaves, so those touch its own splits only beside a new
/// taxon.
/// </summary>
internal static class AdditionStage
{
    /// <summary>Gives the nodes at which a later stage may start a move.</summary>
    public static bool[] Run(FoundTree tree, Plan plan)
    {
        RunInput input = tree.Input;
        Topology topology = tree.Topology;
        bool[] isOld = [.. Enumerable.Range(0, input.TaxonCount).Select(topology.Contains)];
        int[] added = Array.FindAll(new SeededRandom(input.Seed).Permutation(input.TaxonCount), taxon => !isOld[taxon]);
        EdgeCoster coster = input.Coster(topology, tree.Distances.Source, screens: true);
        void Repair(int[] taxa, Predicate<int> maySwap) =>
            new GreedySearch(new RestrictedCoster(coster, maySwap), input.Seed, input.Context).RepairAround(
                Array.ConvertAll(taxa, topology.Parent)
            );
        void RepairRound(int[] round) => Repair(round, edge => HasNewSide(topology, edge, isOld));
        IPlacer placer = input.Placer(topology, tree.Distances.Source, plan.Placement);
        TaxonInsertion.Grow(topology, added, placer, plan.RepairsInsertions ? RepairRound : null, input.Context);

        if (input.Options.KeepTopology)
            return new bool[topology.Capacity];
        bool[] movable = plan.MovesOnlyNearNew
            ? NodesNear(topology, added)
            : [.. Enumerable.Repeat(true, topology.Capacity)];
        if (plan.Refinement == Refinement.None)
            Repair(added, edge => movable[edge]);
        return movable;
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
