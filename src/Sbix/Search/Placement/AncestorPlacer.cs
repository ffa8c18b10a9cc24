using System.Numerics;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Search.Placement;

/// <summary>
/// Places sequences, and moves clades, to where they differ least from the tree's reconstructed ancestors.
/// </summary>
internal sealed class AncestorPlacer(BitPlanes bits, Topology topology, RunContext context) : IPlacer
{
    private readonly MutationMap map = new(bits, topology, context);
    private readonly EdgeFinder?[] finders = new EdgeFinder?[context.Threads];

    public int[] FindEdges(ReadOnlyMemory<int> taxa)
    {
        var edges = new int[taxa.Length];
        Array.Fill(edges, topology.Top);
        if (topology.IsLeaf(topology.Top))
            return edges;
        map.Refresh();
        context.ForRanges(taxa.Length, 16, (start, end, worker) =>
        {
            for (int i = start; i < end; i++)
                edges[i] = Finder(worker).Find(taxa.Span[i]).Edge;
        });
        return edges;
    }

    /// <summary>
    /// Moves the nodes that <paramref name="mayMove"/> in passes, for as long as the tree's changes become fewer.
    /// </summary>
    public void RegraftWhileBetter(Predicate<int> mayMove)
    {
        long before = long.MaxValue;
        for (int pass = 1; CountChanges().Sum(changes => (long)changes) is var now && now < before; pass++)
        {
            before = now;
            if (!Regraft(Array.FindAll(map.Preorder, mayMove), FormattableString.Invariant($"regrafts, pass {pass}")))
                return;
        }
    }

    /// <summary>The number of changes on each edge.</summary>
    public int[] CountChanges()
    {
        map.Refresh();
        var changes = new int[topology.Capacity];
        foreach (int edge in map.Preorder)
            changes[edge] = map.On(edge).Length;
        return changes;
    }

    /// <summary>Looks for a better edge for each node, and tells whether any has one.</summary>
    private bool Regraft(int[] nodes, string stage)
    {
        var spans = new CladeSpans(topology, map.Preorder);
        var moves = new Regraft[nodes.Length];
        context.ForRanges(
            nodes.Length,
            16,
            (start, end, worker) =>
            {
                for (int i = start; i < end; i++)
                {
                    int node = nodes[i],
                        now = node == topology.Top || node == topology.Anchor ? 0 : DifferencesInPlace(node);
                    var (edge, differences) =
                        now == 0
                            ? (Topology.None, 0)
                            : Finder(worker).Find(node, now, other => spans.Holds(node, other));
                    moves[i] = new Regraft(node, edge, now - differences);
                }
            },
            stage
        );
        return Regrafts.Apply(topology, moves).AsSpan().Contains(true);
    }

    private EdgeFinder Finder(int worker) => finders[worker] ??= new EdgeFinder(map);

    /// <summary>The sites at which a node matches neither end of the edge that it would leave behind.</summary>
    private int DifferencesInPlace(int node)
    {
        AncestralSequences sequences = map.Sequences;
        int sibling = topology.Sibling(node),
            above = topology.Parent(topology.Parent(node)),
            differences = 0;
        ulong[] own = sequences[node],
            first = sequences[sibling],
            second = sequences[above];
        for (int word = 0; word < bits.Words; word++)
        {
            ulong firstStated = sequences.Stated(sibling, word),
                secondStated = sequences.Stated(above, word);
            ulong matched =
                (firstStated & ~bits.Unequal(own, first, word)) | (secondStated & ~bits.Unequal(own, second, word));
            differences += BitOperations.PopCount(own[word] & (firstStated | secondStated) & ~matched);
        }
        return differences;
    }
}
