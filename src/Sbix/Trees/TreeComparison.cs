namespace Sbix.Trees;

/// <summary>How the splits of a tree differ from those of a reference.</summary>
/// <param name="Missed">Splits of the reference that the tree lacks.</param>
/// <param name="Extra">Splits of the tree that the reference lacks.</param>
/// <param name="Shared">Splits that both have.</param>
public readonly record struct SplitDifference(int Missed, int Extra, int Shared)
{
    /// <summary>The Robinson-Foulds distance.</summary>
    public int Rf => Missed + Extra;

    /// <summary>The share of both trees' splits that only one has; for binary trees that is Rf / (2 N - 6).</summary>
    public double Normalized => Rf == 0 ? 0 : Rf / (Rf + (2.0 * Shared));
}

/// <summary>Compares trees as unrooted sets of non-trivial splits, in linear time.</summary>
internal static class TreeComparison
{
    private const string Role = "the reference tree";

    /// <summary><paramref name="source"/> is what messages call <paramref name="tree"/>.</summary>
    public static SplitDifference Compare(Tree reference, Tree tree, string source)
    {
        var splits = new SplitIndex(reference);
        int shared = splits
            .FindIn(tree, new TaxonIndex(reference, Role).NumberLeaves(tree, source))
            .AsSpan()
            .Count(true);
        return new SplitDifference(splits.Count - shared, new SplitIndex(tree).Count - shared, shared);
    }

    /// <summary>
    /// For each node of <paramref name="tree"/>, whether <paramref name="other"/> has the split of its edge. Trivial
    /// splits are shared.
    /// </summary>
    public static bool[] SharedEdges(Tree tree, Tree other) =>
        new SplitIndex(tree).EdgesIn(other, new TaxonIndex(tree, Role).NumberLeaves(other, "the other tree"));
}
