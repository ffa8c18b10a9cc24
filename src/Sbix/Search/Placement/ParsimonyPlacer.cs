using System.Runtime.Intrinsics;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Search.Placement;

/// <summary>
/// Places sequences of any divergence, and moves whole clades across the tree, by the exact number of changes that they
/// add. The moves mend what swaps cannot reach: a clade that noisy distances have put far from its home.
/// </summary>
internal sealed unsafe class ParsimonyPlacer(PackedAlignment packed, Topology topology, RunContext context) : IPlacer
{
    /// <summary>
    /// Moves that get in each other's way take several passes; those that are left after this many gain little.
    /// </summary>
    private const int Passes = 6;

    private readonly FitchSets sets = new(packed, topology, context);
    private readonly FitchWalk?[] walks = new FitchWalk?[context.Threads];

    public int[] FindEdges(ReadOnlyMemory<int> taxa)
    {
        sets.Refresh();
        Landmarks landmarks = ChooseLandmarks();
        var edges = new int[taxa.Length];
        context.ForRanges(taxa.Length, 16, (start, end, worker) =>
        {
            for (int i = start; i < end; i++)
                edges[i] = Walk(worker).Place(taxa.Span[i], landmarks);
        });
        return edges;
    }

    /// <summary>
    /// Looks for a better edge for every node, anywhere in the tree, and then again and again near the moves.
    /// </summary>
    public void Regraft()
    {
        Predicate<int> isActive = _ => true;
        for (int pass = 0; pass < Passes; pass++)
        {
            sets.Refresh();
            int[] nodes = Array.FindAll(sets.Preorder, node => node != topology.Top && isActive(node));
            Landmarks? landmarks = pass == 0 ? ChooseLandmarks() : null;
            var spans = new CladeSpans(topology, sets.Preorder);
            var moves = new Regraft[nodes.Length];
            context.ForRanges(
                nodes.Length,
                64,
                (start, end, worker) =>
                {
                    for (int i = start; i < end; i++)
                        moves[i] = Walk(worker).Move(nodes[i], landmarks, spans);
                },
                pass == 0 ? "regrafts by parsimony" : null
            );
            bool[] touched = Regrafts.Apply(topology, moves);
            if (!touched.AsSpan().Contains(true))
                return;
            isActive = node => touched[node] || touched[topology.Parent(node)] || touched[topology.Sibling(node)];
        }
    }

    private FitchWalk Walk(int worker) => walks[worker] ??= new FitchWalk(sets);

    private Landmarks ChooseLandmarks()
    {
        int partSize = 2 + (int)(Math.Sqrt(sets.Preorder.Length / 2) / 2);
        int[] edges = TreePartition.Cuts(topology, sets.Preorder, partSize);
        AlignedFloats merged = sets.Allocate(edges.Length);
        for (int i = 0; i < edges.Length; i++)
            sets.Merge(
                sets.Below(edges[i]),
                sets.Above(edges[i]),
                (Vector256<ulong>*)merged.Pointer + (i * sets.Length)
            );
        int[] order = sets.Preorder;
        int[] changes =
        [
            .. order
                .Where((_, place) => place % (1 + (order.Length / 1000)) == 0)
                .Select(edge => sets.Changes(sets.Below(edge), sets.Above(edge)))
                .Order(),
        ];
        return new Landmarks(edges, merged, changes[changes.Length / 2]);
    }
}
