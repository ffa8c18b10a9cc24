namespace Sbix.Drawing;

/// <summary>The shape of a figure.</summary>
public enum FigureLayout
{
    /// <summary>The root on the left, and a row for each leaf.</summary>
    Rectangular,

    /// <summary>The root in the centre.</summary>
    Circular,

    /// <summary>No root: branches spread in all directions.</summary>
    Unrooted,
}

/// <summary>What a drawing is written as.</summary>
public enum FigureFormat
{
    /// <summary>A figure in SVG.</summary>
    Svg,

    /// <summary>A page to explore, which works offline.</summary>
    Html,

    /// <summary>A figure in PNG, on white. It needs an installed font.</summary>
    Png,

    /// <summary>A figure in PDF, whose text stays text. It needs an installed font.</summary>
    Pdf,
}

/// <summary>
/// How a tree is drawn. On a page, the reader chooses the width and which names and support are shown.
/// </summary>
public sealed record FigureOptions
{
    /// <summary>What is written.</summary>
    public FigureFormat Format { get; init; }

    /// <summary>The shape of the figure.</summary>
    public FigureLayout Layout { get; init; }

    /// <summary>
    /// The width of the tree without its names, in pixels; by default it follows from the number of leaves.
    /// </summary>
    public double? TreeWidth { get; init; }

    /// <summary>Without names, a tree of any size fits on one page.</summary>
    public bool ShowsNames { get; init; } = true;

    /// <summary>Whether support values and the names of clades are drawn.</summary>
    public bool ShowsSupport { get; init; } = true;

    /// <summary>Support values below this are left out. Names of clades are always shown.</summary>
    public double MinSupport { get; init; } = double.NegativeInfinity;

    /// <summary>Whether children stay in written order; otherwise the smaller clade comes first.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>
    /// Branches with support below this are collapsed into polytomies. Every leaf keeps its distance from the root.
    /// </summary>
    public double? CollapseBelow { get; init; }

    /// <summary>What colours the tips.</summary>
    public TipMetadata? Metadata { get; init; }

    /// <summary>Lines for a page to show as warnings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
