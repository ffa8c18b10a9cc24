namespace Sbix.Models;

/// <summary>
/// Maximises a smooth, costly function of a few nearly independent variables: by a parabola along each in turn, and
/// then along the way that the sweep went, which follows the ridges. It never ends below its start, and takes a bounded
/// number of values.
/// </summary>
internal sealed class CoordinateSearch(
    Func<double[], double> function,
    double[] start,
    (double Low, double High)[] bounds
)
{
    private const double FirstStep = 0.15;
    private const double LeastStep = 0.01;

    /// <summary>A parabola is trusted this many steps out.</summary>
    private const double Trust = 8;

    public double[] Point { get; private set; } = start;

    public double Value { get; private set; } = function(start);

    public void Run(int mostSweeps, double tolerance)
    {
        double[] steps = Array.ConvertAll(Point, _ => FirstStep);
        for (int sweep = 0; sweep < mostSweeps; sweep++)
        {
            var (from, before) = (Point, Value);
            for (int axis = 0; axis < steps.Length; axis++)
            {
                var direction = new double[steps.Length];
                direction[axis] = steps[axis];
                Along(direction);
                steps[axis] = Math.Clamp(Math.Abs(Point[axis] - from[axis]) / 2, LeastStep, 1);
            }
            if (!(Value - before > tolerance))
                return;
            if (steps.Length > 1 && sweep > 0)
                Along([.. Point.Zip(from, (now, then) => (now - then) / 2)]);
        }
    }

    private void Along(double[] direction)
    {
        var (origin, middle) = (Point, Value);
        double ahead = Try(origin, direction, 1),
            behind = Try(origin, direction, -1);
        double slope = (ahead - behind) / 2,
            curvature = ahead + behind - (2 * middle);
        double steps = curvature < 0 ? Math.Clamp(-slope / curvature, -Trust, Trust) : double.CopySign(Trust, slope);
        if (
            double.IsFinite(slope)
            && Math.Abs(slope * steps) > 1e-3
            && Try(origin, direction, steps) < Value
            && Math.Abs(steps) > 3
        )
            Try(origin, direction, steps / 2.5);
    }

    private double Try(double[] origin, double[] direction, double steps)
    {
        double[] point =
        [
            .. origin.Select(
                (value, axis) => Math.Clamp(value + (steps * direction[axis]), bounds[axis].Low, bounds[axis].High)
            ),
        ];
        double found = function(point);
        if (found > Value || double.IsNaN(Value))
            (Point, Value) = (point, found);
        return found;
    }
}
