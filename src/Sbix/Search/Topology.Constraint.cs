namespace Sbix.Search;

// The part that keeps a tree within a constraint. Every search asks it before a move, and a swap that it forbids
// throws.
internal sealed partial class Topology
{
    private RequiredSplits? required;

    /// <summary>For each node, the key of the taxa below it.</summary>
    private ulong[] keys = [];
    private bool areKeysStale;

    private ulong[] Keys
    {
        get
        {
            if (areKeysStale)
                (keys, areKeysStale) = (CladeHashes(Preorder(), leaf => keys[leaf]), false);
            return keys;
        }
    }

    /// <summary>From now on the tree keeps these splits, which it must have.</summary>
    public void Constrain(RequiredSplits splits, Func<int, ulong> keyOfLeaf) =>
        (required, keys, areKeysStale) = (splits, CladeHashes(Preorder(), keyOfLeaf), false);

    /// <summary>
    /// The same for a part of a tree, whose tips are <paramref name="nodes"/> of the <paramref name="whole"/>.
    /// </summary>
    public void ConstrainLike(Topology whole, int[] nodes)
    {
        if (whole.required is { } splits)
            Constrain(splits, tip => whole.Keys[nodes[tip]]);
    }

    public bool MaySwap(int edge) =>
        required?.Forbids(Keys[Left(edge)], Keys[Right(edge)], Keys[Sibling(edge)]) != true;

    /// <summary>
    /// Whether a subtree that has got as far as the inner node <paramref name="ahead"/> may move past it.
    /// </summary>
    public bool MayCross(Subtree moving, Subtree ahead)
    {
        if (required is null)
            return true;
        var (first, second) = Divide(ahead);
        return !required.Forbids(KeyOf(first), KeyOf(second), KeyOf(moving));
    }

    /// <summary>Whether <see cref="Regraft"/> may make this move.</summary>
    public bool MayRegraft(int node, int edge)
    {
        if (required is null || Keys[node] == 0)
            return true;
        List<int> path = [.. Ancestors(Parent(node)), Anchor];
        HashSet<int> above = [.. path];
        int[] descent = [.. Ancestors(edge).TakeWhile(other => !above.Contains(other)).Reverse()];
        int turn = path.IndexOf(descent.Length > 0 ? Parent(descent[0]) : Parent(edge));
        path = [.. path[..(turn + 1)], .. descent];
        var moving = new Subtree(node, Parent(node));
        return Enumerable
            .Range(1, Math.Max(0, path.Count - 2))
            .All(step => MayCross(moving, new Subtree(path[step], path[step - 1])));
    }

    /// <summary>A node and those above it, up to the top.</summary>
    public IEnumerable<int> Ancestors(int node)
    {
        for (; node != Anchor; node = Parent(node))
            yield return node;
    }

    private ulong KeyOf(Subtree subtree) =>
        Edge(subtree.Node, subtree.From) == subtree.Node ? Keys[subtree.Node] : required!.All ^ Keys[subtree.From];

    private void CopyConstraintFrom(Topology other) =>
        (required, keys, areKeysStale) = (
            other.required,
            other.required is null ? [] : [.. other.keys],
            other.areKeysStale
        );

    /// <summary>To be called with a node whose children have changed.</summary>
    private void UpdateKeys(int node, bool alsoAbove)
    {
        if (required is null)
            return;
        foreach (int changed in Ancestors(node).Take(alsoAbove ? int.MaxValue : 1))
            Keys[changed] = Keys[Left(changed)] ^ Keys[Right(changed)];
    }
}
