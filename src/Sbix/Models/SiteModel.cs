using MathNet.Numerics;
using Sbix.Sequences;

namespace Sbix.Models;

/// <summary>A rate, and the share of the sites that have it.</summary>
internal readonly record struct RateClass(double Rate, double Share)
{
    private const double Least = 1e-9;

    /// <summary>
    /// The same classes with shares that sum to 1, and a mean rate of 1. None is quite empty or still.
    /// </summary>
    public static RateClass[] Normalised(RateClass[] classes)
    {
        double total = classes.Sum(rates => rates.Share);
        double mean = classes.Sum(rates => rates.Rate * rates.Share) / total;
        return Array.ConvertAll(classes, rates => new RateClass(
            Math.Max(Least, rates.Rate / mean),
            Math.Max(Least, rates.Share / total)
        ));
    }
}

/// <summary>A model with a value for each of its parameters.</summary>
/// <param name="Spec">The model.</param>
/// <param name="Process">Its process, with the exchange rates and the frequencies.</param>
/// <param name="Shape">The shape of its gamma rates, if it has them.</param>
/// <param name="Invariant">The share of sites that never change.</param>
/// <param name="Rate">The factor on all branch lengths, by which partitions differ.</param>
internal sealed record SiteModel(ModelSpec Spec, SubstitutionModel Process, double Shape, double Invariant, double Rate)
{
    /// <summary>A fit asks for the classes of one shape many times over.</summary>
    [ThreadStatic]
    private static (double Shape, RateClass[]? Classes) lastGamma;

    /// <summary>Its free rates, if it has them, with a mean of 1.</summary>
    public RateClass[] Free { get; init; } = [];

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
        double shape = spec.GivenShape ?? like?.Shape ?? 1;
        return new SiteModel(spec, process, shape, invariant, like?.Rate ?? 1)
        {
            Free = !spec.HasFreeRates
                ? []
                : spec.GivenClasses
                    ?? (
                        like?.Free.Length == spec.Categories
                            ? like.Free
                            : GammaClasses(Math.Clamp(shape, 0.3, 3), spec.Categories)
                    ),
        };
    }

    /// <summary>
    /// The parameters that were taken from the data, as the Bayesian information criterion counts them.
    /// </summary>
    public int FreeParameters =>
        (Spec.GivenRates is null ? Spec.Family.RateCount : 0)
        + (Spec.Frequencies is FrequencySource.Counted or FrequencySource.Fitted ? Process.StateCount - 1 : 0)
        + (Spec is { HasGamma: true, GivenShape: null } ? 1 : 0)
        + (Spec is { HasFreeRates: true, GivenClasses: null } ? 2 * (Spec.Categories - 1) : 0)
        + (Spec is { HasInvariant: true, GivenInvariant: null } ? 1 : 0);

    /// <summary>Null without gamma rates.</summary>
    public double? GammaShape => Spec.HasGamma ? Shape : null;

    /// <summary>
    /// The model with every value in braces, such that IQ-TREE 2 gives it the same likelihood. That ignores frequencies
    /// after a name such as K80, counts them for a bare TPM2, and cannot fix +I beside +R.
    /// </summary>
    public ModelSpec Fixed
    {
        get
        {
            bool isStated = Spec.Frequencies is not (FrequencySource.Family or FrequencySource.Equal);
            ModelSpec spec = Spec with
            {
                Family = isStated ? Spec.Family.WithUnequalFrequencies : Spec.Family,
                GivenRates = Spec.Family.RatesLike(Process.Exchanges),
                Frequencies =
                    isStated ? FrequencySource.Given
                    : Spec.Family.Name is "TPM2" or "TPM3" ? FrequencySource.Equal
                    : Spec.Frequencies,
                GivenFrequencies = Process.Frequencies,
                GivenShape = Shape,
                GivenInvariant = Invariant,
            };
            if (!Spec.HasFreeRates)
                return spec;
            RateClass[] classes = RateClass.Normalised(Classes());
            return spec with { HasInvariant = false, Categories = classes.Length, GivenClasses = classes };
        }
    }

    /// <summary>The classes of the sites that change.</summary>
    public RateClass[] ChangingClasses() =>
        Array.ConvertAll(Spec.HasFreeRates ? Free : GammaClasses(Shape, Spec.Categories), rates => new RateClass(
            Rate * rates.Rate / (1 - Invariant),
            (1 - Invariant) * rates.Share
        ));

    /// <summary>All classes. Their rates rise, except for free ones while they are fitted.</summary>
    public RateClass[] Classes() => Invariant == 0 ? ChangingClasses() : [new(0, Invariant), .. ChangingClasses()];

    /// <summary>The likelihood of a pattern at a site that never changes.</summary>
    public double IfInvariant(Pattern pattern)
    {
        double sum = 0;
        for (int state = 0; state < Process.StateCount; state++)
            sum += (pattern.CommonStates >> state & 1) * Process.Frequencies[state];
        return sum;
    }

    /// <summary>The means of equally likely parts of a gamma distribution (Yang 1994).</summary>
    private static RateClass[] GammaClasses(double shape, int count)
    {
        if (lastGamma.Shape == shape && lastGamma.Classes?.Length == count)
            return lastGamma.Classes;
        var classes = new RateClass[count];
        double meanBelow = 0;
        for (int i = 0; i < count; i++)
        {
            double meanUpTo =
                i == count - 1
                    ? 1
                    : SpecialFunctions.GammaLowerRegularized(shape + 1, Quantile(shape, (i + 1.0) / count));
            classes[i] = new RateClass(count * (meanUpTo - meanBelow), 1.0 / count);
            meanBelow = meanUpTo;
        }
        lastGamma = (shape, classes);
        return classes;
    }

    /// <summary>By bisection on the logarithm, which also holds for the tiny quantiles of a small shape.</summary>
    private static double Quantile(double shape, double share)
    {
        double low = -700;
        double high = Math.Log((10 * shape) + 50);
        for (int step = 0; step < 50; step++)
        {
            double middle = (low + high) / 2;
            (low, high) =
                SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(middle)) < share
                    ? (middle, high)
                    : (low, middle);
        }
        return Math.Exp(low);
    }
}
