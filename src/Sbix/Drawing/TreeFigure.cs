using System.Globalization;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>Makes the figure of a tree, with names, support values, a scale bar and a legend.</summary>
internal static class TreeFigure
{
    public static Figure Draw(Tree tree, FigureOptions options, TipDecoration decoration, RunContext context)
    {
        var layout = new TreeLayout(tree, options.KeepsOrder);
        var projection = Projection.Of(tree, layout, options, decoration);
        var tips = new TipLayers(tree, layout, projection, options, decoration);
        var figure = new Figure();

        if (options.ShowsNames && tips.Leaders() is { Lines.Count: > 0 } leaders)
            figure.Add(leaders);
        var branches = new Layer("branches") { Lines = [.. Branches(tree, projection)] };
        figure.Add(
            options.ShowsNames || tree.LeafCount <= 300 ? branches : branches with { Pen = new Pen(Layer.Ink, 0.5) }
        );
        if (decoration.Markers is { } colours)
            figure.Add(tips.Markers(colours));
        if (decoration.Strips.Count > 0)
            figure.Add(tips.Strips());
        if (options.ShowsNames)
            figure.Add(tips.Names());

        context.Cancellation.ThrowIfCancellationRequested();
        if (options.ShowsSupport)
        {
            var (support, leftOut) = new SupportLabels(tree, layout, projection, options).PlaceOn(figure);
            figure.Add(support);
            string share = Invariant($"{leftOut} of {leftOut + support.Labels.Count}");
            if (leftOut > 0)
                context.Warn(
                    $"{tree.Source}: {share} support labels have no room and are left out; widen the tree, "
                        + "or collapse weak branches"
                );
        }

        if (!decoration.IsEmpty)
            figure.Add(Legend.Beside(figure, decoration));
        if (layout.IsToScale)
            figure.Add(ScaleBar(new Point(figure.TopLeft.X, figure.BottomRight.Y + 20), layout, projection));
        return figure;
    }

    private static IEnumerable<Outline> Branches(Tree tree, Projection projection)
    {
        for (int node = 0; node < tree.NodeCount; node++)
        {
            // The root is a dot, so that a tree of one node has a place on the page too.
            if (node > 0 || tree.NodeCount == 1)
                yield return Outline.Through(
                    node == 0 ? projection.Place(0) : projection.BranchStart(node),
                    projection.Place(node)
                );
            if (projection.Crossbar(node) is { } crossbar)
                yield return crossbar;
        }
    }

    private static Layer ScaleBar(Point start, TreeLayout layout, Projection projection)
    {
        double length = RoundLength(layout.Depth / 4);
        Point end = start + new Point(length * projection.Scale, 0),
            tick = new(0, 3);
        return new Layer("scale")
        {
            Lines =
            [
                Outline.Through(start, end),
                Outline.Through(start - tick, start + tick),
                Outline.Through(end - tick, end + tick),
            ],
            Labels =
            [
                new Label(
                    length.ToString("g6", CultureInfo.InvariantCulture),
                    TipLayers.NameSize,
                    end + new Point(6, 0)
                ),
            ],
        };
    }

    /// <summary>The greatest of 1, 2 and 5 times a power of ten that is at most <paramref name="limit"/>.</summary>
    private static double RoundLength(double limit)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(limit)));
        return power
            * (
                limit >= 5 * power ? 5
                : limit >= 2 * power ? 2
                : 1
            );
    }
}
