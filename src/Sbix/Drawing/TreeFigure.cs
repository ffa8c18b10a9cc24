using System.Globalization;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>What a page of a stated size asks of a figure.</summary>
internal sealed record Frame(
    double? RowHeight = null,
    int RowsPerPage = int.MaxValue,
    double Height = double.PositiveInfinity,
    bool HasLegendBelow = false
)
{
    public bool HasPages => RowsPerPage < int.MaxValue;
}

/// <summary>Makes the figure of a tree, with its names, marks, support, scale bar and legend.</summary>
internal static class TreeFigure
{
    public static Figure Draw(Annotation annotation, FigureOptions options, RunContext context)
    {
        var shown = new ShownTree(annotation);
        var layout = new TreeLayout(shown.Tree, options.KeepsOrder);
        if (options.Paper is { } paper)
            return new PaperFit(shown, layout, options, paper, context).Draw();
        Figure figure = Draw(shown, layout, options, new Frame(), context).Figure;
        if (options.FontSize is { } size)
            figure.Print = new Print(figure.PageSize, size / TipLayers.NameSize, [.. figure.Pages]);
        return figure;
    }

    /// <summary>A figure that has pages leaves its scale bar to each of those.</summary>
    public static (Figure Figure, Projection Projection) Draw(
        ShownTree shown,
        TreeLayout layout,
        FigureOptions options,
        Frame frame,
        RunContext context
    )
    {
        (Tree tree, Annotation annotation) = (shown.Tree, shown.Annotation);
        var projection = Projection.Of(tree, layout, options, annotation.Tips, frame.RowHeight);
        var tips = new TipLayers(shown, layout, projection, options);
        var branches = new BranchLayers(shown, layout, projection, options);
        var figure = new Figure();
        if (options.ShowsNames && tips.Leaders() is { Lines.Count: > 0 } leaders)
            figure.Add(leaders);
        foreach (Layer layer in branches.Branches())
            figure.Add(layer);
        if (annotation.Cut is not null)
            figure.Add(branches.Breaks());
        if (annotation.Dots is { } dots)
            figure.Add(branches.Dots(dots));
        if (annotation.Tips.Markers is { } colours)
            figure.Add(tips.Markers(colours));
        if (annotation.Tips.Strips.Count > 0)
            figure.Add(tips.Strips());
        if (options.ShowsNames)
            figure.Add(tips.Names());

        context.Cancellation.ThrowIfCancellationRequested();
        CladeLayers? clades = annotation.Clades.Count > 0 ? new CladeLayers(shown, layout, projection, figure) : null;
        if (clades is not null && annotation.CladeStyle.HasFlag(CladeStyle.Bracket))
        {
            var (brackets, leftOut) = clades.Brackets(frame.RowsPerPage);
            brackets.ForEach(layer => figure.Add(layer));
            if (leftOut > 0)
                context.Warn(
                    Invariant($"{tree.Source}: {leftOut:N0} brackets have no room for their names; show fewer tips")
                );
        }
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

        // Boxes come late, as labels may lie on them.
        if (clades is not null && annotation.CladeStyle.HasFlag(CladeStyle.Box))
            figure.Add(clades.Boxes(), isLowest: true);
        if (
            (
                frame.HasLegendBelow
                    ? Legend.Below(figure, annotation, options.Layout)
                    : Legend.Beside(figure, annotation, options.Layout, frame.Height)
            ) is
            { Labels.Count: > 0 } legend
        )
            figure.Add(legend);
        if (layout.IsToScale && !frame.HasPages)
            figure.Add(ScaleBar(new Point(figure.TopLeft.X, figure.BottomRight.Y + 20), layout, projection));
        return (figure, projection);
    }

    public static Layer ScaleBar(Point start, TreeLayout layout, Projection projection)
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
