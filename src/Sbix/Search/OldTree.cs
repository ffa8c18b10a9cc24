using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Search;

/// <summary>
/// Carries over from a given tree what the search's unrooted binary form cannot hold: a root, and polytomies.
/// </summary>
internal static class OldTree
{
    /// <summary>
    /// If the old tree had a root, roots the new one between the same two groups of old taxa, on the longest edge that
    /// is.
    /// </summary>
    public static Tree RootLike(Tree tree, Tree old, string source, RunContext context)
    {
        if (old.Children(0).ToArray() is not [int first, int second] || old.LeafCount == 2)
            return tree;
        var (oldClades, clades) = CladeHashes(old, tree);
        int[] between =
        [
            .. Enumerable
                .Range(1, tree.NodeCount - 1)
                .Where(node => clades[node] == oldClades[first] || clades[node] == oldClades[second]),
        ];
        if (between.Length > 0)
            return Rerooting.OnEdge(tree, between.MaxBy(tree.Length), 0.5);

        context.Warn(
            context.Advise(
                $"{source}: the repairs removed the split at the old root, so the root is on the nearest one; "
                    + "keep the topology to keep it",
                Remedy.KeepTopology
            )
        );
        int smaller = second - first <= old.NodeCount - second ? first : second;
        string[] outgroup = [.. old.Subtree(smaller).Where(old.IsLeaf).Select(leaf => old.Label(leaf)!)];
        return Rooting.AtOutgroup(tree, outgroup, source, RunContext.Silent);
    }

    /// <summary>Dissolves each edge that divides the old taxa in a way that the old tree did not.</summary>
    public static Tree CollapseLike(Tree tree, Tree old)
    {
        var (oldClades, clades) = CladeHashes(old, tree);
        HashSet<ulong> allowed = Sides(oldClades);
        return Polytomies.Collapse(tree, node => !allowed.Contains(clades[node]));
    }

    /// <summary>For each split of the old tree, the longest edge that divides its taxa in that way.</summary>
    public static HashSet<int> EdgesWithSplitsOf(Tree old, Tree tree)
    {
        var (oldClades, clades) = CladeHashes(old, tree);
        var spans = new LeafSpans(old);
        ulong SplitOf(ulong clade) => Math.Min(clade, clade ^ clades[0]);
        HashSet<ulong> splits =
        [
            .. Enumerable
                .Range(1, old.NodeCount - 1)
                .Where(node => spans.SmallerSide(node) >= 2)
                .Select(node => SplitOf(oldClades[node])),
        ];
        return
        [
            .. Enumerable
                .Range(1, tree.NodeCount - 1)
                .Where(node => splits.Contains(SplitOf(clades[node])))
                .GroupBy(node => SplitOf(clades[node]), (_, nodes) => nodes.MaxBy(tree.Length)),
        ];
    }

    /// <summary>The edges that <see cref="CollapseLike"/> will dissolve.</summary>
    public static bool[] EdgesNotIn(Tree old, Topology topology, IReadOnlyList<string> names)
    {
        Dictionary<string, ulong> keys = Keys(old);
        HashSet<ulong> allowed = Sides(CladeHashes(old, keys));
        ulong[] clades = topology.CladeHashes(topology.Preorder(), leaf => keys.GetValueOrDefault(names[leaf]));
        return Array.ConvertAll(clades, clade => !allowed.Contains(clade));
    }

    private static HashSet<ulong> Sides(ulong[] clades) => [.. clades, .. clades.Select(clade => clade ^ clades[0])];

    private static Dictionary<string, ulong> Keys(Tree old) =>
        old.LeafNames().Index().ToDictionary(leaf => leaf.Item, leaf => SeededRandom.Derive(0, leaf.Index));

    /// <summary>For each node of either tree, a hash of the old taxa below it.</summary>
    private static (ulong[] Old, ulong[] Extended) CladeHashes(Tree old, Tree tree)
    {
        Dictionary<string, ulong> keys = Keys(old);
        return (CladeHashes(old, keys), CladeHashes(tree, keys));
    }

    private static ulong[] CladeHashes(Tree tree, Dictionary<string, ulong> keys) =>
        tree.CladeHashes(leaf => keys.GetValueOrDefault(tree.Label(leaf)!));
}
