namespace Sbix.Search.Quartets;

/// <summary>
/// The weighted frustration of the three pairings of an edge, each divided by 2^<paramref name="Log2Unit"/>
/// to keep it in range. <paramref name="Magnitude"/> is a like sum with D1 in place of Di - m, which sets the scale of
/// what rounding the distances can do to a cost.
/// </summary>
internal readonly record struct EdgeCosts(
    double Current,
    double AWithC,
    double AWithD,
    double Magnitude,
    double Log2Unit
)
{
    /// <summary>A few times the rounding error of a float.</summary>
    private const double Noise = 1e-6;

    /// <summary>
    /// How far the better rival exceeds the current pairing, as a share of their sum: from -1 to 1, and 0 for a tie.
    /// </summary>
    public double Margin
    {
        get
        {
            double rival = Math.Min(AWithC, AWithD);
            return Math.Abs(rival - Current) <= Noise * Magnitude ? 0 : (rival - Current) / (rival + Current);
        }
    }

    public double this[Pairing pairing] =>
        pairing switch
        {
            Pairing.Current => Current,
            Pairing.AWithC => AWithC,
            _ => AWithD,
        };

    public static EdgeCosts operator -(EdgeCosts left, EdgeCosts right) =>
        left + new EdgeCosts(-right.Current, -right.AWithC, -right.AWithD, -right.Magnitude, right.Log2Unit);

    public static EdgeCosts operator +(EdgeCosts left, EdgeCosts right)
    {
        if (left == default || right == default)
            return left == default ? right : left;
        double unit = Math.Max(left.Log2Unit, right.Log2Unit);
        double l = Math.Pow(2, left.Log2Unit - unit),
            r = Math.Pow(2, right.Log2Unit - unit);
        return new EdgeCosts(
            (l * left.Current) + (r * right.Current),
            (l * left.AWithC) + (r * right.AWithC),
            (l * left.AWithD) + (r * right.AWithD),
            (l * left.Magnitude) + (r * right.Magnitude),
            unit
        );
    }

    /// <summary>The sign of the change in cost on taking <paramref name="rival"/>; 0 within rounding noise.</summary>
    public int Change(Pairing rival) =>
        Math.Abs(this[rival] - Current) <= Noise * Magnitude ? 0
        : this[rival] < Current ? -1
        : 1;

    public EdgeCosts WithRivalsExchanged() => this with { AWithC = AWithD, AWithD = AWithC };
}
