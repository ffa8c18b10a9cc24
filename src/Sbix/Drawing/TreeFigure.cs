using System.Globalization;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>Draws a tree as an SVG figure, with names, support values, a scale bar and a legend.</summary>
internal sealed class TreeFigure
{
    private const double NameSize = 11;
    private const double SupportSize = 8;
    private const double LineWidth = 1.2;
    private const string Ink = "#1a1a1a";
    private const string LeaderStyle = "fill=\"none\" stroke=\"#b4b4b4\" stroke-width=\"0.6\" stroke-dasharray=\"1.5 2\"";
    private static readonly string TextStyle = Invariant($"font-size=\"{NameSize}\" fill=\"{Ink}\"");

    private readonly SvgCanvas canvas = new();
    private readonly Tree tree;
    private readonly FigureOptions options;
    private readonly TreeLayout layout;
    private readonly Projection projection;

    private TreeFigure(Tree tree, FigureOptions options)
    {
        this.tree = tree;
        this.options = options;
        layout = new TreeLayout(tree, options.KeepsOrder);
        projection = options.Layout == FigureLayout.Circular
            ? new CircularProjection(tree.LeafCount, options)
            : new RectangularProjection(tree.LeafCount, options);
    }

    public static void Write(Stream output, Tree tree, FigureOptions options) => new TreeFigure(tree, options).Draw().Save(output);

    /// <summary>The greatest of 1, 2 and 5 times a power of ten that is at most <paramref name="limit"/>.</summary>
    private static double RoundLength(double limit)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(limit)));
        return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
    }

    private static string LineStyle(double width) => Invariant($"fill=\"none\" stroke=\"{Ink}\" stroke-width=\"{width}\" stroke-linecap=\"square\"");

    private SvgCanvas Draw()
    {
        double lineWidth = options.ShowsNames || tree.LeafCount <= 300 ? LineWidth : 0.5;
        if (options.ShowsNames && projection.AlignsNames)
            canvas.Group("leaders", LeaderStyle, () => canvas.Paths(Leaders()));
        canvas.Group("branches", LineStyle(lineWidth), () => canvas.Paths(Branches()));
        if (options.ShowsSupport)
            canvas.Group("support", $"font-size=\"{SupportSize}\" fill=\"#555555\"", DrawSupport);
        if (options.Colours is { } colours)
            canvas.Group("markers", "stroke=\"none\"", () => DrawMarkers(colours));
        if (options.ShowsNames)
            canvas.Group("names", TextStyle, DrawNames);

        var (right, top) = (canvas.Right, canvas.Top);
        if (layout.IsToScale)
            canvas.Group("scale", TextStyle, DrawScaleBar);
        if (options.Colours is { } legend)
            canvas.Group("legend", TextStyle, () => DrawLegend(legend, new Point(right + 24, top)));
        return canvas;
    }

    private double Distance(int node) => layout.Reach(node) * projection.Length;

    /// <summary>Where the marker and the name of a leaf begin.</summary>
    private double TipDistance(int leaf) => projection.AlignsNames && options.ShowsNames ? projection.Length : Distance(leaf);

    private Point At(double distance, double row) => canvas.Include(projection.Place(distance, row));

    private IEnumerable<string> Branches()
    {
        for (int node = 0; node < tree.NodeCount; node++)
        {
            double distance = Distance(node), row = layout.Row(node);
            yield return $"M{At(Distance(Math.Max(0, tree.Parent(node))), row)}L{At(distance, row)}";
            var (first, last) = layout.ChildRows(node);
            if (last <= first)
                continue;
            yield return $"M{At(distance, first)}{projection.Cross(distance, first, last)}";

            // An arc bulges beyond its ends.
            for (int step = 1; step < 16; step++)
                At(distance, double.Lerp(first, last, step / 16.0));
        }
    }

    private IEnumerable<string> Leaders() => tree.Leaves()
        .Where(leaf => projection.Length - Distance(leaf) > 4)
        .Select(leaf => $"M{At(Distance(leaf) + 3, layout.Row(leaf))}L{At(projection.Length + 1, layout.Row(leaf))}");

    /// <summary>A value ends at its node, on the side of the branch that faces away from the parent, where no line is in the way.</summary>
    private void DrawSupport()
    {
        for (int node = 1; node < tree.NodeCount; node++)
        {
            if (tree.IsLeaf(node) || tree.Label(node) is not { Length: > 0 } label || tree.Support(node) < options.MinSupport)
                continue;
            double row = layout.Row(node), aside = row <= layout.Row(tree.Parent(node)) ? 5.5 : -5.5;
            canvas.Text(label, SupportSize, At(Distance(node) - 2.5, row), projection.Direction(row) + 180, aside);
        }
    }

    private void DrawMarkers(TipColours colours)
    {
        // Without names the rows are crowded, and markers at full size would hide the branches.
        double scale = options.ShowsNames ? 1 : Math.Clamp(Math.Sqrt(150.0 / tree.LeafCount), 0.35, 1);
        foreach (int leaf in tree.Leaves())
        {
            if (colours.GroupOf(tree.Label(leaf)) is { } group)
                canvas.Marker(At(TipDistance(leaf) + (7 * scale), layout.Row(leaf)), colours.Groups[group], scale);
        }
    }

    private void DrawNames()
    {
        foreach (int leaf in tree.Leaves())
        {
            double distance = TipDistance(leaf) + (options.Colours is null ? 4 : 15), row = layout.Row(leaf);
            canvas.Text(tree.Label(leaf) ?? "", NameSize, At(distance, row), projection.Direction(row));
        }
    }

    private void DrawScaleBar()
    {
        double length = RoundLength(layout.Depth / 4);
        Point start = canvas.Include(new Point(canvas.Left, canvas.Bottom + 24));
        Point end = start with { X = start.X + (length / layout.Depth * projection.Length) };
        canvas.Group("bar", LineStyle(LineWidth), () => canvas.Paths([$"M{start}L{end}", $"M{start}m0-3v6M{end}m0-3v6"]));
        canvas.Text(length.ToString("g6", CultureInfo.InvariantCulture), NameSize, end with { X = end.X + 6 });
    }

    private void DrawLegend(TipColours colours, Point corner)
    {
        canvas.Group("legend-title", "font-weight=\"bold\"", () => canvas.Text(colours.Title, NameSize * 1.1, corner));
        foreach (var (place, group) in colours.Groups.Index())
        {
            double y = corner.Y + 18 + (16 * place);
            canvas.Marker(new Point(corner.X + 4, y), group);
            canvas.Text(group.Name, NameSize, new Point(corner.X + 14, y));
        }
    }
}
