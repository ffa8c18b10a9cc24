using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>
/// What stands beyond the leaves of a figure, from the inside out: leaders, markers, strips and names.
/// </summary>
internal sealed class TipLayers(ShownTree shown, TreeLayout layout, Projection projection, FigureOptions options)
{
    public const double NameSize = 11;
    public const double HeadingSize = 10;

    private const double Space = 4;
    private const double MarkerRoom = 11;

    // In a PDF each dot is a shape of its own, and the leaders of 2,000 taxa would take 40 MB.
    private const double LongestDotting = 40_000;

    private readonly Tree tree = shown.Tree;
    private readonly TipDecoration decoration = shown.Annotation.Tips;
    private readonly bool isUnrooted = options.Layout == FigureLayout.Unrooted;
    private readonly double markerScale = MarkerScale(shown.Tree, options);

    private double StripPitch => isUnrooted ? 11 * markerScale : 14;

    private double StripsStart =>
        Space + (decoration.Markers is null ? 0 : (isUnrooted ? Space : MarkerRoom) * markerScale);

    /// <summary>Without names the rows are crowded, and markers at full size would hide the branches.</summary>
    public static double MarkerScale(Tree tree, FigureOptions options) =>
        options.ShowsNames ? 1 : Math.Clamp(Math.Sqrt(150.0 / tree.LeafCount), 0.35, 1);

    /// <summary>Faint lines from each leaf to its name, where that stands further out.</summary>
    public Layer Leaders()
    {
        Outline[] lines =
        [
            .. from leaf in tree.Leaves()
            where (projection.Tip(leaf) - projection.Place(leaf)).Length > Space
            select Outline.Through(Beyond(projection.Place(leaf), leaf, 3), Beyond(projection.Tip(leaf), leaf, 1)),
        ];
        bool isDotted = lines.Sum(line => (line.Legs[0].End - line.Start).Length) <= LongestDotting;
        Pen pen = isDotted ? new Pen("#b4b4b4", 0.6, IsDotted: true) : new Pen("#dcdcdc", 0.6);
        return new Layer("leaders") { Lines = lines, Pen = pen };
    }

    /// <summary>
    /// An unrooted tree is read by where its colours lie, so there a marker sits on its leaf. A triangle has one if all
    /// its taxa have the same.
    /// </summary>
    public Layer Markers(TipColours colours) =>
        new("markers")
        {
            Patches =
            [
                .. from leaf in tree.Leaves()
                let entry = shown.TaxaOf(leaf).Select(colours.EntryOf).Distinct().ToArray() is [var only] ? only : null
                where entry is not null
                let centre = isUnrooted ? projection.Place(leaf) : Beyond(projection.Tip(leaf), leaf, 7 * markerScale)
                select new Patch(entry.Marker.At(centre, markerScale), entry.Colour),
            ],
        };

    public Layer Strips()
    {
        List<Patch> cells = [];
        List<Label> headings = [];
        foreach (var (place, strip) in decoration.Strips.Index())
        {
            double near = StripsStart + (place * StripPitch),
                far = near + (StripPitch * (strip.Heat is null ? 6 : 6.75) / 7);
            cells.AddRange(Cells(strip, near, far));
            if (projection.Heading(strip.Title, (near + far) / 2) is { } heading)
                headings.Add(heading);
        }
        return new Layer("strips") { Patches = cells, Labels = headings };
    }

    public Layer Names()
    {
        double offset =
            StripsStart + (decoration.Strips.Count * StripPitch) + (decoration.Strips.Count > 0 ? Space / 2 : 0);
        Label Name(int leaf)
        {
            var (text, italics) = shown.TextOf(leaf);
            return new Label(text, NameSize, Beyond(projection.Tip(leaf), leaf, offset), projection.Direction(leaf))
            {
                Italics = italics,
            };
        }
        return new Layer("names") { Labels = [.. tree.Leaves().Select(Name)] };
    }

    private Point Beyond(Point start, int leaf, double distance) =>
        start + (distance * Point.Towards(projection.Direction(leaf)));

    /// <summary>Neighbours of one colour share a cell, since viewers show a seam between two.</summary>
    private IEnumerable<Patch> Cells(TipColours strip, double near, double far)
    {
        IReadOnlyList<int> leaves = layout.LeavesByRow;
        for (int first = 0, last; first < leaves.Count; first = last + 1)
        {
            last = first;
            if (shown.IsTriangle(leaves[first]))
            {
                foreach (Patch share in Shares(strip, leaves[first], near, far))
                    yield return share;
                continue;
            }
            string? ColourAt(int row) => strip.EntryOf(tree.Label(leaves[row]))?.Colour;
            while (
                !isUnrooted
                && last + 1 < leaves.Count
                && ColourAt(first) is not null
                && ColourAt(last + 1) == ColourAt(first)
            )
                last++;
            if (ColourAt(first) is { } colour)
                yield return new Patch(projection.Cell(leaves[first], leaves[last], near, far), colour);
        }
    }

    /// <summary>The cell of a triangle is shared out among the colours of its taxa.</summary>
    private IEnumerable<Patch> Shares(TipColours strip, int leaf, double near, double far)
    {
        int?[] groups = [.. shown.TaxaOf(leaf).Select(strip.GroupOf).Order()];
        double step = (far - near) / groups.Length;
        foreach (var (colour, count) in groups.OfType<int>().CountBy(group => strip.Groups[group].Colour))
            yield return new Patch(projection.Cell(leaf, leaf, near, near += count * step), colour);
    }
}
