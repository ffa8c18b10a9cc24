using MathNet.Numerics;
using Sbix.Sequences;

namespace Sbix.Models;

/// <summary>A rate, and the share of the sites that have it.</summary>
internal readonly record struct RateClass(double Rate, double Share);

/// <summary>A model with a value for each of its parameters.</summary>
/// <param name="Spec">The model.</param>
/// <param name="Process">Its process, with the exchange rates and the frequencies.</param>
/// <param name="Shape">The shape of its gamma rates, if it has them.</param>
/// <param name="Invariant">The share of sites that never change.</param>
/// <param name="Rate">The factor on all branch lengths, by which partitions differ.</param>
internal sealed record SiteModel(ModelSpec Spec, SubstitutionModel Process, double Shape, double Invariant, double Rate)
{
    /// <summary>
    /// The model before any fit. Exchange rates start like those of <paramref name="like"/>, if it is given.
    /// </summary>
    public static SiteModel Start(ModelSpec spec, double[] counted, SiteModel? like = null)
    {
        ModelFamily family = spec.Family;
        double[] equal = Array.ConvertAll(counted, _ => 1.0);
        double[] frequencies = spec.Frequencies switch
        {
            FrequencySource.Given => spec.GivenFrequencies!,
            FrequencySource.Counted or FrequencySource.Fitted => counted,
            FrequencySource.Family => family.Matrix?.Frequencies ?? equal,
            _ => equal,
        };
        double[] rates = spec.GivenRates ?? family.RatesLike(like?.Process.Exchanges ?? [1, 3, 1, 1, 3, 1]);
        var process = new SubstitutionModel(family.Name, frequencies, family.Exchanges(rates, counted.Length));
        double invariant = !spec.HasInvariant
            ? 0
            : spec.GivenInvariant ?? (like is { Invariant: > 0 } ? like.Invariant : 0.1);
        return new SiteModel(spec, process, spec.GivenShape ?? like?.Shape ?? 1, invariant, like?.Rate ?? 1);
    }

    /// <summary>
    /// The parameters that were taken from the data, as the Bayesian information criterion counts them.
    /// </summary>
    public int FreeParameters =>
        (Spec.GivenRates is null ? Spec.Family.RateCount : 0)
        + (Spec.Frequencies is FrequencySource.Counted or FrequencySource.Fitted ? Process.StateCount - 1 : 0)
        + (Spec is { Categories: > 1, GivenShape: null } ? 1 : 0)
        + (Spec is { HasInvariant: true, GivenInvariant: null } ? 1 : 0);

    /// <summary>Null without gamma rates.</summary>
    public double? GammaShape => Spec.Categories > 1 ? Shape : null;

    /// <summary>The model with every value in braces.</summary>
    public ModelSpec Fixed =>
        Spec with
        {
            GivenRates = Spec.Family.RatesLike(Process.Exchanges),
            Frequencies = Spec.Frequencies is FrequencySource.Family or FrequencySource.Equal
                ? Spec.Frequencies
                : FrequencySource.Given,
            GivenFrequencies = Process.Frequencies,
            GivenShape = Shape,
            GivenInvariant = Invariant,
        };

    /// <summary>
    /// The rates of the sites that change: the means of equally likely parts of a gamma distribution (Yang 1994).
    /// </summary>
    public RateClass[] ChangingClasses()
    {
        int count = Spec.Categories;
        var classes = new RateClass[count];
        double meanBelow = 0;
        for (int i = 0; i < count; i++)
        {
            double meanUpTo =
                i == count - 1 ? 1 : SpecialFunctions.GammaLowerRegularized(Shape + 1, Quantile((i + 1.0) / count));
            classes[i] = new RateClass(
                Rate * count * (meanUpTo - meanBelow) / (1 - Invariant),
                (1 - Invariant) / count
            );
            meanBelow = meanUpTo;
        }
        return classes;
    }

    /// <summary>All classes, by rising rate.</summary>
    public RateClass[] Classes() => Invariant == 0 ? ChangingClasses() : [new(0, Invariant), .. ChangingClasses()];

    /// <summary>The likelihood of a pattern at a site that never changes.</summary>
    public double IfInvariant(Pattern pattern)
    {
        double sum = 0;
        for (int state = 0; state < Process.StateCount; state++)
            sum += (pattern.CommonStates >> state & 1) * Process.Frequencies[state];
        return sum;
    }

    /// <summary>By bisection on the logarithm, which also holds for the tiny quantiles of a small shape.</summary>
    private double Quantile(double share)
    {
        double low = -700,
            high = Math.Log((10 * Shape) + 50);
        for (int step = 0; step < 50; step++)
        {
            double middle = (low + high) / 2;
            (low, high) =
                SpecialFunctions.GammaLowerRegularized(Shape, Math.Exp(middle)) < share
                    ? (middle, high)
                    : (low, middle);
        }
        return Math.Exp(low);
    }
}
