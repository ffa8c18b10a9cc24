using Sbix.Trees;

namespace Sbix.Search;

/// <summary>Between the search's <see cref="Topology"/> and the general <see cref="Tree"/>.</summary>
internal static class TopologyConversion
{
    /// <summary>The tree as written from the anchor's neighbour; two taxa hang from the middle of their edge.</summary>
    public static Tree ToTree(
        Topology topology,
        IReadOnlyList<string> names,
        double[] lengths,
        Func<int, EdgeSupport?>? supportOfEdge = null
    )
    {
        var builder = new TreeBuilder();
        var added = new int[topology.Capacity];
        int top = topology.Top;
        added[top] = builder.Add(TreeBuilder.NoParent);
        builder.Add(
            added[top],
            names[topology.Anchor],
            topology.IsLeaf(top) ? lengths[top] / 2 : lengths[top],
            supportOfEdge?.Invoke(top)
        );
        if (topology.IsLeaf(top))
            builder.Add(added[top], names[top], lengths[top] / 2);
        foreach (int node in topology.Preorder().AsSpan(1))
        {
            int parent = added[topology.Parent(node)];
            added[node] = builder.Add(
                parent,
                topology.IsLeaf(node) ? names[node] : null,
                lengths[node],
                supportOfEdge?.Invoke(node)
            );
        }
        return builder.Build();
    }

    /// <summary>
    /// The unrooted binary form of <paramref name="tree"/>. Polytomies are resolved into balanced subtrees.
    /// A leaf whose taxon is negative is left out; at least two must remain.
    /// </summary>
    public static Topology FromTree(Tree tree, int taxonCount, Func<int, int> taxonOfLeaf)
    {
        var links = new List<(int, int)>();
        var standsAs = new int[tree.NodeCount];
        var open = new Queue<int>();
        int nextInner = taxonCount;
        for (int node = tree.NodeCount - 1; node >= 0; node--)
        {
            if (tree.IsLeaf(node))
            {
                standsAs[node] = taxonOfLeaf(node);
                continue;
            }
            for (int child = node + 1; child < tree.SubtreeEnd(node); child = tree.SubtreeEnd(child))
            {
                if (standsAs[child] >= 0)
                    open.Enqueue(standsAs[child]);
            }
            while (open.Count > 1)
            {
                links.Add((open.Dequeue(), open.Dequeue()));
                open.Enqueue(nextInner++);
            }
            standsAs[node] = open.TryDequeue(out int only) ? only : -1;
        }
        return FromJoins(taxonCount, links);
    }

    /// <summary>
    /// The tree that a clustering describes: join i makes node N + i from two earlier nodes, and the last join
    /// is a plain edge. Nodes keep their numbers, and the lowest taxon becomes the anchor.
    /// </summary>
    public static Topology FromJoins(int taxonCount, IReadOnlyList<(int First, int Second)> joins)
    {
        var above = new int[2 * taxonCount];
        int anchor = taxonCount;
        for (int i = 0; i < joins.Count; i++)
        {
            var (first, second) = joins[i];
            (above[first], above[second]) = i == joins.Count - 1 ? (second, first) : (taxonCount + i, taxonCount + i);
            anchor = Math.Min(anchor, Math.Min(first, second));
        }

        var topology = new Topology(taxonCount, anchor, above[anchor]);
        var pending = new Stack<Subtree>([new Subtree(above[anchor], anchor)]);
        while (pending.TryPop(out Subtree subtree))
        {
            int node = subtree.Node;
            if (node < taxonCount)
                continue;
            var (first, second) = joins[node - taxonCount];
            first = first == subtree.From ? above[node] : first;
            second = second == subtree.From ? above[node] : second;
            topology.SetChildren(node, first, second);
            pending.Push(new Subtree(first, node));
            pending.Push(new Subtree(second, node));
        }
        return topology;
    }
}
