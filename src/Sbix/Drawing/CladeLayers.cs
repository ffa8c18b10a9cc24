using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>The marks of named clades that lie behind the tree or beyond its names: boxes and brackets.</summary>
internal sealed class CladeLayers(ShownTree shown, TreeLayout layout, Projection projection, Figure figure)
{
    private const double Space = 6;
    private const double Tick = 3;

    /// <summary>How far out the names end.</summary>
    private readonly double rim = figure
        .Layers.SelectMany(layer =>
            layer
                .Labels.Where(_ => layer.Name == "names")
                .Select(label => label.End)
                .Concat(layer.Outlines.SelectMany(outline => outline.Corners()))
        )
        .Max(projection.ReachOf);

    private readonly IReadOnlyList<Label>? tipNames = figure
        .Layers.FirstOrDefault(layer => layer.Name == "names")
        ?.Labels;
    private readonly LeafSpans spans = new(shown.Tree);

    /// <summary>Outer clades first.</summary>
    private IEnumerable<(NamedClade Clade, int Top)> Parts =>
        from clade in shown.Annotation.Clades
        orderby clade.Level descending
        from top in clade.Parts.Select(shown.CopyOf).OfType<int>()
        select (clade, top);

    public Layer Boxes() =>
        new("boxes")
        {
            Patches =
            [
                .. Parts.Select(part => new Patch(
                    projection.Behind(part.Top, rim + 2, part.Clade.Level),
                    part.Clade.Shade
                )),
            ],
        };

    /// <summary>
    /// A layer for each colour, and one of the names that have room, larger parts first. A triangle that bears its
    /// clade's name needs no bracket. A name is repeated for every so many rows, if those are the pages.
    /// </summary>
    public (List<Layer> Layers, int LeftOut) Brackets(int rowsPerPage)
    {
        List<(string Colour, Outline Line)> lines = [];
        List<Label> names = [];
        var obstacles = new Obstacles(new Figure());
        var (offset, leftOut) = (Space + Tick, 0);
        foreach (
            var level in Parts
                .Where(part => !IsNamedTriangle(part.Clade, part.Top))
                .GroupBy(part => part.Clade.Level)
                .Reverse()
        )
        {
            double widest = 0;
            foreach (var (clade, top) in level.OrderByDescending(part => spans.Size(part.Top)))
            {
                var (first, last) = layout.LeafRows(top);
                double reach = offset + RimOf(top);
                var (from, to) = (first - 0.35, last + 0.35);
                lines.Add(
                    (
                        clade.Colour,
                        Outline
                            .Through(projection.Rim(from, reach - Tick))
                            .Then(projection.Along(from, to, reach))
                            .Then(Outline.Through(projection.Rim(to, reach - Tick)))
                    )
                );
                for (int page = first / rowsPerPage; page <= last / rowsPerPage; page++)
                {
                    double row =
                        (Math.Max(first, (double)page * rowsPerPage) + Math.Min(last, ((page + 1.0) * rowsPerPage) - 1))
                        / 2;
                    var name = new Label(
                        clade.Name,
                        TipLayers.NameSize + 1,
                        projection.Rim(row, reach + Space),
                        projection.Outward(row, reach)
                    );

                    // Around a circle, a name that fits along its bracket takes far less room that way.
                    bool liesAlong =
                        projection is not RectangularProjection
                        && name.Width
                            < Math.Min(
                                0.7 * reach,
                                double.DegreesToRadians(projection.Outward(to, reach) - projection.Outward(from, reach))
                                    * reach
                            );
                    if (liesAlong)
                    {
                        Point outward = Point.Towards(name.Direction);
                        name = name with
                        {
                            From = name.From + (Tick * outward) - (name.Width / 2 * outward.Turned),
                            Direction = name.Direction + 90,
                        };
                    }
                    widest = Math.Max(widest, projection.ReachOf(name.End) - reach - (liesAlong ? 0 : Space));
                    if (obstacles.TryTake(name.Box))
                        names.Add(name);
                    else
                        leftOut++;
                }
            }
            offset += widest + (2 * Space) + Tick;
        }
        IEnumerable<Layer> brackets = lines
            .GroupBy(line => line.Colour, line => line.Line)
            .Select(ofColour => new Layer($"brackets-{ofColour.Key[1..]}")
            {
                Lines = [.. ofColour],
                Pen = new Pen(ofColour.Key, 1.4),
            });
        return ([.. brackets, new Layer("clades") { Labels = names }], leftOut);
    }

    /// <summary>
    /// Unrooted, a clade has a wedge to itself. If that is wide enough for a name, its bracket need only clear its own.
    /// </summary>
    private double RimOf(int top)
    {
        if (projection is not UnrootedProjection || tipNames is null)
            return rim;
        double own = shown
            .Tree.Subtree(top)
            .Select(projection.Place)
            .Concat(Enumerable.Range(spans.Start(top), spans.Size(top)).Select(leaf => tipNames[leaf].End))
            .Max(projection.ReachOf);
        return 2 * Math.PI * own * spans.Size(top) / shown.Tree.LeafCount > 2 * TipLayers.NameSize ? own : rim;
    }

    private bool IsNamedTriangle(NamedClade clade, int top) =>
        !shown.Tree.IsLeaf(top)
        && shown.Tree.SubtreeEnd(top) == top + 2
        && shown.IsTriangle(top + 1)
        && shown.NamesakeOf(shown.OriginalOf(top)) == clade
        && tipNames is not null;
}
