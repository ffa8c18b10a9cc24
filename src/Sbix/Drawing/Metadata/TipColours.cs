using System.Globalization;
using System.Text.RegularExpressions;
using Sbix.Formats;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>One entry of a legend. <paramref name="Marker"/> has its centre at the origin.</summary>
internal sealed record TipGroup(string Name, string Colour, Outline Marker);

/// <summary>Sorts taxa into groups by a value each, and gives every group a colour and a shape.</summary>
internal sealed class TipColours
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

    public IReadOnlyList<TipGroup> Groups { get; }

    /// <summary>How many looks of its palette the column uses; ranges use none.</summary>
    public int LooksTaken { get; private init; }

    /// <summary>
    /// Colours taxa by their <paramref name="values"/>. Many numbers or dates are cut into ranges.
    /// If other values are too many to tell apart, the rarest share one group, with a warning.
    /// </summary>
    public static TipColours From(
        string title,
        IReadOnlyDictionary<string, string> values,
        Palette palette,
        Action<string> warn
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
        bool numeric = byFrequency.All(value => double.IsFinite(Number(value)));
        if (numeric && byFrequency.Length > MostNumbers)
            return ByRange(title, values, palette.Plain);

        IEnumerable<string> commonest = byFrequency.Take(palette.Looks.Count);
        string[] named =
        [
            .. numeric
                ? commonest.OrderBy(Number)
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
                    $"'{title}' has {byFrequency.Length} values; only the {named.Length} commonest get a look of their own"
                )
            );
            groups.Add(new TipGroup("all others", "#bbbbbb", palette.Plain));
        }
        int GroupOfValue(string value) => Array.IndexOf(named, value) is var group and >= 0 ? group : named.Length;
        return new TipColours(title, [.. groups], values, GroupOfValue) { LooksTaken = named.Length };
    }

    /// <summary>
    /// A value's place on a scale: a number with either decimal mark, or an ISO date in years; otherwise NaN, also for
    /// the unclear 1,234.
    /// </summary>
    public static double Number(string value) =>
        !CellValues.MayGroupThousands(value, value.IndexOf(',')) && CellValues.NumberIn(value) is { } number ? number
        : DateOnly.TryParseExact(
            value,
            ["yyyy-MM-dd", "yyyy-MM"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly date
        )
            ? date.Year + ((date.DayOfYear - 1) / 366.0)
        : double.NaN;

    /// <summary>The place of a taxon's group in <see cref="Groups"/>, if it has one.</summary>
    public int? GroupOf(string? taxon) =>
        taxon is not null && groupOfTaxon.TryGetValue(taxon, out int group) ? group : null;

    public TipGroup? EntryOf(string? taxon) => GroupOf(taxon) is { } group ? Groups[group] : null;

    /// <summary>Ranges with about as many taxa in each; equal values always share a range.</summary>
    private static TipColours ByRange(string title, IReadOnlyDictionary<string, string> values, Outline marker)
    {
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
}
