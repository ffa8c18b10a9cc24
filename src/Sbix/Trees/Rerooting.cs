namespace Sbix.Trees;

/// <summary>
/// Moves and removes roots. Lengths and support stay on their edges, and names on their nodes; the root keeps all that
/// it had.
/// </summary>
internal static class Rerooting
{
    /// <summary>
    /// The tree without nodes of degree two, a two-way root included. Edges that merge add their lengths and keep
    /// the first support. A tree of two leaves keeps its root.
    /// </summary>
    public static Tree Unrooted(Tree tree)
    {
        tree = WithoutUnaryNodes(tree);
        if (DissolvedChild(tree) is not { } dissolved)
            return tree;

        int first = 1,
            second = tree.SubtreeEnd(1),
            kept = first + second - dissolved;
        var builder = new TreeBuilder();
        var copies = new int[tree.NodeCount];
        builder.AddCopy(TreeBuilder.NoParent, tree, 0);
        for (int node = 1; node < tree.NodeCount; node++)
        {
            if (node != dissolved)
                copies[node] = builder.AddCopy(copies[tree.Parent(node)], tree, node);
        }
        builder.SetLength(copies[kept], Sum(tree.Length(first), tree.Length(second)));
        if (!tree.IsLeaf(kept))
            builder.SetSupport(copies[kept], tree.SupportOf(first) ?? tree.SupportOf(second));
        return builder.Build();
    }

    /// <summary>
    /// Has <paramref name="root"/> root the <see cref="Unrooted"/> tree. Meanwhile the top node bears the name of the
    /// child whose place it took, so that the child gets its name back.
    /// </summary>
    public static Tree Moved(Tree tree, Func<Tree, Tree> root)
    {
        tree = WithoutUnaryNodes(tree);
        string? childName = DissolvedChild(tree) is { } dissolved ? tree.Name(dissolved) : null;
        return root(Unrooted(tree).WithRootName(childName)).WithRootName(tree.Name(0));
    }

    /// <summary>
    /// Roots an <see cref="Unrooted"/> tree on the edge above <paramref name="node"/>, at <paramref name="share"/> of
    /// its length from that node, which becomes the root's first child.
    /// </summary>
    public static Tree OnEdge(Tree tree, int node, double share)
    {
        var builder = new TreeBuilder();
        int root = builder.AddCopy(TreeBuilder.NoParent, tree, 0);
        if (tree.LeafCount == 2)
        {
            double? length = Sum(tree.Length(1), tree.Length(2));
            builder.Add(root, tree.Name(node), length * share);
            builder.Add(root, tree.Name(3 - node), length - (length * share));
            return builder.Build();
        }

        var copies = new int[tree.NodeCount];
        CopySubtree(node, root);
        builder.SetLength(copies[node], tree.Length(node) * share);

        // Each ancestor turns into a child of the node that was below it, and takes over the edge between them.
        int above = root;
        for (int below = node; below > 0; below = tree.Parent(below))
        {
            double? length = below == node ? tree.Length(node) - (tree.Length(node) * share) : tree.Length(below);
            above = builder.Add(above, tree.Name(tree.Parent(below)), length, tree.SupportOf(below));
            foreach (int sibling in tree.Children(tree.Parent(below)))
            {
                if (sibling != below)
                    CopySubtree(sibling, above);
            }
        }
        return builder.Build();

        void CopySubtree(int top, int parent)
        {
            for (int next = top; next < tree.SubtreeEnd(top); next++)
                copies[next] = builder.AddCopy(next == top ? parent : copies[tree.Parent(next)], tree, next);
        }
    }

    /// <summary>The child that merges with a two-way root when that is removed; null for any other root.</summary>
    private static int? DissolvedChild(Tree tree) =>
        tree.LeafCount < 3 || tree.SubtreeEnd(tree.SubtreeEnd(1)) != tree.NodeCount ? null
        : tree.IsLeaf(1) ? tree.SubtreeEnd(1)
        : 1;

    private static Tree WithoutUnaryNodes(Tree tree)
    {
        var builder = new TreeBuilder();
        var copies = new int[tree.NodeCount];
        for (int node = 0; node < tree.NodeCount; node++)
        {
            int parent = node == 0 ? TreeBuilder.NoParent : copies[tree.Parent(node)];
            var (name, length, support) = (tree.Name(node), tree.Length(node), tree.SupportOf(node));
            while (!tree.IsLeaf(node) && tree.SubtreeEnd(node + 1) == tree.SubtreeEnd(node))
            {
                node++;
                name = tree.IsLeaf(node) ? tree.Name(node) : name ?? tree.Name(node);
                support = tree.IsLeaf(node) ? null : support ?? tree.SupportOf(node);
                length = Sum(length, tree.Length(node));
            }
            copies[node] = builder.Add(parent, name, length, support);
        }
        return builder.Count == tree.NodeCount ? tree : builder.Build();
    }

    /// <summary>Of two lengths, either of which may be absent.</summary>
    public static double? Sum(double? first, double? second) => first + second ?? first ?? second;
}
