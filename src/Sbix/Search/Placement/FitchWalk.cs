using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Vectors;

namespace Sbix.Search.Placement;

/// <summary>
/// Edges spread over a tree, with their merged sets side by side; and the median of the changes that its clades add.
/// </summary>
internal sealed record Landmarks(int[] Edges, AlignedFloats Sets, int UsualChanges);

/// <summary>
/// Finds the edge on which a taxon or a clade adds the fewest changes, by best-first walks: from where it hangs now,
/// and from the landmarks that are most like it. One instance a thread.
/// </summary>
internal sealed unsafe class FitchWalk(FitchSets sets)
{
    /// <summary>The most nodes that a walk opens, from the clade's place and from the landmarks.</summary>
    private const int NearBudget = 60;
    private const int FarBudget = 300;

    /// <summary>
    /// A walk goes uphill by up to one change and this many standard deviations of its best count so far.
    /// </summary>
    private const double Slack = 2;

    private readonly Topology topology = sets.Topology;
    private readonly PriorityQueue<Step, int> frontier = new();
    private readonly AlignedFloats behindSets = sets.Allocate(2 * NearBudget);
    private readonly int[] seenIn = new int[sets.Topology.Capacity];
    private int[] landmarkChanges = [];
    private int walk;
    private Vector256<ulong>* clade;
    private (int Edge, int Changes) best;

    /// <summary>The best edge for a taxon that is not in the tree.</summary>
    public int Place(int taxon, Landmarks landmarks)
    {
        Begin(taxon);
        best = (topology.Top, int.MaxValue);
        FromLandmarks(landmarks, taxon, null);
        return best.Edge;
    }

    /// <summary>The best move for a node of the tree. Without landmarks, only edges near it are tried.</summary>
    public Regraft Move(int node, Landmarks? landmarks, CladeSpans spans)
    {
        Begin(node);
        int joint = topology.Parent(node),
            sibling = topology.Sibling(node);
        int now = sets.Changes(clade, sets.Below(sibling), sets.Above(joint));
        best = (sibling, now);
        if (now == 0)
            return default;

        // The stored sets that face away from the clade hold the clade itself, so near it they are made afresh.
        seenIn[joint] = seenIn[sibling] = seenIn[node] = walk;
        Push(new Subtree(sibling, joint), sets.Above(joint), now);
        Push(new Subtree(topology.Parent(joint), joint), sets.Below(sibling), now);
        Walk(NearBudget, now, (Vector256<ulong>*)behindSets.Pointer);

        // A clade that fits better than most is among its relatives, so if they are all misplaced, a larger one will
        // move.
        if (landmarks is not null && best.Changes >= landmarks.UsualChanges)
            FromLandmarks(landmarks, node, spans);
        return new Regraft(node, best.Edge, now - best.Changes);
    }

    private static int BoundFor(int fewest) => fewest + 1 + (int)(Slack * Math.Sqrt(fewest));

    private void Begin(int node)
    {
        clade = sets.Below(node);
        walk++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FromLandmarks(Landmarks landmarks, int node, CladeSpans? spans)
    {
        int[] edges = landmarks.Edges;
        if (landmarkChanges.Length < edges.Length)
            landmarkChanges = new int[2 * edges.Length];
        var set = (Vector256<ulong>*)landmarks.Sets.Pointer;
        const int Excluded = 1 << 30;
        int fewest = Excluded / 2;
        for (int i = 0; i < edges.Length; i++, set += sets.Length)
        {
            bool isExcluded = seenIn[edges[i]] == walk || spans?.Holds(node, edges[i]) == true;
            landmarkChanges[i] = isExcluded ? Excluded : sets.Changes(clade, set);
            fewest = Math.Min(fewest, landmarkChanges[i]);
        }

        int bound = BoundFor(fewest);
        for (int i = 0; i < edges.Length; i++)
        {
            if (landmarkChanges[i] > bound)
                continue;
            int edge = edges[i],
                parent = topology.Parent(edge);
            Note(edge, landmarkChanges[i]);
            Push(new Subtree(edge, parent), null, landmarkChanges[i]);
            Push(new Subtree(parent, edge), null, landmarkChanges[i]);
        }
        Walk(FarBudget, fewest, null);
    }

    /// <summary>
    /// With <paramref name="space"/>, the set behind each step is merged there; otherwise the stored one is used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(int budget, int fewest, Vector256<ulong>* space)
    {
        for (
            int bound = BoundFor(fewest);
            budget > 0 && frontier.TryDequeue(out Step step, out int level) && level <= bound;
            budget--
        )
        {
            var (toward, aside) = topology.Divide(step.Ahead);
            for (int side = 0; side < 2; side++, (toward, aside) = (aside, toward))
            {
                int edge = topology.Edge(toward.Node, toward.From);
                if (seenIn[edge] == walk)
                    continue;
                Vector256<ulong>* behind = space;
                if (space is null)
                {
                    behind = sets.Of(new Subtree(toward.From, toward.Node));
                }
                else
                {
                    sets.Merge((Vector256<ulong>*)step.Behind, sets.Of(aside), behind);
                    space += sets.Length;
                }
                int changes = sets.Changes(clade, behind, sets.Of(toward));
                Note(edge, changes);
                if (changes < fewest)
                    (fewest, bound) = (changes, BoundFor(changes));
                if (changes <= bound)
                    Push(toward, behind, changes);
            }
        }
        frontier.Clear();
    }

    private void Note(int edge, int changes)
    {
        seenIn[edge] = walk;
        if (changes < best.Changes)
            best = (edge, changes);
    }

    private void Push(Subtree ahead, Vector256<ulong>* behind, int changes)
    {
        if (!topology.IsLeaf(ahead.Node))
            frontier.Enqueue(new Step(ahead, (nint)behind), changes);
    }

    private readonly record struct Step(Subtree Ahead, nint Behind);
}
