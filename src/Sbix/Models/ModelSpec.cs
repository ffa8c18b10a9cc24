using System.Globalization;
using System.Text.RegularExpressions;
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
internal sealed partial record ModelSpec(ModelFamily Family)
{
    public const int UsualCategories = 4;
    private const int MostCategories = 32;

    public double[]? GivenRates { get; init; }

    public FrequencySource Frequencies { get; init; } = Family.Frequencies;

    public double[]? GivenFrequencies { get; init; }

    /// <summary>The number of gamma rates; 1 for none.</summary>
    public int Categories { get; init; } = 1;

    public double? GivenShape { get; init; }

    public bool HasInvariant { get; init; }

    public double? GivenInvariant { get; init; }

    /// <summary>Lewis's (2001) correction, for data in which no constant character was recorded.</summary>
    public bool CorrectsAscertainment { get; init; }

    /// <exception cref="FormatException">The text is no model; the message says why.</exception>
    public static ModelSpec Parse(string text)
    {
        Match whole = Terms().Match(text);
        if (!whole.Success)
            throw new FormatException($"'{text}' is not a model such as GTR+F+G4 or LG+G4{{0.8}}");
        CaptureCollection names = whole.Groups["name"].Captures,
            values = whole.Groups["values"].Captures;
        ModelFamily family = ModelFamily.Find(names[0].Value)
            ?? throw new FormatException(
                $"there is no model '{names[0].Value}'; choose one of {string.Join(", ", ModelFamily.All.Select(known => known.Name))}"
            );
        var spec = new ModelSpec(family)
        {
            GivenRates = Numbers(family.Name, values[0].Value, family.RateCount, 1e-9, 1e9),
        };
        for (int term = 1; term < names.Count; term++)
            spec = spec.With(names[term].Value.ToUpperInvariant(), values[term].Value);
        return spec is { HasInvariant: true, CorrectsAscertainment: true }
            ? throw new FormatException("+I and +ASC contradict each other; leave out one")
            : spec;
    }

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
                $"the model {Family.Name} does not suit {type.ToString().ToLowerInvariant()} data; use one of {suitable}";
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
        string gamma =
            Categories > 1 ? Invariant($"+G{Categories}") + Braced(GivenShape is { } shape ? [shape] : null) : "";
        return Family.Name
            + Braced(GivenRates)
            + frequencies
            + invariant
            + gamma
            + (CorrectsAscertainment ? "+ASC" : "");
    }

    private static string Braced(double[]? values) =>
        values is null or []
            ? ""
            : $"{{{string.Join(',', values.Select(value => value.ToString("0.############", CultureInfo.InvariantCulture)))}}}";

    /// <summary>
    /// The numbers in braces, or null if there are no braces. A <paramref name="count"/> below 0 allows any.
    /// </summary>
    private static double[]? Numbers(string term, string braced, int count, double least, double most)
    {
        if (braced.Length == 0)
            return null;
        double[] numbers = Array.ConvertAll(braced[1..^1].Split(',', '/'), word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN
        );
        if (
            (count >= 0 && numbers.Length != count)
            || !Array.TrueForAll(numbers, value => value >= least && value <= most)
        )
        {
            string wanted =
                count == 0
                    ? "no values"
                    : Invariant(
                        $"{(count < 0 ? "" : $"{count} ")}value{(count == 1 ? "" : "s")} from {least} to {most}"
                    );
            throw new FormatException($"{term} takes {wanted}, not {braced}");
        }
        return numbers;
    }

    private ModelSpec With(string term, string braced) =>
        term switch
        {
            "F" or "FU" when braced.Length > 0 => this with
            {
                Frequencies = FrequencySource.Given,
                GivenFrequencies = Numbers("+F", braced, -1, 1e-9, 1),
            },
            "F" or "FC" when braced.Length == 0 => this with { Frequencies = FrequencySource.Counted },
            "FO" when braced.Length == 0 => this with { Frequencies = FrequencySource.Fitted },
            "FQ" or "FE" when braced.Length == 0 => this with { Frequencies = FrequencySource.Equal },
            "ASC" when braced.Length == 0 => this with { CorrectsAscertainment = true },
            "I" => this with { HasInvariant = true, GivenInvariant = Numbers("+I", braced, 1, 0, 0.9999)?[0] },
            ['G', .. var digits] when CategoriesOf(digits) is { } count => this with
            {
                Categories = count,
                GivenShape = Numbers("+G", braced, 1, 0.01, 1e6)?[0],
            },
            _ => throw new FormatException($"there is no term +{term}{braced}; use +F, +FO, +FQ, +I, +G4 or +ASC"),
        };

    private static int? CategoriesOf(string digits) =>
        digits.Length == 0 ? UsualCategories
        : int.TryParse(digits, CultureInfo.InvariantCulture, out int count) && count is >= 1 and <= MostCategories
            ? count
        : null;

    [GeneratedRegex(
        @"^\s*(?<name>[\w.]+)(?<values>\{[^{}]*\}|)(\+(?<name>\w+)(?<values>\{[^{}]*\}|))*\s*$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Terms();
}
