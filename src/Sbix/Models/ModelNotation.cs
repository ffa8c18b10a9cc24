using System.Globalization;
using System.Text.RegularExpressions;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Models;

/// <summary>Reads a model as IQ-TREE, RAxML, RAxML-NG and PartitionFinder write it, in any letter case.</summary>
internal static partial class ModelNotation
{
    private const int MostCategories = 32;

    /// <exception cref="FormatException">The text is no model; the message says why.</exception>
    public static ModelSpec Parse(string text)
    {
        Match whole = Terms()
            .Match(
                OldRaxml()
                    .Replace(text.Trim(), old =>
                        old.Result("${family}+G+${invariant}+${frequencies}").TrimEnd('+').Replace("++", "+")
                    )
            );
        if (!whole.Success)
            throw new FormatException($"'{text}' is not a model such as GTR+F+G4 or LG+G4{{0.8}}");
        CaptureCollection names = whole.Groups["name"].Captures;
        CaptureCollection values = whole.Groups["values"].Captures;
        ModelSpec spec = Process(names[0].Value.Trim(), values[0].Value);
        for (int term = 1; term < names.Count; term++)
            spec = With(spec, names[term].Value.ToUpperInvariant(), values[term].Value);
        return spec is { HasInvariant: true, CorrectsAscertainment: true }
            ? throw new FormatException("+I and +ASC contradict each other; leave out one")
            : spec;
    }

    /// <summary>Whether a word names a family, with or without RAxML's letter for the frequencies.</summary>
    public static bool IsFamily(string name) => Family(name) is not null || OldRaxml().IsMatch(name);

    /// <summary>RAxML adds F to a protein matrix for counted frequencies, and X for fitted ones.</summary>
    private static ModelSpec? Family(string name) =>
        ModelFamily.Find(Multistate().Replace(name, "MK")) is { } family ? new ModelSpec(family)
        : name is [_, .., 'F' or 'f' or 'X' or 'x'] && ModelFamily.Find(name[..^1]) is { Matrix: not null } matrix
            ? new ModelSpec(matrix)
            {
                Frequencies = name[^1] is 'F' or 'f' ? FrequencySource.Counted : FrequencySource.Fitted,
            }
        : null;

    private static ModelSpec Process(string name, string braced)
    {
        if (name.Equals("PROTGTR", StringComparison.OrdinalIgnoreCase) && braced.Length > 0)
            (name, braced) = (braced[1..^1], "");
        if (Family(name) is { } known)
            return known with { GivenRates = Exchanges(known.Family, braced) };
        if (braced.Length == 0 && File.Exists(name))
            return new ModelSpec(
                new ModelFamily(name, [DataType.Protein], "", FrequencySource.Family, ProteinMatrix.FromFile(name))
            );
        throw new FormatException(
            $"there is no model '{name}', and no file with a matrix; the nearest names are "
                + $"{string.Join(", ", ModelFamily.Nearest(name))}"
        );
    }

    /// <summary>
    /// IQ-TREE leaves out the rate of G to T, which is 1. RAxML-NG gives all six, or each distinct one.
    /// </summary>
    private static double[]? Exchanges(ModelFamily family, string braced)
    {
        int given = braced.AsSpan().CountAny(',', '/') + 1;
        bool hasUnit = family.Groups != "" && (given == 6 || given == family.RateCount + 1);
        double[]? rates = Numbers(family.Name, braced, hasUnit ? given : family.RateCount, 1e-9, 1e9);
        if (rates is null || !hasUnit)
            return rates;
        List<char> groups = [.. family.Groups.Distinct()];
        double[] six = given == 6 ? rates : [.. family.Groups.Select(group => rates[groups.IndexOf(group)])];
        return family.Groups.Zip(six).Distinct().Count() == groups.Count
            ? family.RatesLike(six)
            : throw new FormatException($"the rates {braced} are not those of {family.Name}; use GTR");
    }

