using System.Globalization;
using System.Text.RegularExpressions;
using Sbix.Formats;

namespace Sbix.Drawing;

/// <summary>Puts the values of a column on one scale, as numbers or as dates in years.</summary>
internal sealed partial class ValueScale
{
    private static readonly string[] ClearDates =
    [
        "yyyy-M-d",
        "yyyy-MM",
        "M-yyyy",
        "d-MMM-yyyy",
        "d-MMMM-yyyy",
        "d-MMM-yy",
        "MMM-d-yyyy",
        "MMMM-d-yyyy",
        "MMM-yyyy",
        "MMMM-yyyy",
        "yyyy-MMM-d",
        "yyyy-MMM",
    ];

    private static readonly string[] DayFirst = ["d-M-yyyy", "d-M-yy"];
    private static readonly string[] MonthFirst = ["M-d-yyyy", "M-d-yy"];

    private readonly Dictionary<string, double> places;

    /// <summary>
    /// Of the two orders of day and month, the one that reads more of the <paramref name="values"/> is used.
    /// </summary>
    public ValueScale(IEnumerable<string> values)
    {
        string[] distinct = [.. values.Distinct()];
        Dictionary<string, double> Places(string[] order) =>
            distinct.ToDictionary(value => value, value => Place(value, order));
        int Count(Dictionary<string, double> read) => read.Values.Count(double.IsFinite);
        var (dayFirst, monthFirst) = (Places(DayFirst), Places(MonthFirst));
        HasUnclearDates = Count(dayFirst) == Count(monthFirst) && !dayFirst.Values.SequenceEqual(monthFirst.Values);
        places =
            HasUnclearDates ? Places([])
            : Count(dayFirst) > Count(monthFirst) ? dayFirst
            : monthFirst;
    }

    /// <summary>Whether there are dates such as 03/04/2021, and none that settles their order.</summary>
    public bool HasUnclearDates { get; }

    /// <summary>NaN for a value that is not on the scale, such as the unclear 1,234.</summary>
    public double this[string value] => places[value];

    private static double Place(string value, string[] order)
    {
        if (!CellValues.MayGroupThousands(value, value.IndexOf(',')) && CellValues.NumberIn(value) is { } number)
            return number;
        string date = Separator().Replace(Rest().Replace(value, ""), "-");
        if (date.Length == 4 && Words.IsDigits(date))
            return int.Parse(date, CultureInfo.InvariantCulture);
        return DateOnly.TryParseExact(
            date,
            [.. ClearDates, .. order],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateOnly day
        )
            ? day.Year + ((day.DayOfYear - 1) / 366.0)
            : double.NaN;
    }

    /// <summary>A time of day, or the parts of a date that are not known, as in 2021-03-XX.</summary>
    [GeneratedRegex(@"[ T]\d\d?:\d\d.*$|(?<=^\d{4}([-/]\d\d)?)([-/](XX|xx|\?\?|00))+$")]
    private static partial Regex Rest();

    [GeneratedRegex(@"[/., ]+")]
    private static partial Regex Separator();
}
