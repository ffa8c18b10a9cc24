using Sbix.Vectors;

namespace Sbix.Likelihood.Moves;

/// <summary>The partial likelihoods at a node, as the product of two vectors that is not yet taken.</summary>
internal readonly unsafe struct Partial(float* first, float* second)
{
    public float* First => first;

    public float* Second => second;
}

/// <summary>
/// The operations of a likelihood search, in single precision. Vectors are scaled freely, site by site; so only
/// log-likelihoods that were made from the same vectors can be compared. One instance a thread.
/// </summary>
internal abstract unsafe class LikelihoodKernel(SiteLayout layout)
{
    public const double Longest = 10;

    private const int MostSteps = 16;

    /// <summary>
    /// Newton's method doubles the digits, so a step this small leaves an error far below the sampling noise.
    /// </summary>
    private const double LastStep = 0.05;

    public SiteLayout Layout => layout;

    public double Shortest { get; } = ShortestFor(layout);

    /// <summary>A gain in log-likelihood below this is not worth a move, or may be rounding.</summary>
    public double LeastGain { get; } = 0.01 + (5e-7 * layout.Sites);

    /// <summary>
    /// At most a thousandth of one change, which stands for none. At length 0 a single conflicting site would be
    /// impossible.
    /// </summary>
    public static double ShortestFor(SiteLayout layout) => Math.Min(1e-6, 1e-3 / layout.Sites);

    public static LikelihoodKernel For(SiteLayout layout, VectorWidth? width = null) =>
        (width ?? LaneMath.Widest) switch
        {
            VectorWidth.Bits512 => new VectorLikelihoodKernel<Lanes512>(layout),
            VectorWidth.Bits256 => new VectorLikelihoodKernel<Lanes256>(layout),
            VectorWidth.Bits128 => new VectorLikelihoodKernel<Lanes128>(layout),
            _ => new VectorLikelihoodKernel<OneLane>(layout),
        };

    /// <summary>Carries a node's partial likelihoods to the other end of an edge.</summary>
    public abstract void Propagate(Partial from, double length, float* result);

    /// <summary>
    /// Scales each site so that its greatest value is 1. If it <paramref name="counts"/>, gives the log-likelihood that
    /// was taken out.
    /// </summary>
    public abstract double Normalise(float* vector, bool counts = false);

    /// <summary>Makes an edge with these two ends the one whose length is tried.</summary>
    public abstract void Prepare(Partial near, Partial far);

    /// <summary>The first and second derivative of the prepared edge's log-likelihood.</summary>
    public abstract (double Slope, double Curvature) Derivatives(double length);

    /// <summary>
    /// The prepared edge's log-likelihood. <paramref name="bySite"/> gets that of each site, in bits, unless it is
    /// null.
    /// </summary>
    public abstract double LogLikelihood(double length, float* bySite = null);

    /// <summary>The log-likelihood at a node where two vectors meet, and where a third joins them.</summary>
    public abstract (double Without, double With) AtNode(float* first, float* second, float* third);

    /// <summary>Prepares an edge, and gives its best length.</summary>
    public double BestLength(Partial near, Partial far, double guess)
    {
        Prepare(near, far);
        double length = Math.Clamp(guess, Shortest, Longest),
            rising = 0,
            falling = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            var (slope, curvature) = Derivatives(length);
            if (slope == 0)
                break;
            (rising, falling) = slope > 0 ? (length, falling) : (rising, length);

            // Newton's method on t times the slope, which is nearly linear in t. That has a false root at 0, so from
            // near 0 it is on the slope itself.
            double turn = slope + (length * curvature);
            double next =
                turn < 0 ? length * (1 - (slope / turn))
                : slope < 0 ? length / 3
                : Math.Max(2 * length, curvature < 0 ? length - (slope / curvature) : 1 / Layout.Sites);
            if (slope < 0 && -length * curvature < -0.01 * slope && curvature < 0)
                next = Shortest;
            next = Math.Clamp(next, Shortest, Math.Min(Longest, (8 * length) + 0.05));
            if (next < rising || next > falling)
                next = Math.Sqrt(Math.Max(rising, Shortest) * falling);
            bool isSettled = Math.Abs(next - length) <= LastStep * length;
            length = next;
            if (isSettled)
                break;
        }
        return length;
    }
}
