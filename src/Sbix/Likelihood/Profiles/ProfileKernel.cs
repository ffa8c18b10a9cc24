using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>A distance, with the variance that the curvature of its likelihood gives.</summary>
internal readonly record struct Measured(double Distance, double Variance);

/// <summary>
/// The two operations on profiles: merging two into their parent's, and measuring the distance between two. One
/// instance a thread.
/// </summary>
internal abstract class ProfileKernel(ProfileLayout layout)
{
    /// <summary>The shortest distance at which a difference still has a likelihood above rounding noise.</summary>
    public const double Resolution = 2e-6;

    private const double Longest = 10;

    private const int MostSteps = 12;

    /// <summary>
    /// Newton's method doubles the digits, so a step this small leaves an error far below the sampling noise.
    /// </summary>
    private const double LastStep = 0.03;

    public ProfileLayout Layout => layout;

    /// <summary>A small part of one change. At length 0 a single conflicting site would be impossible.</summary>
    public double Shortest { get; } = Math.Max(Resolution, 0.05 / Math.Max(1, layout.Patterns.EffectiveLength));

    public static ProfileKernel For(ProfileLayout layout, VectorWidth? width = null) =>
        (width ?? LaneMath.Widest) switch
        {
            VectorWidth.Bits512 => new VectorProfileKernel<Lanes512>(layout),
            VectorWidth.Bits256 => new VectorProfileKernel<Lanes256>(layout),
            VectorWidth.Bits128 => new VectorProfileKernel<Lanes128>(layout),
            _ => new VectorProfileKernel<OneLane>(layout),
        };

    /// <summary>
    /// The profile of the node that has the two as children at the given lengths. If <paramref name="logScales"/> is
    /// given, log2 of the factor by which each slot was scaled is added to it; over a tree those sum to the
    /// log-likelihood.
    /// </summary>
    public abstract void Merge(
        AlignedFloats first,
        double firstLength,
        AlignedFloats second,
        double secondLength,
        AlignedFloats parent,
        AlignedFloats? logScales = null
    );

    /// <summary>The first and second derivative of the log-likelihood of two profiles at a distance.</summary>
    public abstract (double Slope, double Curvature) Derivatives(
        AlignedFloats first,
        AlignedFloats second,
        double distance,
        AlignedFloats siteWeights
    );

    /// <summary>
    /// How much a profile tells of each site at the far end of a branch: 1 for a known state at length 0, 0 for a gap.
    /// </summary>
    public abstract void Knowledge(AlignedFloats profile, double length, AlignedFloats shares);

    /// <summary>Each site's own weight, times two shares.</summary>
    public abstract void WeighSites(AlignedFloats firstShares, AlignedFloats secondShares, AlignedFloats siteWeights);

    /// <summary>
    /// The maximum-likelihood distance. If the profiles share no site it stays at <paramref name="guess"/>.
    /// </summary>
    public Measured Distance(AlignedFloats first, AlignedFloats second, double guess, AlignedFloats? siteWeights = null)
    {
        double distance = Math.Clamp(guess, Shortest, Longest),
            variance = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            var (slope, curvature) = Derivatives(first, second, distance, siteWeights ?? layout.SlotWeights);
            variance = curvature < -1 ? -1 / curvature : 1;
            if (slope == 0)
                break;

            // Newton's method on t times the slope, which is nearly linear in t for close profiles.
            double turn = slope + (distance * curvature);
            double next = turn < 0 ? distance * (1 - (slope / turn)) : distance * (slope > 0 ? 4 : 0.4);
            next = Math.Clamp(next, Math.Max(Shortest, distance / 8), Math.Min(Longest, distance * 16));
            bool settled = Math.Abs(next - distance) <= LastStep * distance;
            distance = next;
            if (settled)
                break;
        }
        return new Measured(distance, variance);
    }
}
