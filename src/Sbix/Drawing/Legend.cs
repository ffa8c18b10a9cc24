namespace Sbix.Drawing;

/// <summary>The keys to the marks of a figure, in columns.</summary>
internal sealed class Legend
{
    private const double RowHeight = 16;
    private const double Spacing = 24;
    private const int HeatRows = 5;

    // A short tree still gets this much height for keys, before they go on in another column.
    private const double LeastHeight = 400;

    private readonly List<Patch> swatches = [];
    private readonly List<Label> labels = [];
    private readonly Point start;
    private readonly double height;
    private Point at;

    private Legend(Point start, double height) => (this.start, this.height, at) = (start, height, start);

    /// <summary>The keys that list groups. Clades have one if no brackets name them.</summary>
    public static IEnumerable<(string Title, IReadOnlyList<TipGroup> Groups)> KeysOf(Annotation annotation)
    {
        foreach (TipColours column in annotation.Tips.Keyed)
            yield return (column.Title, column.Groups);
        if (annotation.Clades.Count > 0 && !annotation.CladeStyle.HasFlag(CladeStyle.Bracket))
        {
            bool isPale = !annotation.CladeStyle.HasFlag(CladeStyle.Branches);
            yield return (
                "Clades",
                [
                    .. annotation.Clades.Select(clade => new TipGroup(
                        clade.Name,
                        isPale ? clade.Shade : clade.Colour,
                        Palette.Square(5)
                    )),
                ]
            );
        }
        if (annotation.Dots is { } dots)
            yield return (SupportDots.Title, dots.Groups);
    }

    /// <summary>
    /// To the right of everything else, and no higher than <paramref name="mostHeight"/> if it can be.
    /// </summary>
    public static Layer Beside(Figure figure, Annotation annotation, FigureLayout layout, double mostHeight) =>
        new Legend(
            new Point(figure.BottomRight.X + Spacing, figure.TopLeft.Y + (RowHeight / 2)),
            Math.Min(mostHeight, Math.Max(figure.Size.Y - (RowHeight / 2), LeastHeight))
        ).Draw(annotation, layout);

    public static Layer Below(Figure figure, Annotation annotation, FigureLayout layout) =>
        new Legend(new Point(figure.TopLeft.X, figure.BottomRight.Y + Spacing), 0).Draw(annotation, layout);

    private Layer Draw(Annotation annotation, FigureLayout layout)
    {
        foreach (var (title, groups) in KeysOf(annotation))
        {
            Head(title, groups.Count);
            foreach (TipGroup group in groups)
            {
                at += new Point(0, RowHeight);
                swatches.AddRange(group.At(at + new Point(5, 0)));
                labels.Add(new Label(group.Name, TipLayers.NameSize, at + new Point(15, 0)));
            }
            at += new Point(0, Spacing);
        }
        if (annotation.Tips.Heat is { } heat)
            Draw(heat);

        // Unrooted, columns have no place for headings.
        string[] headings = [.. annotation.Tips.Strips.Select(strip => strip.Title)];
        if (layout == FigureLayout.Unrooted && headings.Length > 1)
        {
            Head("Squares, outwards", headings.Length);
            foreach (string heading in headings)
                labels.Add(new Label(heading, TipLayers.NameSize, at += new Point(0, RowHeight)));
        }
        return new Layer("legend") { Patches = swatches, Labels = labels };
    }

    private void Head(string title, int rows)
    {
        if (at.Y > start.Y && at.Y + (RowHeight * rows) > start.Y + height)
            at = new Point(labels.Max(label => label.From.X + label.Width) + Spacing, start.Y);
        labels.Add(new Label(title, TipLayers.NameSize + 1, at, IsBold: true));
    }

    /// <summary>
    /// Each shade reaches to the foot of the bar and is covered by the next, so that there are no seams.
    /// </summary>
    private void Draw(HeatScale heat)
    {
        Head(heat.Title, HeatRows);
        Point At(double share, double right) => at + new Point(right, RowHeight * (1 + (share * (HeatRows - 1))));
        for (int step = 0; step < HeatScale.Shades; step++)
        {
            double share = (double)step / HeatScale.Shades;
            swatches.Add(
                new Patch(
                    Outline.Through(At(share, 0), At(share, 10), At(1, 10), At(1, 0)),
                    heat.Shade(HeatScale.Shades - 1 - step)
                )
            );
        }
        foreach (double share in (double[])[0, 0.5, 1])
            labels.Add(
                new Label(HeatScale.Spell(double.Lerp(heat.Most, heat.Least, share)), TipLayers.NameSize, At(share, 15))
            );
        at += new Point(0, (HeatRows * RowHeight) + Spacing);
    }
}
