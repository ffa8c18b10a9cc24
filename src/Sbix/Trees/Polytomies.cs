namespace Sbix.Trees;

/// <summary>Turns edges that say nothing into polytomies.</summary>
internal static class Polytomies
{
    /// <summary>
    /// Dissolves the edge above each inner node that <paramref name="dissolves"/>. Its length goes to the edges below.
    /// </summary>
    public static Tree Collapse(Tree tree, Predicate<int> dissolves)
    {
        var builder = new TreeBuilder();
        var (copies, carried) = (new int[tree.NodeCount], new double[tree.NodeCount]);
        builder.Add(TreeBuilder.NoParent);
        for (int node = 1; node < tree.NodeCount; node++)
        {
            int parent = tree.Parent(node);
            double length = carried[parent] + (tree.Length(node) ?? 0);
            (copies[node], carried[node]) =
                !tree.IsLeaf(node) && dissolves(node)
                    ? (copies[parent], length)
                    : (builder.Add(copies[parent], tree.Name(node), length, tree.SupportOf(node)), 0);
        }
        return builder.Build();
    }
}