    private static ModelSpec With(ModelSpec spec, string term, string braced) =>
        term switch
        {
            "F" or "FU" when braced.Length > 0 => spec with
            {
                Frequencies = FrequencySource.Given,
                GivenFrequencies = Numbers("+F", braced, -1, 1e-9, 1),
            },
            "F" or "FC" when braced.Length == 0 => spec with { Frequencies = FrequencySource.Counted },
            "FO" or "X" when braced.Length == 0 => spec with { Frequencies = FrequencySource.Fitted },
            "FQ" or "FE" when braced.Length == 0 => spec with { Frequencies = FrequencySource.Equal },
            "ASC" or "ASC_LEWIS" when braced.Length == 0 => spec with { CorrectsAscertainment = true },
            "I" or "IO" or "IC" or "IU" => spec with
            {
                HasInvariant = true,
                GivenInvariant = Numbers("+I", braced, 1, 0, 0.9999)?[0],
            },

            // RAxML-NG's factor on a partition's lengths, which is always fitted here.
            "B" or "BU" => spec,
            ['G' or 'R', ..] when spec.Categories > 1 => throw new FormatException(
                "a model has either +G or +R, once; leave out one"
            ),
            ['G', .. var digits] when CategoriesOf(digits.TrimEnd('M')) is { } count => spec with
            {
                Categories = count,
                GivenShape = Numbers("+G", braced, 1, 0.01, 1e6)?[0],
            },
            ['R', .. var digits] when CategoriesOf(digits) is > 1 and var count => spec with
            {
                Categories = count,
                HasFreeRates = true,
                GivenClasses = FreeRates(braced, count),
            },
            _ => throw new FormatException(
                $"there is no term +{term}{braced}; use +F, +FO, +FQ, +I, +G4, +R2 to +R10 or +ASC"
            ),
        };

    /// <summary>
    /// IQ-TREE gives a share and a rate in turn. RAxML-NG gives the rates, and the shares in braces of their own.
    /// </summary>
    private static RateClass[]? FreeRates(string braced, int count)
    {
        if (Numbers("+R", braced.Replace("}{", ","), 2 * count, 0, 1e6) is not { } values)
            return null;
        bool areApart = braced.Contains("}{", StringComparison.Ordinal);
        RateClass[] classes =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    areApart
                        ? new RateClass(values[i], values[count + i])
                        : new RateClass(values[(2 * i) + 1], values[2 * i])
                ),
        ];
        return
            Math.Abs(classes.Sum(rates => rates.Share) - 1) <= 0.01
            && classes.Any(rates => rates.Rate * rates.Share > 0)
            ? RateClass.Normalised(classes)
            : throw new FormatException($"the shares in +R{count}{braced} must sum to 1, and some sites must change");
    }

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
            (count < 0 || numbers.Length == count)
            && Array.TrueForAll(numbers, value => value >= least && value <= most)
        )
            return numbers;
        string wanted = count switch
        {
            0 => "no values",
            1 => "1 value",
            _ => count < 0 ? "values" : $"{count} values",
        };
        throw new FormatException(
            $"{term} takes {wanted}{(count == 0 ? "" : Invariant($" from {least} to {most}"))}, not {braced}"
        );
    }

    private static int? CategoriesOf(string digits) =>
        digits.Length == 0 ? ModelSpec.UsualCategories
        : int.TryParse(digits, CultureInfo.InvariantCulture, out int count) && count is >= 1 and <= MostCategories
            ? count
        : null;

    [GeneratedRegex(
        @"^(?<name>[^+{}]+)(?<values>\{[^{}]*\}|)(\+(?<name>\w+)(?<values>(\{[^{}]*\}){0,2}))*$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Terms();

    /// <summary>Such as GTRGAMMAI and PROTGAMMALGF. Its CAT stands in for gamma rates.</summary>
    [GeneratedRegex(
        @"^((?<family>GTR)(GAMMA|CAT)(?<invariant>I?)(?<frequencies>X?)|PROT(GAMMA|"
            + @"CAT)(?<invariant>I?)(?<family>\w+))$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex OldRaxml();

    [GeneratedRegex(@"^MULTI\d+_MK$", RegexOptions.IgnoreCase)]
    private static partial Regex Multistate();
}
