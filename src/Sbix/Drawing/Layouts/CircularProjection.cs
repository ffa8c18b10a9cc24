using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>The root in the centre, and the rows clockwise from the top.</summary>
internal sealed class CircularProjection : Projection
{
    private const double RowWithName = 13;

    // A gap at the top shows where the rows begin and end, and holds the headings of the strips.
    private const double LeastGap = 8;
    private const double MostGap = 90;

    private readonly Tree tree;
    private readonly TreeLayout layout;
    private readonly double gap,
        radius,
        hole;
    private readonly bool alignsTips;

    public CircularProjection(Tree tree, TreeLayout layout, FigureOptions options, TipDecoration decoration)
    {
        (this.tree, this.layout) = (tree, layout);
        double namesRadius = options.ShowsNames
            ? RowWithName * tree.LeafCount / double.DegreesToRadians(360 - LeastGap)
            : 0;
        radius = options.TreeWidth / 2 ?? (options.ShowsNames ? Math.Min(140 + (3.0 * tree.LeafCount), 380) : 450);

        double heading = decoration.Strips.Select(strip => Heading(strip.Title, 0).Width + 8).DefaultIfEmpty().Max();
        gap = Math.Clamp(
            double.RadiansToDegrees(2 * Math.Atan(heading / 2 / Math.Max(radius, namesRadius))),
            LeastGap,
            MostGap
        );
        radius = Math.Max(radius, namesRadius * (360 - LeastGap) / (360 - gap));
        hole = radius * (options.ShowsNames ? 0.15 : 0.06);
        alignsTips = options.ShowsNames || decoration.Strips.Count > 0;
        Scale = (radius - hole) / layout.Depth;
    }

    public override Point Place(int node) => Radius(node) * Point.Towards(Direction(node));

    public override Point BranchStart(int node) => Radius(tree.Parent(node)) * Point.Towards(Direction(node));

    public override double Direction(int node) => Angle(layout.Row(node));

    public override Outline? Crossbar(int node) =>
        layout.ChildRows(node) is var (first, last) && last > first
            ? Outline.Arc(Radius(node), Angle(first), Angle(last))
            : null;

    public override Point Tip(int leaf) => alignsTips ? radius * Point.Towards(Direction(leaf)) : Place(leaf);

    public override Outline Cell(int firstLeaf, int lastLeaf, double near, double far)
    {
        double from = Angle(layout.Row(firstLeaf) - 0.5),
            to = Angle(layout.Row(lastLeaf) + 0.5);
        return Outline.Arc(radius + near, from, to).Then(Outline.Arc(radius + far, to, from));
    }

    public override Label Heading(string text, double offset)
    {
        var label = new Label(text, TipLayers.HeadingSize, default);
        return label with { From = new Point(-label.Width / 2, -radius - offset) };
    }

    public override double RowPitch(int leaf) => Radius(leaf) * double.DegreesToRadians(Angle(1) - Angle(0));

    public override double ReachOf(Point point) => point.Length;

    public override Point Rim(double row, double reach) => reach * Point.Towards(Angle(row));

    public override double Outward(double row, double reach) => Angle(row);

    public override Outline Along(double fromRow, double toRow, double reach) =>
        Outline.Arc(reach, Angle(fromRow), Angle(toRow));

    public override Outline Behind(int top, double reach, int level)
    {
        var (first, last) = layout.LeafRows(top);
        return Along(first - 0.46, last + 0.46, Math.Max(1, Radius(top) - 3))
            .Then(Along(last + 0.46, first - 0.46, reach + (2 * level)));
    }

    private double Radius(int node) => double.Lerp(hole, radius, layout.Reach(node));

    private double Angle(double row) => -90 + (gap / 2) + ((row + 0.5) * (360 - gap) / tree.LeafCount);
}
