namespace Sbix.Trees;

/// <summary>
/// An immutable tree with any number of children per node. Nodes are numbered in preorder: the root is 0,
/// a parent comes before its children, and a subtree is a run of consecutive numbers. A length and a support
/// belong to the edge above their node, and a name to the node itself.
/// </summary>
public sealed class Tree
{
    private readonly int[] parents;
    private readonly int[] subtreeEnds;
    private readonly string?[] names;
    private readonly EdgeSupport?[]? supports;
    private readonly double[] lengths;

    /// <summary>Takes over arrays that are already in preorder. NaN stands for an absent length.</summary>
    internal Tree(int[] parents, string?[] names, double[] lengths, EdgeSupport?[]? supports = null)
    {
        this.parents = parents;
        this.names = names;
        this.supports = supports;
        this.lengths = lengths;
        subtreeEnds = new int[parents.Length];
        for (int node = parents.Length - 1; node >= 0; node--)
        {
            if (subtreeEnds[node] == 0)
            {
                subtreeEnds[node] = node + 1;
                LeafCount++;
            }
            if (node > 0 && subtreeEnds[parents[node]] == 0)
                subtreeEnds[parents[node]] = subtreeEnds[node];
        }
    }

    /// <summary>The number of nodes, leaves included.</summary>
    public int NodeCount => parents.Length;

    /// <summary>The number of leaves.</summary>
    public int LeafCount { get; }

    /// <summary>
    /// How much the tree counts among others, as its file says: in support values and in a consensus. It is 1 by
    /// default.
    /// </summary>
    public double Weight { get; private set; } = 1;

    /// <summary>The weight in a form whose sums are exact, whatever their order.</summary>
    internal decimal ExactWeight => decimal.Round((decimal)Weight, 15);

    /// <summary>What messages call this tree: usually its file.</summary>
    internal string Source { get; private set; } = "the tree";

    /// <summary>The parent of <paramref name="node"/>, or -1 for the root.</summary>
    public int Parent(int node) => parents[node];

    /// <summary>The children of <paramref name="node"/>, in written order.</summary>
    public IEnumerable<int> Children(int node)
    {
        for (int child = node + 1; child < subtreeEnds[node]; child = subtreeEnds[child])
            yield return child;
    }

    /// <summary>Whether <paramref name="node"/> has no children.</summary>
    public bool IsLeaf(int node) => subtreeEnds[node] == node + 1;

    /// <summary>A leaf's taxon name or a clade's name, if it has one.</summary>
    public string? Name(int node) => names[node];

    /// <summary>
    /// The support of the edge above <paramref name="node"/>, if it has one. Of several numbers, it is the last.
    /// </summary>
    public double? Support(int node) => supports?[node] is { Value: not double.NaN } support ? support.Value : null;

    /// <summary>What Newick writes at the node: its name, or else the support of its edge.</summary>
    public string? Label(int node) =>
        (names[node], supports?[node]) switch
        {
            ({ } name, { FollowsName: true } support) => $"{name}/{support.Text}",
            var (name, support) => name ?? support?.Text,
        };

    /// <summary>The length of the edge above <paramref name="node"/>, if it has one.</summary>
    public double? Length(int node) => double.IsNaN(lengths[node]) ? null : lengths[node];

    /// <summary>One past the last node in the subtree of <paramref name="node"/>.</summary>
    internal int SubtreeEnd(int node) => subtreeEnds[node];

    /// <summary>A node and all below it, in preorder.</summary>
    internal IEnumerable<int> Subtree(int node) => Enumerable.Range(node, subtreeEnds[node] - node);

    /// <summary>The leaf nodes, in written order.</summary>
    internal IEnumerable<int> Leaves() => Enumerable.Range(0, NodeCount).Where(IsLeaf);

    /// <summary>The taxon names, in written order.</summary>
    public string[] LeafNames() => [.. Leaves().Select(leaf => names[leaf] ?? "")];

    internal EdgeSupport? SupportOf(int node) => supports?[node];

    /// <summary>The same tree with each length changed; an absent one is passed as NaN.</summary>
    public Tree WithLengths(Converter<double, double> change) =>
        new(parents, names, Array.ConvertAll(lengths, change), supports) { Source = Source, Weight = Weight };

    /// <summary>The same tree with new support on its inner edges.</summary>
    internal Tree WithSupport(Func<int, EdgeSupport?> supportOf)
    {
        var found = new EdgeSupport?[NodeCount];
        for (int node = 0; node < NodeCount; node++)
            found[node] = node == 0 || IsLeaf(node) ? SupportOf(node) : supportOf(node);
        return new Tree(parents, names, lengths, found) { Source = Source };
    }

    /// <summary>The same tree without the names of its clades, which in Newick would hide their support.</summary>
    internal Tree WithoutCladeNames() =>
        new(parents, [.. names.Select((name, node) => node == 0 || IsLeaf(node) ? name : null)], lengths, supports)
        {
            Source = Source,
        };

    internal Tree WithRootName(string? name) =>
        name == names[0]
            ? this
            : new(parents, [name, .. names.AsSpan(1)], lengths, supports) { Source = Source, Weight = Weight };

    internal Tree WithWeight(double weight)
    {
        Tree copy = From(Source);
        copy.Weight = weight;
        return copy;
    }

    /// <summary>The same tree, under another name in messages.</summary>
    internal Tree From(string source)
    {
        var copy = (Tree)MemberwiseClone();
        copy.Source = source;
        return copy;
    }

    /// <summary>For each node, the exclusive or of the keys of the leaves below it.</summary>
    internal ulong[] CladeHashes(Func<int, ulong> keyOfLeaf)
    {
        var hashes = new ulong[NodeCount];
        for (int node = NodeCount - 1; node > 0; node--)
        {
            if (IsLeaf(node))
                hashes[node] = keyOfLeaf(node);
            hashes[Parent(node)] ^= hashes[node];
        }
        return hashes;
    }

    /// <summary>The lowest node that has all of some nodes in its subtree.</summary>
    internal int CommonAncestor(IReadOnlyCollection<int> nodes)
    {
        var (top, last) = (nodes.Min(), nodes.Max());
        while (subtreeEnds[top] <= last)
            top = parents[top];
        return top;
    }
}
