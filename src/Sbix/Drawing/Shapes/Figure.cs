namespace Sbix.Drawing;

/// <summary>
/// A picture as layers of lines, arcs and text, in no format yet. Its page is the box around them, and a margin.
/// </summary>
internal sealed class Figure
{
    private const double Margin = 16;

    private readonly List<Layer> layers = [];

    /// <summary>From the bottom up.</summary>
    public IReadOnlyList<Layer> Layers => layers;

    public Point TopLeft { get; private set; } = new(double.PositiveInfinity, double.PositiveInfinity);

    public Point BottomRight { get; private set; } = new(double.NegativeInfinity, double.NegativeInfinity);

    public Point PageCorner => new(Math.Floor(TopLeft.X - Margin), Math.Floor(TopLeft.Y - Margin));

    public Point PageSize =>
        new Point(Math.Ceiling(BottomRight.X + Margin), Math.Ceiling(BottomRight.Y + Margin)) - PageCorner;

    public void Add(Layer layer)
    {
        layers.Add(layer);
        foreach (Point corner in layer.Outlines.SelectMany(outline => outline.Corners()))
            Include(corner);
        foreach (Box box in layer.Labels.Select(label => label.Box))
        {
            Include(box.Centre - box.Extent);
            Include(box.Centre + box.Extent);
        }
    }

    private void Include(Point point)
    {
        TopLeft = new Point(Math.Min(TopLeft.X, point.X), Math.Min(TopLeft.Y, point.Y));
        BottomRight = new Point(Math.Max(BottomRight.X, point.X), Math.Max(BottomRight.Y, point.Y));
    }
}
