namespace Sbix.Drawing;

/// <summary>
/// A place or a step on a figure, in pixels. Y runs down, so angles, which are in degrees, run clockwise from the
/// right.
/// </summary>
internal readonly record struct Point(double X, double Y)
{
    public double Length => double.Hypot(X, Y);

    /// <summary>This step after a quarter turn clockwise.</summary>
    public Point Turned => new(-Y, X);

    public static Point operator +(Point one, Point other) => new(one.X + other.X, one.Y + other.Y);

    public static Point operator -(Point one, Point other) => new(one.X - other.X, one.Y - other.Y);

    public static Point operator *(double factor, Point step) => new(factor * step.X, factor * step.Y);

    /// <summary>One pixel in a direction.</summary>
    public static Point Towards(double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new Point(cos, sin);
    }

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);

    /// <summary>As SVG writes it.</summary>
    public override string ToString() => FormattableString.Invariant($"{X:0.##} {Y:0.##}");
}
