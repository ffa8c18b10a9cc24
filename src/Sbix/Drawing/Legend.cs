namespace Sbix.Drawing;

/// <summary>The keys to the markers and strips of a figure, to the right of everything else.</summary>
internal static class Legend
{
    private const double RowHeight = 16;
    private const double Spacing = 24;

    // A short tree still gets this much height for keys, before they go on in another column.
    private const double LeastHeight = 400;

    public static Layer Beside(Figure figure, TipDecoration decoration)
    {
        List<Patch> swatches = [];
        List<Label> labels = [];
        double top = figure.TopLeft.Y + (RowHeight / 2),
            bottom = Math.Max(figure.BottomRight.Y, top + LeastHeight);
        var at = new Point(figure.BottomRight.X + Spacing, top);
        foreach (TipColours key in decoration.All)
        {
            if (at.Y > top && at.Y + (RowHeight * key.Groups.Count) > bottom)
                at = new Point(labels.Max(label => label.From.X + label.Width) + Spacing, top);
            labels.Add(new Label(key.Title, TipLayers.NameSize + 1, at, IsBold: true));
            foreach (TipGroup group in key.Groups)
            {
                at += new Point(0, RowHeight);
                swatches.Add(new Patch(group.Marker.At(at + new Point(5, 0)), group.Colour));
                labels.Add(new Label(group.Name, TipLayers.NameSize, at + new Point(15, 0)));
            }
            at += new Point(0, Spacing);
        }
        return new Layer("legend") { Patches = swatches, Labels = labels };
    }
}
