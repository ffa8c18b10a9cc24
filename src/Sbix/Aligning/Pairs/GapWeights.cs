namespace Sbix.Aligning.Pairs;

/// <summary>
/// The position-specific weights of a column. Between two matches, a profile's columns are either all skipped, as
/// insertions of a few of its sequences, or lie in one new gap.
/// </summary>
/// <param name="Match">A factor on the odds of its matches.</param>
/// <param name="Skip">The weight of passing it over without a new gap.</param>
/// <param name="Extension">Its weight in a new gap.</param>
internal readonly record struct GapWeights(float Match, double Skip, double Extension)
{
    /// <summary>The weight of an overhang of any length.</summary>
    public const double Overhang = 0.01;

    /// <summary>A match is favoured a little, or the many ways of making gaps would outweigh a weak one.</summary>
    private const float MatchBonus = 1.02f;

    /// <summary>The weight of skipping a column that is as often present as not.</summary>
    private const double SkipAtEvenOdds = 0.2;

    public static GapWeights Of(float presence, AlignmentModel model)
    {
        double absence = Math.Max(0, 1.0 - presence);
        return new GapWeights(
            MatchBonus * (presence < absence ? (float)(presence / absence) : 1),
            Math.Min(1, SkipAtEvenOdds * absence / presence),
            absence + (presence * model.GapExtension)
        );
    }
}
