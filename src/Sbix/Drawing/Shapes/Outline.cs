namespace Sbix.Drawing;

/// <summary>
/// A straight line to <paramref name="End"/>, or, given a radius, an arc to there that turns by up to 180 degrees.
/// </summary>
internal readonly record struct Leg(Point End, double Radius = 0, double Turn = 0);

/// <summary>A run of lines and arcs, to be stroked or filled.</summary>
internal sealed record Outline(Point Start, Leg[] Legs)
{
    // A chord then strays from its arc by a quarter of a pixel at most.
    private const double MostSagitta = 0.25;

    public static Outline Through(params Point[] corners) =>
        new(corners[0], Array.ConvertAll(corners[1..], corner => new Leg(corner)));

    /// <summary>An arc about the origin, from one angle to another.</summary>
    public static Outline Arc(double radius, double from, double to)
    {
        int count = Math.Abs(to - from) >= 180 ? 4 : 1;
        double turn = (to - from) / count;
        Leg[] legs =
        [
            .. Enumerable
                .Range(1, count)
                .Select(leg => new Leg(radius * Point.Towards(from + (leg * turn)), radius, turn)),
        ];
        return new Outline(radius * Point.Towards(from), legs);
    }

    /// <summary>The convex hull of some points, by Andrew's monotone chain.</summary>
    public static Outline Around(IEnumerable<Point> points)
    {
        static List<Point> Half(IEnumerable<Point> sorted)
        {
            List<Point> chain = [];
            foreach (Point next in sorted)
            {
                while (chain.Count > 1 && (chain[^1] - chain[^2]).Turned.Dot(next - chain[^1]) <= 0)
                    chain.RemoveAt(chain.Count - 1);
                chain.Add(next);
            }
            return chain;
        }
        Point[] fromLeft = [.. points.OrderBy(point => point.X).ThenBy(point => point.Y)];
        return Through([.. Half(fromLeft), .. Half(Enumerable.Reverse(fromLeft)).Skip(1)]);
    }

    /// <summary>This outline, then a line to the start of <paramref name="next"/>, and then that.</summary>
    public Outline Then(Outline next) => new(Start, [.. Legs, new Leg(next.Start), .. next.Legs]);

    /// <summary>The outline scaled about the origin, with the origin then moved to <paramref name="centre"/>.</summary>
    public Outline At(Point centre, double scale = 1) =>
        new(
            centre + (scale * Start),
            Array.ConvertAll(Legs, leg => new Leg(centre + (scale * leg.End), scale * leg.Radius, leg.Turn))
        );

    /// <summary>The corners of the outline when its arcs are cut into chords.</summary>
    public IEnumerable<Point> Corners()
    {
        Point from = Start;
        yield return from;
        foreach (var (end, radius, turn) in Legs)
        {
            if (turn != 0)
            {
                // A chord of angle a has the sagitta r a² / 8. The centre lies cot(a / 2) half-chords to the side of
                // its middle.
                double angle = double.DegreesToRadians(turn);
                int chords = (int)Math.Ceiling(Math.Abs(angle) / Math.Sqrt(8 * MostSagitta / radius));
                Point half = 0.5 * (end - from),
                    centre = from + half + (1 / Math.Tan(angle / 2) * half.Turned),
                    spoke = from - centre;
                for (int chord = 1; chord < chords; chord++)
                {
                    Point rotation = Point.Towards(turn * chord / chords);
                    yield return centre + (rotation.X * spoke) + (rotation.Y * spoke.Turned);
                }
            }
            yield return from = end;
        }
    }
}
