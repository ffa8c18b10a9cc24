using Sbix.Trees;

namespace Sbix.Distances.Kinds;

/// <summary>The shapes of trees on overlapping sets of taxa.</summary>
internal sealed class GeneTreeSet(string source, string[] names, IReadOnlyList<GeneTree> trees) : Dataset(source, names)
{
    public IReadOnlyList<GeneTree> Trees => trees;
}

/// <summary>An unrooted tree without lengths or labels, with its nodes in preorder.</summary>
internal sealed class GeneTree
{
    private readonly int[] parents;

    /// <summary>
    /// For each node, 1 for the edge above it, or 0 if that only continues another through a node of degree two.
    /// </summary>
    private readonly byte[] steps;

    /// <summary>The taxa in rising order, and the node of each.</summary>
    private readonly int[] taxa;
    private readonly int[] leaves;

    public GeneTree(Tree tree, Func<string, int> taxonOf)
    {
        leaves = [.. tree.Leaves()];
        taxa = Array.ConvertAll(leaves, leaf => taxonOf(tree.Name(leaf) ?? ""));
        Array.Sort(taxa, leaves);

        (parents, steps) = (new int[tree.NodeCount], new byte[tree.NodeCount]);
        var children = new int[tree.NodeCount];
        for (int node = 1; node < parents.Length; node++)
            children[parents[node] = tree.Parent(node)]++;
        int root = Array.FindIndex(children, count => count != 1);
        for (int node = 1; node < parents.Length; node++)
        {
            bool continuesEdge = children[parents[node]] == 1 || (node == root + 1 && children[root] == 2);
            steps[node] = (byte)(continuesEdge ? 0 : 1);
        }
    }

    public int NodeCount => parents.Length;

    /// <summary>
    /// For each earlier taxon that the tree has with <paramref name="taxon"/>, adds the edges between them, and one
    /// tree.
    /// </summary>
    public void AddPaths(int taxon, Span<(long Edges, int Trees)> sums, Span<int> scratch)
    {
        int place = Array.BinarySearch(taxa, taxon);
        if (place <= 0)
            return;
        Span<int> edges = scratch[..NodeCount];
        edges.Fill(-1);
        edges[leaves[place]] = 0;
        for (int node = leaves[place]; node > 0; node = parents[node])
            edges[parents[node]] = edges[node] + steps[node];

        // The path to any node but an ancestor comes through that node's parent.
        for (int node = 1; node < edges.Length; node++)
        {
            if (edges[node] < 0)
                edges[node] = edges[parents[node]] + steps[node];
        }
        for (int i = 0; i < place; i++)
        {
            sums[taxa[i]].Edges += edges[leaves[i]];
            sums[taxa[i]].Trees++;
        }
    }
}
