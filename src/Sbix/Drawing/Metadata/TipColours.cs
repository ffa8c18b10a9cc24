using System.Text.RegularExpressions;
using Sbix.Formats;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>One entry of a legend. <paramref name="Marker"/> has its centre at the origin.</summary>
internal sealed record TipGroup(string Name, string Colour, Outline Marker)
{
    /// <summary>The colour of a ring around the marker, if it has one.</summary>
    public string? Rim { get; init; }

    public Patch[] At(Point centre, double scale = 1) =>
        Rim is null
            ? [new(Marker.At(centre, scale), Colour)]
            : [new(Marker.At(centre, scale), Rim), new(Marker.At(centre, 0.7 * scale), Colour)];
}

/// <summary>Sorts taxa into groups by a value each, and gives every group a colour and a shape.</summary>
internal sealed partial class TipColours
{
    /// <summary>More numbers or dates than this are cut into ranges.</summary>
    private const int MostNumbers = 8;

    private readonly Dictionary<string, int> groupOfTaxon;

    private TipColours(
        string title,
        TipGroup[] groups,
        IReadOnlyDictionary<string, string> values,
        Func<string, int> groupOfValue
    )
    {
        Title = title;
        Groups = groups;
        groupOfTaxon = values.ToDictionary(
            taxon => taxon.Key,
            taxon => groupOfValue(taxon.Value),
            StringComparer.Ordinal
        );
    }

    public string Title { get; }

    public IReadOnlyList<TipGroup> Groups { get; private set; }

    /// <summary>For a column of a heat map, which has a group for each value.</summary>
    public HeatScale? Heat { get; private init; }

    /// <summary>How many looks of its palette the column uses; ranges use none.</summary>
    public int LooksTaken { get; private init; }

    /// <summary>
    /// Colours taxa by their <paramref name="values"/>. Many amounts or dates are cut into ranges.
    /// If other values are too many to tell apart, the rarest share one group, with a warning.
    /// </summary>
    public static TipColours From(
        string title,
        IReadOnlyDictionary<string, string> values,
        Palette palette,
        Action<string> warn,
        Action<string>? note = null
    )
    {
        string[] byFrequency =
        [
            .. values
                .Values.Order(StringComparer.Ordinal)
                .CountBy(value => value)
                .OrderByDescending(count => count.Value)
                .Select(count => count.Key),
        ];
        var scale = new ValueScale(byFrequency);
        if (scale.HasUnclearDates)
            warn(
                $"the dates under '{title}' may have the day or the month first, so they get no ranges; "
                    + "write them as YYYY-MM-DD"
            );
        string[] others = Array.FindAll(byFrequency, value => !double.IsFinite(scale[value]));
        bool numeric = others.Length == 0;
        bool areLabels = Labels().IsMatch(title) || ColumnHeadings.Groups().IsMatch(ColumnHeadings.Key(title));
        if (!areLabels && byFrequency.Length - others.Length > Math.Max(MostNumbers, 2 * others.Length))
        {
            if (!numeric)
                warn(
                    $"most values under '{title}' are numbers or dates, so these get no colour: "
                        + $"{TaxonIndex.Describe(others)}"
                );
            else if (Array.TrueForAll(byFrequency, Words.IsDigits))
                note?.Invoke(
                    $"'{title}' is taken for a quantity and cut into ranges; if its numbers are labels, "
                        + "add 'ID' or 'type' to its heading"
                );
            return ByRange(
                title,
                values.Where(taxon => double.IsFinite(scale[taxon.Value])).ToDictionary(),
                scale,
                palette.Plain
            );
        }

        IEnumerable<string> commonest = byFrequency.Take(palette.Looks.Count);
        string[] named =
        [
            .. numeric
                ? commonest.OrderBy(value => scale[value])
                : commonest.OrderBy(WithPaddedNumbers, StringComparer.OrdinalIgnoreCase),
        ];
        List<TipGroup> groups =
        [
            .. named.Zip(palette.Looks, (name, look) => new TipGroup(name, look.Colour, look.Marker)),
        ];
        if (byFrequency.Length > named.Length)
        {
            warn(
                Invariant(
                    $"'{title}' has {byFrequency.Length} values; only the {named.Length} commonest get a look of "
                ) + ("their own")
            );
            groups.Add(new TipGroup("all others", "#bbbbbb", palette.Plain));
        }
        int GroupOfValue(string value) => Array.IndexOf(named, value) is var group and >= 0 ? group : named.Length;
        return new TipColours(title, [.. groups], values, GroupOfValue) { LooksTaken = named.Length };
    }

