namespace Sbix.Trees;

/// <summary>
/// Collects nodes in any order and numbers them in preorder. Siblings keep the order in which they were added.
/// </summary>
internal sealed class TreeBuilder
{
    public const int NoParent = -1;

    private readonly List<int> parents = [];
    private readonly List<string?> names = [];
    private readonly List<EdgeSupport?> supports = [];
    private readonly List<double> lengths = [];

    public int Count => parents.Count;

    /// <summary>A builder that holds the nodes of <paramref name="tree"/>, under the same numbers.</summary>
    public static TreeBuilder CopyOf(Tree tree)
    {
        var builder = new TreeBuilder();
        for (int node = 0; node < tree.NodeCount; node++)
            builder.AddCopy(tree.Parent(node), tree, node);
        return builder;
    }

    public int Add(int parent, string? name = null, double? length = null, EdgeSupport? support = null)
    {
        parents.Add(parent);
        names.Add(name);
        supports.Add(support);
        lengths.Add(length ?? double.NaN);
        return parents.Count - 1;
    }

    /// <summary>Adds a node of another tree, with the edge above it.</summary>
    public int AddCopy(int parent, Tree tree, int node) =>
        Add(parent, tree.Name(node), tree.Length(node), tree.SupportOf(node));

    public void SetParent(int node, int parent) => parents[node] = parent;

    public void SetName(int node, string? name) => names[node] = name;

    public void SetSupport(int node, EdgeSupport? support) => supports[node] = support;

    public void SetLength(int node, double? length) => lengths[node] = length ?? double.NaN;

    /// <summary>The tree below the one node that has no parent.</summary>
    public Tree Build() => Build(out _);

    /// <summary>
    /// As <see cref="Build()"/>; <paramref name="numbers"/> maps each added node to its number in the tree.
    /// </summary>
    public Tree Build(out int[] numbers)
    {
        // Each list of children runs from last to first, so the stack hands back the first child first.
        var lastChild = new int[Count];
        var previousSibling = new int[Count];
        Array.Fill(lastChild, -1);
        var pending = new Stack<int>();
        for (int node = 0; node < Count; node++)
        {
            if (parents[node] == NoParent)
                pending.Push(node);
            else
                (previousSibling[node], lastChild[parents[node]]) = (lastChild[parents[node]], node);
        }

        numbers = new int[Count];
        var (treeParents, treeNames, treeLengths) = (new int[Count], new string?[Count], new double[Count]);
        EdgeSupport?[]? treeSupports = supports.Exists(support => support is not null) ? new EdgeSupport?[Count] : null;
        for (int number = 0; pending.TryPop(out int node); number++)
        {
            numbers[node] = number;
            treeParents[number] = number == 0 ? NoParent : numbers[parents[node]];
            treeNames[number] = names[node];
            treeSupports?[number] = supports[node];
            treeLengths[number] = lengths[node];
            for (int child = lastChild[node]; child >= 0; child = previousSibling[child])
                pending.Push(child);
        }
        return new Tree(treeParents, treeNames, treeLengths, treeSupports);
    }
}
