using Sbix.Runtime;

namespace Sbix.Trees;

/// <summary>Chooses where a tree is rooted. The result has a two-way root, whatever root the tree had before.</summary>
internal static class Rooting
{
    /// <summary>
    /// Whether some edge has a positive length. If none has, <see cref="AtMidpoint"/> counts edges instead.
    /// </summary>
    public static bool HasLengths(Tree tree)
    {
        for (int node = 1; node < tree.NodeCount; node++)
        {
            if (tree.Length(node) > 0)
                return true;
        }
        return false;
    }

    /// <summary>
    /// Roots the tree halfway along its longest path between two leaves. Negative lengths count as 0.
    /// </summary>
    public static Tree AtMidpoint(Tree tree, string source) =>
        tree.LeafCount == 1 ? tree : Rerooting.Moved(tree, unrooted => OnLongestPath(unrooted, source));

    /// <summary>
    /// Roots the tree in the middle of the edge that parts the outgroup from the rest. If there is no such edge, the
    /// one that leaves the fewest taxa on the wrong side is taken, with a warning.
    /// </summary>
    public static Tree AtOutgroup(Tree tree, IReadOnlyList<string> names, string source, RunContext context)
    {
        CheckOutgroup(tree.LeafNames(), names, source);
        HashSet<string> outgroup = names.ToHashSet(StringComparer.Ordinal);
        return Rerooting.Moved(tree, unrooted => new OutgroupRooting(unrooted, outgroup).Root(source, context));
    }

    /// <summary>
    /// Throws unless <paramref name="outgroup"/> names some, but not all, of <paramref name="taxa"/>.
    /// </summary>
    public static void CheckOutgroup(IReadOnlyList<string> taxa, IReadOnlyList<string> outgroup, string source)
    {
        string[] unknown = [.. outgroup.Except(taxa, StringComparer.Ordinal)];
        if (unknown.Length > 0)
        {
            string firstWord = unknown[0].Split(' ')[0];
            string remedy = taxa.Contains(firstWord)
                ? $"use its first word, '{firstWord}'"
                : "spell the outgroup exactly as in the file";
            throw new InputException(source, $"no taxon is named {TaxonIndex.Describe(unknown)}; {remedy}");
        }
        if (outgroup.Count == 0 || !taxa.Except(outgroup, StringComparer.Ordinal).Any())
            throw new InputException(source, "the outgroup must have at least one taxon, and leave at least one out");
    }

    private static Tree OnLongestPath(Tree tree, string source)
    {
        if (tree.LeafCount == 2)
            return Rerooting.OnEdge(tree, 1, 0.5);

        double[] lengths = PathLengths(tree, source);
        var height = new double[tree.NodeCount];
        var deepestChild = new int[tree.NodeCount];
        var (diameter, turn) = (-1.0, 0);
        for (int node = tree.NodeCount - 1; node > 0; node--)
        {
            int parent = tree.Parent(node);
            double reach = height[node] + lengths[node];
            if (deepestChild[parent] > 0 && reach + height[parent] >= diameter)
                (diameter, turn) = (reach + height[parent], parent);
            if (reach >= height[parent])
                (height[parent], deepestChild[parent]) = (reach, node);
        }

        // The midpoint lies on the longer of the two arms that meet where the path turns.
        int below = deepestChild[turn];
        while (height[below] > diameter / 2)
            below = deepestChild[below];
        double share = lengths[below] > 0 ? ((diameter / 2) - height[below]) / lengths[below] : 0;
        return Rerooting.OnEdge(tree, below, Math.Clamp(share, 0, 1));
    }

    private static double[] PathLengths(Tree tree, string source)
    {
        bool measured = HasLengths(tree);
        var lengths = new double[tree.NodeCount];
        for (int node = 1; node < tree.NodeCount; node++)
            lengths[node] = measured ? Math.Max(0, tree.Length(node) ?? throw Unmeasured(tree, node, source)) : 1;
        return lengths;
    }

    private static InputException Unmeasured(Tree tree, int node, string source)
    {
        string branch =
            $"the branch to {(tree.IsLeaf(node) ? "" : "a clade with ")}'{tree.Label(tree.SubtreeEnd(node) - 1)}'";
        return new InputException(
            source,
            $"{branch} has no length, so the tree has no midpoint; give it one, or root on an outgroup"
        );
    }
}
