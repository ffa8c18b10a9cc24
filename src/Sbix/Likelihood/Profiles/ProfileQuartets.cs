using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>A profile, and the length of the branch from it to its end of the quartet's inner edge.</summary>
internal readonly record struct Arm(AlignedFloats Profile, double Length);

/// <summary>
/// What a quartet AB|CD of profiles says: how the pair sum changes under each rival pairing, the scale of the
/// sampling noise in that, and the distance from A to the node that joins C and D.
/// </summary>
internal readonly record struct ProfileQuartet(double ChangeToC, double ChangeToD, double Noise, double FirstToFarNode);

/// <summary>
/// Measures the six distances of a quartet of profiles. A change on A's own branch cancels between the pair sums only
/// if all pairs give its site the same weight. A pair's likelihood already weighs a site by what its own two profiles
/// know of it, so it is also weighed by what the other two know. With gaps, this leaves the sites that all four have.
/// </summary>
internal sealed class ProfileQuartets(ProfileKernel kernel)
{
    /// <summary>
    /// Knowledge fades along a branch, faster at fast sites. Counting this share of each branch did best on
    /// simulations.
    /// </summary>
    private const double Fade = 0.5;

    private readonly AlignedFloats[] knowledge =
    [
        .. Enumerable.Range(0, 4).Select(_ => new AlignedFloats(kernel.Layout.SlotWeights.Length)),
    ];
    private readonly AlignedFloats siteWeights = new(kernel.Layout.SlotWeights.Length);

    /// <summary><paramref name="middle"/> and the arms' lengths are only first guesses of the distances.</summary>
    public ProfileQuartet Measure(ReadOnlySpan<Arm> arms, double middle)
    {
        for (int arm = 0; arm < 4; arm++)
            kernel.Knowledge(arms[arm].Profile, Fade * arms[arm].Length, knowledge[arm]);
        Measured ab = Pair(arms, 0, 1, 2, 3, 0),
            cd = Pair(arms, 2, 3, 0, 1, 0);
        Measured ac = Pair(arms, 0, 2, 1, 3, middle),
            bd = Pair(arms, 1, 3, 0, 2, middle);
        Measured ad = Pair(arms, 0, 3, 1, 2, middle),
            bc = Pair(arms, 1, 2, 0, 3, middle);
        double current = ab.Distance + cd.Distance;
        return new ProfileQuartet(
            ac.Distance + bd.Distance - current,
            ad.Distance + bc.Distance - current,
            Math.Sqrt(ac.Variance + bd.Variance + ad.Variance + bc.Variance),
            Math.Max(0, 0.5 * (ac.Distance + ad.Distance - cd.Distance))
        );
    }

    private Measured Pair(ReadOnlySpan<Arm> arms, int first, int second, int third, int fourth, double between)
    {
        kernel.WeighSites(knowledge[third], knowledge[fourth], siteWeights);
        return kernel.Distance(
            arms[first].Profile,
            arms[second].Profile,
            arms[first].Length + between + arms[second].Length,
            siteWeights
        );
    }
}
