using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>The root on the left, and a row for each leaf.</summary>
internal sealed class RectangularProjection : Projection
{
    private const double RowWithName = 16;
    private const double PageHeight = 1000;

    private readonly Tree tree;
    private readonly TreeLayout layout;
    private readonly double width,
        rowHeight;
    private readonly bool alignsTips;

    public RectangularProjection(
        Tree tree,
        TreeLayout layout,
        FigureOptions options,
        TipDecoration decoration,
        double? statedRow
    )
    {
        (this.tree, this.layout) = (tree, layout);
        width = options.TreeWidth ?? Math.Clamp(300 + (6.0 * tree.LeafCount), 360, 720);
        rowHeight = statedRow
            ?? (options.ShowsNames ? RowWithName : Math.Min(RowWithName, PageHeight / tree.LeafCount));
        alignsTips = decoration.Strips.Count > 0;
        Scale = width / layout.Depth;
    }

    public override Point Place(int node) => At(node, layout.Row(node));

    public override Point BranchStart(int node) => At(tree.Parent(node), layout.Row(node));

    public override double Direction(int node) => 0;

    public override Outline? Crossbar(int node) =>
        layout.ChildRows(node) is var (first, last) && last > first
            ? Outline.Through(At(node, first), At(node, last))
            : null;

    public override Point Tip(int leaf) => alignsTips ? Place(leaf) with { X = width } : Place(leaf);

    public override Outline Cell(int firstLeaf, int lastLeaf, double near, double far)
    {
        double top = (layout.Row(firstLeaf) - 0.5) * rowHeight,
            bottom = (layout.Row(lastLeaf) + 0.5) * rowHeight;
        return Outline.Through(
            new(width + near, top),
            new(width + far, top),
            new(width + far, bottom),
            new(width + near, bottom)
        );
    }

    public override Label Heading(string text, double offset) =>
        new(text, TipLayers.HeadingSize, new Point(width + offset, -(rowHeight / 2) - 4), Direction: -90);

    public override double RowPitch(int leaf) => rowHeight;

    public override double ReachOf(Point point) => point.X;

    public override Point Rim(double row, double reach) => new(reach, row * rowHeight);

    public override double Outward(double row, double reach) => 0;

    public override Outline Along(double fromRow, double toRow, double reach) =>
        Outline.Through(Rim(fromRow, reach), Rim(toRow, reach));

    public override Outline Behind(int top, double reach, int level)
    {
        var (first, last) = layout.LeafRows(top);
        return Along(first - 0.46, last + 0.46, Place(top).X - 3)
            .Then(Along(last + 0.46, first - 0.46, reach + (2 * level)));
    }

    private Point At(int node, double row) => new(layout.Reach(node) * width, row * rowHeight);
}
