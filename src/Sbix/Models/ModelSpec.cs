using System.Globalization;
using Sbix.Runtime;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Models;

internal enum FrequencySource
{
    /// <summary>The published ones of a protein matrix, and otherwise equal.</summary>
    Family,

    Equal,
    Counted,
    Fitted,
    Given,
}

/// <summary>
/// A model in IQ-TREE's notation, such as <c>GTR+F+G4</c> or <c>HKY{2.5}+I{0.2}+G4{0.7}</c>. Values in braces are
/// fixed; others are fitted.
/// </summary>
internal sealed record ModelSpec(ModelFamily Family)
{
    public const int UsualCategories = 4;

    public double[]? GivenRates { get; init; }

    public FrequencySource Frequencies { get; init; } = Family.Frequencies;

    public double[]? GivenFrequencies { get; init; }

    /// <summary>The number of rate classes among the sites that change; 1 for equal rates.</summary>
    public int Categories { get; init; } = 1;

    /// <summary>
    /// Whether each class has a rate and a share of its own, rather than those of a gamma distribution.
    /// </summary>
    public bool HasFreeRates { get; init; }

    public bool HasGamma => Categories > 1 && !HasFreeRates;

    public double? GivenShape { get; init; }

    /// <summary>Free rates, whose mean is 1.</summary>
    public RateClass[]? GivenClasses { get; init; }

    public bool HasInvariant { get; init; }

    public double? GivenInvariant { get; init; }

    /// <summary>Lewis's (2001) correction, for data in which no constant character was recorded.</summary>
    public bool CorrectsAscertainment { get; init; }

    /// <exception cref="FormatException">The text is no model; the message says why.</exception>
    public static ModelSpec Parse(string text) => ModelNotation.Parse(text);

    /// <summary>This model's rates across sites, with another process.</summary>
    public ModelSpec WithProcessOf(ModelSpec other) =>
        this with
        {
            Family = other.Family,
            Frequencies = other.Frequencies,
        };

    /// <summary>Throws if the model is for other data.</summary>
    public void RequireSuitable(Alignment alignment)
    {
        var (type, states) = (alignment.Alphabet.Type, alignment.Alphabet.StateCount);
        if (!Family.Suits.Contains(type))
        {
            string suitable = string.Join(
                ", ",
                ModelFamily.All.Where(family => family.Suits.Contains(type)).Select(family => family.Name)
            );
            string problem =
                $"the model {Family.Name} does not suit {type.ToString().ToLowerInvariant()} data; "
                + $"use one of {suitable}";
            throw new InputException(alignment.Source, problem, Remedy.StateLikelihoodModel);
        }
        if (GivenFrequencies is { } given && (given.Length != states || Math.Abs(given.Sum() - 1) > 0.01))
            throw new InputException(
                alignment.Source,
                Invariant($"the model needs {states} frequencies that sum to 1; correct them"),
                Remedy.StateLikelihoodModel
            );
    }

    public override string ToString()
    {
        string frequencies = Frequencies switch
        {
            FrequencySource.Equal => "+FQ",
            FrequencySource.Counted => "+F",
            FrequencySource.Fitted => "+FO",
            FrequencySource.Given => "+F" + Braced(GivenFrequencies),
            _ => "",
        };
        string invariant = HasInvariant ? "+I" + Braced(GivenInvariant is { } share ? [share] : null) : "";
        string rates =
            HasFreeRates
                ? Invariant($"+R{Categories}")
                    + Braced(GivenClasses?.SelectMany(rates => (double[])[rates.Share, rates.Rate]).ToArray())
            : HasGamma ? Invariant($"+G{Categories}") + Braced(GivenShape is { } shape ? [shape] : null)
            : "";
        return Family.Name
            + Braced(GivenRates)
            + frequencies
            + invariant
            + rates
            + (CorrectsAscertainment ? "+ASC" : "");
    }

    private static string Braced(double[]? values) =>
        values is null or [] ? "" : $"{{{string.Join(',', values.Select(Written))}}}";

    private static string Written(double value) => value.ToString("0.############", CultureInfo.InvariantCulture);
}
