using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>
/// An annotated tree as a figure lays it out. Long branches are cut, and a collapsed clade has one leaf below it, as
/// deep as its deepest taxon: that branch is drawn as the triangle.
/// </summary>
internal sealed class ShownTree
{
    private readonly Tree whole;
    private readonly int[] originals;
    private readonly int[] copies;
    private readonly NamedClade?[] clades;

    public ShownTree(Annotation annotation)
    {
        (Annotation, whole, clades) = (annotation, annotation.Tree, annotation.CladeOfEachNode());
        double? Drawn(int node) =>
            annotation.Cut?.Cuts(whole, node) == true ? annotation.Cut.DrawnAs : whole.Length(node);
        var heights = new double[whole.NodeCount];
        for (int node = whole.NodeCount - 1; node > 0; node--)
            heights[whole.Parent(node)] = Math.Max(
                heights[whole.Parent(node)],
                heights[node] + Math.Max(0, Drawn(node) ?? 0)
            );

        var builder = new TreeBuilder();
        HashSet<int> triangles = [.. annotation.Triangles];
        List<int> sources = [];
        copies = [.. Enumerable.Repeat(-1, whole.NodeCount)];
        for (int node = 0; node < whole.NodeCount; node++)
        {
            bool isTriangle = triangles.Contains(node);
            copies[node] = builder.Add(
                node == 0 ? TreeBuilder.NoParent : copies[whole.Parent(node)],
                isTriangle ? null : whole.Name(node),
                Drawn(node),
                whole.SupportOf(node)
            );
            sources.Add(node);
            if (!isTriangle)
                continue;
            builder.Add(copies[node], length: heights[node]);
            sources.Add(node);
            node = whole.SubtreeEnd(node) - 1;
        }
        (Tree, originals) = (builder.Build().From(whole.Source), [.. sources]);
    }

    public Annotation Annotation { get; }

    public Tree Tree { get; }

    public int OriginalOf(int node) => originals[node];

    /// <summary>Null for a node within a triangle.</summary>
    public int? CopyOf(int original) => copies[original] >= 0 ? copies[original] : null;

    public bool IsTriangle(int node) => Tree.IsLeaf(node) && !whole.IsLeaf(originals[node]);

    public NamedClade? CladeOf(int node) => clades[originals[node]];

    /// <summary>The named clade that a triangle is, or is a whole part of.</summary>
    public NamedClade? NamesakeOf(int original) =>
        clades[original] is { } clade && clade.Parts.Contains(original) ? clade : null;

    /// <summary>The taxa that a leaf stands for.</summary>
    public IEnumerable<string> TaxaOf(int leaf) => LeavesOf(originals[leaf]).Select(taxon => whole.Label(taxon) ?? "");

    public StyledText TextOf(int leaf)
    {
        int top = originals[leaf];
        StyledText first = Annotation.TextOf(LeavesOf(top).First());
        if (!IsTriangle(leaf))
            return first;
        int count = LeavesOf(top).Count();
        return (NamesakeOf(top)?.Name ?? whole.Name(top)) is { } name
            ? StyledText.Plain(Invariant($"{name} ({count:N0})"))
            : new StyledText(
                Invariant($"{first.Text} and {count - 1:N0} {(count == 2 ? "other" : "others")}"),
                [.. first.Italics.Take(first.Text.Length)]
            );
    }

    private IEnumerable<int> LeavesOf(int top) => whole.Subtree(top).Where(whole.IsLeaf);
}
