namespace Sbix.Drawing;

/// <summary>A rectangle at any angle. <paramref name="Axis"/> is one pixel along its length.</summary>
internal readonly record struct Box(Point Centre, Point Axis, double HalfLength, double HalfHeight)
{
    /// <summary>From the centre to the lower right corner of the upright rectangle around the box.</summary>
    public Point Extent => new(ReachAlong(new Point(1, 0)), ReachAlong(new Point(0, 1)));

    /// <summary>Two rectangles are apart if and only if their shadows along one of their four sides are.</summary>
    public bool Overlaps(Box other) =>
        MeetsAlong(Axis.Turned, other)
        && MeetsAlong(Axis, other)
        && MeetsAlong(other.Axis.Turned, other)
        && MeetsAlong(other.Axis, other);

    private bool MeetsAlong(Point direction, Box other) =>
        Math.Abs((Centre - other.Centre).Dot(direction)) < ReachAlong(direction) + other.ReachAlong(direction);

    private double ReachAlong(Point direction) =>
        (HalfLength * Math.Abs(Axis.Dot(direction))) + (HalfHeight * Math.Abs(Axis.Turned.Dot(direction)));
}
