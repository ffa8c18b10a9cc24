using Sbix.Formats;

namespace Sbix.Drawing;

/// <summary>The shape of a figure.</summary>
public enum FigureLayout
{
    /// <summary>The root on the left, and a row for each leaf.</summary>
    Rectangular,

    /// <summary>The root in the centre.</summary>
    Circular,
}

/// <summary>What a drawing is written as.</summary>
public enum FigureFormat
{
    /// <summary>A figure in SVG.</summary>
    Svg,

    /// <summary>A page to explore, which works offline.</summary>
    Html,
}

/// <summary>How a tree is drawn. A page takes only the order, the colours and the warnings; its reader chooses the rest.</summary>
public sealed record FigureOptions
{
    /// <summary>What is written.</summary>
    public FigureFormat Format { get; init; }

    /// <summary>The shape of the figure.</summary>
    public FigureLayout Layout { get; init; }

    /// <summary>The width of the tree without its names, in pixels; by default it follows from the number of leaves.</summary>
    public double? TreeWidth { get; init; }

    /// <summary>Without names, a tree of any size fits on one page.</summary>
    public bool ShowsNames { get; init; } = true;

    /// <summary>Whether support values and the names of clades are drawn.</summary>
    public bool ShowsSupport { get; init; } = true;

    /// <summary>Support values below this are left out. Names of clades are always shown.</summary>
    public double MinSupport { get; init; } = double.NegativeInfinity;

    /// <summary>Whether children stay in written order; otherwise the smaller clade comes first.</summary>
    public bool KeepsOrder { get; init; }

    /// <summary>A CSV, TSV or xlsx table to colour the tips from, with a header and a row for each taxon.</summary>
    public InputFile? Metadata { get; init; }

    /// <summary>The column of <see cref="Metadata"/> to colour by; by default the first beside the names.</summary>
    public string? ColourBy { get; init; }

    /// <summary>Lines for a page to show as warnings.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    internal TipColours? Colours { get; init; }
}
