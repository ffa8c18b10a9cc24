namespace Sbix.Drawing;

/// <summary>
/// The part of a figure from <paramref name="Top"/> to <paramref name="Bottom"/>, on a page whose upper left is at
/// <paramref name="Corner"/>, with what only this page has.
/// </summary>
internal sealed record Page(
    Point Corner,
    double Top = double.NegativeInfinity,
    double Bottom = double.PositiveInfinity,
    Layer? Own = null
);

/// <summary>Pages of a stated size, which is in pixels of the figure.</summary>
internal sealed record Print(Point Size, double PointsPerPixel, Page[] Pages);

/// <summary>
/// A picture as layers of lines, arcs and text, in no format yet. Unless it has a <see cref="Print"/>, its page is the
/// box around them, and a margin.
/// </summary>
internal sealed class Figure
{
    private const double Margin = 16;

    private readonly List<Layer> layers = [];

    /// <summary>From the bottom up.</summary>
    public IReadOnlyList<Layer> Layers => layers;

    public Point TopLeft { get; private set; } = new(double.PositiveInfinity, double.PositiveInfinity);

    public Point BottomRight { get; private set; } = new(double.NegativeInfinity, double.NegativeInfinity);

    public Point Size => BottomRight - TopLeft;

    public Print? Print { get; set; }

    public IReadOnlyList<Page> Pages => Print?.Pages ?? [new Page(PageCorner)];

    public Point PageCorner =>
        Print?.Pages[0].Corner ?? new(Math.Floor(TopLeft.X - Margin), Math.Floor(TopLeft.Y - Margin));

    public Point PageSize =>
        Print?.Size
        ?? new Point(Math.Ceiling(BottomRight.X + Margin), Math.Ceiling(BottomRight.Y + Margin)) - PageCorner;

    public void Add(Layer layer, bool isLowest = false)
    {
        layers.Insert(isLowest ? 0 : layers.Count, layer);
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
