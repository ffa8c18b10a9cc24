using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>The branches of a figure, and what sits on them: triangles, break marks and dots.</summary>
internal sealed class BranchLayers(ShownTree shown, TreeLayout layout, Projection projection, FigureOptions options)
{
    private const string Grey = "#d9dee5";

    private readonly Tree tree = shown.Tree;
    private readonly Annotation annotation = shown.Annotation;

    private IEnumerable<int> Nodes => Enumerable.Range(0, tree.NodeCount);

    private double PenWidth => options.ShowsNames || tree.LeafCount <= 300 ? 1.2 : 0.5;

    /// <summary>A layer for each colour, and first the plain one.</summary>
    public IEnumerable<Layer> Branches() =>
        Nodes
            .GroupBy(node =>
                (annotation.CladeStyle.HasFlag(CladeStyle.Branches) ? shown.CladeOf(node)?.Colour : null) ?? Layer.Ink
            )
            .OrderBy(nodes => nodes.Key != Layer.Ink)
            .Select(nodes => new Layer(nodes.Key == Layer.Ink ? "branches" : $"branches-{nodes.Key[1..]}")
            {
                Lines = [.. nodes.SelectMany(LinesOf)],
                Patches =
                [
                    .. nodes
                        .Where(shown.IsTriangle)
                        .Select(leaf => new Patch(Triangle(leaf), FillOf(shown.CladeOf(leaf)))),
                ],
                Pen = new Pen(nodes.Key, PenWidth),
            });

    /// <summary>
    /// Two strokes across a gap in the middle of each shortened branch, and below them its true length.
    /// </summary>
    public Layer Breaks()
    {
        (List<Patch> gaps, List<Outline> strokes, List<Label> lengths) = ([], [], []);
        foreach (
            int node in Nodes.Where(node =>
                !shown.IsTriangle(node) && annotation.Cut!.Cuts(annotation.Tree, shown.OriginalOf(node))
            )
        )
        {
            Point along = Point.Towards(projection.Direction(node));
            Point middle = Middle(node);
            Point slant = (2 * along) - (4 * along.Turned);
            var (before, after) = (middle - (2 * along), middle + (2 * along));
            gaps.Add(
                new Patch(Outline.Through(before - slant, before + slant, after + slant, after - slant), Colour.White)
            );
            strokes.AddRange([
                Outline.Through(before - slant, before + slant),
                Outline.Through(after - slant, after + slant),
            ]);
            var label = new Label(
                HeatScale.Spell(annotation.Tree.Length(shown.OriginalOf(node))!.Value),
                SupportLabels.Size,
                middle,
                projection.Direction(node)
            );
            lengths.Add(label with { From = middle + (9 * along.Turned) - (label.Width / 2 * along) });
        }
        return new Layer("breaks")
        {
            Patches = gaps,
            Lines = strokes,
            Labels = lengths,
            Pen = new Pen(Layer.Ink, PenWidth),
            TextColour = SupportLabels.Ink,
        };
    }

    /// <summary>
    /// Unrooted, a node has three branches, so a dot sits in the middle of its own. The weakest lie on top.
    /// </summary>
    public Layer Dots(SupportDots dots) =>
        new("dots")
        {
            Patches =
            [
                .. from node in Nodes
                where !tree.IsLeaf(node) && (!layout.IsToScale || tree.Length(node) > 0)
                let rank = dots.GroupOf(shown.OriginalOf(node))
                where rank is not null
                orderby rank
                let place = options.Layout == FigureLayout.Unrooted ? Middle(node) : projection.Place(node)
                from patch in dots.Groups[rank!.Value].At(place, TipLayers.MarkerScale(tree, options))
                select patch,
            ],
        };

    private static string FillOf(NamedClade? clade) =>
        clade is null or { Colour: Layer.Ink } ? Grey : Colour.Mixed(clade.Colour, Colour.White, 0.5);

    private Point Middle(int node) => 0.5 * (projection.BranchStart(node) + projection.Place(node));

    private IEnumerable<Outline> LinesOf(int node)
    {
        // The root is a dot, so that a tree of one node has a place on the page too.
        if (shown.IsTriangle(node))
            yield return Triangle(node);
        else if (node > 0 || tree.NodeCount == 1)
            yield return Outline.Through(
                node == 0 ? projection.Place(0) : projection.BranchStart(node),
                projection.Place(node)
            );
        if (projection.Crossbar(node) is { } crossbar)
            yield return crossbar;
    }

    /// <summary>One of identical taxa would have no length, so each has at least a little.</summary>
    private Outline Triangle(int leaf)
    {
        Point along = Point.Towards(projection.Direction(leaf));
        Point end = projection.Place(leaf);
        Point apex = end - (Math.Max(3, (end - projection.BranchStart(leaf)).Length) * along);
        Point half = Math.Min(6, 0.42 * projection.RowPitch(leaf)) * along.Turned;
        return Outline.Through(apex, end - half, end + half, apex);
    }
}