    /// <summary>A column of a heat map, from each taxon's value and its place on the scale.</summary>
    public static TipColours OnScale(
        string title,
        IReadOnlyDictionary<string, string> values,
        Func<string, double> numberOf,
        HeatScale heat
    )
    {
        Outline swatch = Palette.Square(5);
        TipGroup[] groups =
        [
            .. values
                .Values.Distinct()
                .OrderBy(numberOf)
                .Select(value => new TipGroup(value, heat.ColourOf(numberOf(value)), swatch)),
        ];
        Dictionary<string, int> places = groups.Index().ToDictionary(group => group.Item.Name, group => group.Index);
        return new TipColours(title, groups, values, value => places[value]) { Heat = heat };
    }

    /// <summary>Gives the groups that are named their <paramref name="chosen"/> colours.</summary>
    public void Recolour(IReadOnlyDictionary<string, string> chosen) =>
        Groups = [
            .. Groups.Select(group => group with { Colour = chosen.GetValueOrDefault(group.Name, group.Colour) }),
        ];

    /// <summary>The place of a taxon's group in <see cref="Groups"/>, if it has one.</summary>
    public int? GroupOf(string? taxon) =>
        taxon is not null && groupOfTaxon.TryGetValue(taxon, out int group) ? group : null;

    public TipGroup? EntryOf(string? taxon) => GroupOf(taxon) is { } group ? Groups[group] : null;

    /// <summary>Ranges with about as many taxa in each; equal values always share a range.</summary>
    private static TipColours ByRange(
        string title,
        IReadOnlyDictionary<string, string> values,
        ValueScale scale,
        Outline marker
    )
    {
        double Number(string value) => scale[value];
        string[] sorted = [.. values.Values.OrderBy(Number).ThenBy(value => value, StringComparer.Ordinal)];
        var ranges = new List<(string First, string Last)>();
        for (int start = 0, end; start < sorted.Length; start = end)
        {
            end = start + Math.Max(1, (sorted.Length - start) / (Palette.Ordered.Count - ranges.Count));
            while (end < sorted.Length && Number(sorted[end]) == Number(sorted[end - 1]))
                end++;
            ranges.Add((sorted[start], sorted[end - 1]));
        }
        TipGroup[] groups =
        [
            .. ranges.Select(
                (range, place) =>
                    new TipGroup(
                        range.First == range.Last ? range.First : $"{range.First} to {range.Last}",
                        Palette.Ordered[place],
                        marker
                    )
            ),
        ];
        return new TipColours(title, groups, values, value =>
            ranges.FindIndex(range => Number(value) <= Number(range.Last))
        );
    }

    /// <summary>A key that sorts ST2 before ST10.</summary>
    private static string WithPaddedNumbers(string value) =>
        Regex.Replace(value, "[0-9]+", digits => digits.Value.PadLeft(20, '0'));

    /// <summary>A word in a heading which says that numbers name things.</summary>
    [GeneratedRegex(
        @"(^|[\W_])(st|cgst|mlst|id|code|zip|postcode|type|class|category|group|cluster|clade|lineage|batch|plate|"
            + @"run|ward|patient|household|farm|herd|flock|hospital)([\W_\d]|$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Labels();
}
