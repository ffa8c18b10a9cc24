namespace Sbix.Search;

/// <summary>
/// The splits of a constraint tree. Each of its taxa has a random key, any other taxon 0, and a group of taxa the
/// exclusive or of theirs.
/// </summary>
/// <param name="Sides">The keys of both sides of each split.</param>
/// <param name="All">The key of all taxa.</param>
internal sealed record RequiredSplits(HashSet<ulong> Sides, ulong All)
{
    /// <summary>
    /// Whether an NNI would undo a split, given three of the four subtrees around its edge, of which the first two are
    /// partners. If one of the four has no taxon of the constraint, the NNI leaves those as they are.
    /// </summary>
    public bool Forbids(ulong first, ulong second, ulong third) =>
        first != 0 && second != 0 && third != 0 && (first ^ second ^ third) != All && Sides.Contains(first ^ second);
}
