using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>
/// Where the parts of a tree lie on the page. Beyond a leaf come its marker, its cells of the strips, and its name.
/// </summary>
internal abstract class Projection
{
    /// <summary>The pixels for one unit of branch length.</summary>
    public double Scale { get; protected init; }

    public static Projection Of(
        Tree tree,
        TreeLayout layout,
        FigureOptions options,
        TipDecoration decoration,
        double? rowHeight
    ) =>
        options.Layout switch
        {
            FigureLayout.Circular => new CircularProjection(tree, layout, options, decoration),
            FigureLayout.Unrooted => new UnrootedProjection(tree, layout, options),
            _ => new RectangularProjection(tree, layout, options, decoration, rowHeight),
        };

    public abstract Point Place(int node);

    /// <summary>Where the branch above a node begins.</summary>
    public abstract Point BranchStart(int node);

    /// <summary>The direction in which the branch above a node runs.</summary>
    public abstract double Direction(int node);

    /// <summary>The line from which the branches below a node leave, if the layout has one.</summary>
    public abstract Outline? Crossbar(int node);

    /// <summary>Where what is written about a leaf begins: at the leaf, or further out along its branch.</summary>
    public abstract Point Tip(int leaf);

    /// <summary>
    /// The part of a strip that belongs to a run of leaves, from <paramref name="near"/> to <paramref name="far"/>
    /// beyond their tips.
    /// </summary>
    public abstract Outline Cell(int firstLeaf, int lastLeaf, double near, double far);

    /// <summary>
    /// The heading of the strip whose middle lies <paramref name="offset"/> beyond the tips, if the layout has a place
    /// for it.
    /// </summary>
    public abstract Label? Heading(string text, double offset);

    /// <summary>The room from one row to the next, at a leaf.</summary>
    public abstract double RowPitch(int leaf);

    /// <summary>How far out a point lies: to the right, or from the centre.</summary>
    public abstract double ReachOf(Point point);

    /// <summary>The point of a row that lies so far out, which must be beyond the tree.</summary>
    public abstract Point Rim(double row, double reach);

    /// <summary>The direction away from the tree, at that point.</summary>
    public abstract double Outward(double row, double reach);

    /// <summary>The line between two such points.</summary>
    public abstract Outline Along(double fromRow, double toRow, double reach);

    /// <summary>
    /// The area behind a clade and, where the layout has rows, behind its names. A higher level holds the lower ones.
    /// </summary>
    public abstract Outline Behind(int top, double reach, int level);
}
