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

/// <summary>How named clades are marked; several ways can be combined.</summary>
[Flags]
public enum CladeStyle
{
    /// <summary>A bracket beside the tips, with the name. Without it, the names are in the legend.</summary>
    Bracket = 1,

    /// <summary>Coloured branches.</summary>
    Branches = 2,

    /// <summary>A shaded box.</summary>
    Box = 4,
}

/// <summary>A size on paper, and the margin within it, in millimetres.</summary>
/// <param name="Width">From left to right.</param>
/// <param name="Height">From top to bottom.</param>
/// <param name="Margin">What stays empty on each side.</param>
public sealed record PaperSize(double Width, double Height, double Margin = 2)
{
    /// <summary>Upright A4, with a margin for the printer.</summary>
    public static PaperSize A4 { get; } = new(210, 297, 12);

    /// <summary>Upright US letter, with a margin for the printer.</summary>
    public static PaperSize Letter { get; } = new(215.9, 279.4, 12);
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

    /// <summary>
    /// The text at each tip, from <see cref="Metadata"/>: <c>{column}</c> is a value, <c>{}</c> the tip's name, and
    /// <c>*...*</c> italics.
    /// A backslash makes the next symbol plain.
    /// </summary>
    public string? Labels { get; init; }

    /// <summary>The column of <see cref="Metadata"/> whose values name clades.</summary>
    public string? CladeColumn { get; init; }

    /// <summary>Clades that are named by the taxa which span them.</summary>
    public CladeTable? CladeTable { get; init; }

    /// <summary>How those clades are marked.</summary>
    public CladeStyle CladeStyle { get; init; } = CladeStyle.Bracket;

    /// <summary>
    /// The clades to draw as triangles, with commas between them: named ones, or nodes that the tree names.
    /// </summary>
    public string? Collapsed { get; init; }

    /// <summary>As many clades become triangles as it takes to have at most so many tips, from 3 up.</summary>
    public int? MostTips { get; init; }

    /// <summary>
    /// Up to three thresholds for dots in place of support values, such as <c>70,95</c> or, for pairs of values,
    /// <c>80/95</c>.
    /// </summary>
    public string? SupportDots { get; init; }

    /// <summary>
    /// Numeric columns of <see cref="Metadata"/> to show beside the tips on one scale, with commas between them.
    /// </summary>
    public string? HeatMap { get; init; }

    /// <summary>
    /// Two or more colours for the heat map, from low to high. A colour is #rrggbb, or its name in CSS.
    /// </summary>
    public IReadOnlyList<string>? HeatColours { get; init; }

    /// <summary>The colours of some values of markers and strips, and of some clades.</summary>
    public IReadOnlyDictionary<string, string>? Colours { get; init; }

    /// <summary>A longer branch is drawn at this length, with a break mark.</summary>
    public double? LongestBranch { get; init; }

    /// <summary>
    /// Whether branches that are longer than the ingroup is deep, such as an outgroup's, are shortened so.
    /// </summary>
    public bool ShortensOutliers { get; init; }

    /// <summary>
    /// The size that a figure is fitted to. In a PDF, a tall rectangular tree runs over several pages.
    /// </summary>
    public PaperSize? Paper { get; init; }

    /// <summary>The size of the names in a figure, in points. All other text and the lines follow it.</summary>
    public double? FontSize { get; init; }

    internal void Validate()
    {
        if (
            MostTips < 3
            || LongestBranch <= 0
            || FontSize <= 0
            || Paper is { } paper && !(Math.Min(paper.Width, paper.Height) > 2 * paper.Margin)
        )
            throw new ArgumentException("MostTips, LongestBranch, FontSize or Paper is out of range.");
        if (Metadata is null && (CladeColumn ?? HeatMap) is not null)
            throw new ArgumentException("CladeColumn and HeatMap need Metadata.");
    }
}
