using Sbix.Trees;

namespace Sbix.Drawing;

internal sealed record ReportTable(string Title, string[] Headings, IReadOnlyList<string[]> Rows);

/// <summary>What a report shows. A part that is left empty gets no section. Every string is plain text.</summary>
internal sealed record ReportContent
{
    public required string Title { get; init; }

    public required Annotation Annotation { get; init; }

    public Tree Tree => Annotation.Tree;

    /// <summary>What the inner labels of the tree are.</summary>
    public SupportKind SupportKind { get; init; }

    public IReadOnlyList<(string Name, string Value)> Settings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A paragraph for a paper's methods section.</summary>
    public string? Methods { get; init; }

    public IReadOnlyList<string> References { get; init; } = [];

    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    /// <summary>The frustration that each taxon takes part in, in any order; the report lists the highest.</summary>
    public IReadOnlyList<(string Name, double Score)>? TaxonFrustration { get; init; }

    /// <summary>
    /// The input distance between two taxa, by name. It is asked for a sample of pairs; values that are not finite are
    /// left out.
    /// </summary>
    public Func<string, string, double>? InputDistance { get; init; }

    /// <summary>The layout in which the page opens.</summary>
    public FigureLayout Layout { get; init; }

    /// <summary>Whether children stay in written order; otherwise the smaller clade comes first.</summary>
    public bool KeepsOrder { get; init; }
}
