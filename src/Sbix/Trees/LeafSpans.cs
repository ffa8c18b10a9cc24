namespace Sbix.Trees;

/// <summary>
/// Numbers a tree's leaves in written order, so that the leaves below any node are one run of positions.
/// </summary>
internal sealed class LeafSpans
{
    private readonly Tree tree;
    private readonly int[] leavesBefore;

    public LeafSpans(Tree tree)
    {
        this.tree = tree;
        leavesBefore = new int[tree.NodeCount + 1];
        for (int node = 0; node < tree.NodeCount; node++)
            leavesBefore[node + 1] = leavesBefore[node] + (tree.IsLeaf(node) ? 1 : 0);
    }

    /// <summary>The position of the first leaf below <paramref name="node"/>.</summary>
    public int Start(int node) => leavesBefore[node];

    /// <summary>One past the position of the last leaf below <paramref name="node"/>.</summary>
    public int End(int node) => leavesBefore[tree.SubtreeEnd(node)];

    public int Size(int node) => End(node) - Start(node);

    /// <summary>
    /// The number of leaves on the smaller side of the edge above <paramref name="node"/>; below 2, every tree has that
    /// split.
    /// </summary>
    public int SmallerSide(int node) => Math.Min(Size(node), tree.LeafCount - Size(node));

    /// <summary>For each node, its first child with the most leaves below it; -1 for a leaf.</summary>
    public int[] HeaviestChildren()
    {
        var heaviest = new int[tree.NodeCount];
        Array.Fill(heaviest, -1);
        for (int child = 1; child < tree.NodeCount; child++)
        {
            ref int best = ref heaviest[tree.Parent(child)];
            if (best < 0 || Size(child) > Size(best))
                best = child;
        }
        return heaviest;
    }
}
