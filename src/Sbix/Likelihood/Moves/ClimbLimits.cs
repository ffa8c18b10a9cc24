namespace Sbix.Likelihood.Moves;

/// <summary>How hard a climb looks. The first four are in log units.</summary>
/// <param name="Doubtful">An NNI that is less far behind gets all five of its lengths fitted.</param>
/// <param name="Clear">No SPR crosses an edge first whose NNIs are so far behind.</param>
/// <param name="Reach">An SPR goes no further from a place that is so far behind the best.</param>
/// <param name="FittingGain">What fitting the lengths at a place may add to its lazy score.</param>
/// <param name="Radius">The most edges that an SPR crosses.</param>
/// <param name="MostPlaces">How many places an SPR tries in each direction.</param>
/// <param name="MostFitted">How many of those get their lengths fitted.</param>
internal sealed record ClimbLimits(
    double Doubtful,
    double Clear,
    double Reach,
    double FittingGain,
    int Radius,
    int MostPlaces,
    int MostFitted
)
{
    public static ClimbLimits Quick { get; } = new(0, 5, 5, 1, Radius: 8, MostPlaces: 24, MostFitted: 1);

    public static ClimbLimits Normal { get; } = new(5, 15, 15, 10, Radius: 10, MostPlaces: 40, MostFitted: 3);

    /// <summary>Among ties, a subtree's place may be many edges away.</summary>
    public static ClimbLimits Wide { get; } = Normal with { Radius = 24, MostPlaces = 300 };

    /// <summary>After a perturbation. Many narrow tries find more than a few wide ones.</summary>
    public static ClimbLimits Try { get; } = new(0, 5, 10, 6, Radius: 10, MostPlaces: 20, MostFitted: 2);

    /// <summary>What unfitted lengths cost an NNI is a bias and not noise, so it grows as the square.</summary>
    public ClimbLimits Scaled(double factor) =>
        this with
        {
            Doubtful = Doubtful * factor * factor,
            Clear = Clear * factor,
            Reach = Reach * factor,
            FittingGain = FittingGain * factor,
        };
}
