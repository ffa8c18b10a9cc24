using System.Globalization;

namespace Sbix.Trees;

/// <summary>
/// The support of an edge: one number, or several measures as in <c>95.2/100</c>, of which any may be a mark such as
/// <c>NA</c> or <c>*</c>. It keeps the text that it was written with.
/// </summary>
internal sealed class EdgeSupport
{
    private EdgeSupport(double value, string text) => (Value, Text) = (value, text);

    /// <summary>Of several numbers, the last; NaN if there are only marks.</summary>
    public double Value { get; }

    public string Text { get; }

    /// <summary>Whether it shared its label with the name of a node, and is to be written so again.</summary>
    public bool FollowsName { get; private init; }

    /// <summary>A share from 0 to 1, as per cent to one decimal.</summary>
    public static EdgeSupport PerCent(double share) => Rounded(100 * share, "0.#");

    public static EdgeSupport Margin(double margin) => Rounded(margin, "0.###");

    /// <summary>Two measures of one edge. One that is absent, as among identical sequences, is 0.</summary>
    public static EdgeSupport? Both(EdgeSupport? first, EdgeSupport? second) =>
        second is null ? first : Parse($"{first?.Text ?? "0"}/{second.Text}");

    /// <summary>The support that a label states, or null if the label is a name.</summary>
    public static EdgeSupport? Parse(string? label)
    {
        if (string.IsNullOrEmpty(label))
            return null;

        // ASTRAL describes a branch as [q1=0.9;q2=0.05], and PAML marks one as #1.
        if ((label is ['[', .., ']'] && label.Contains('=')) || label is ['#', >= '0' and <= '9'])
            return new EdgeSupport(double.NaN, label);
        ReadOnlySpan<char> text = label;
        double value = double.NaN;
        foreach (Range range in text.SplitAny('/', '|'))
        {
            ReadOnlySpan<char> measure = text[range].TrimStart("<> ").TrimEnd("%* ");
            if (
                double.TryParse(measure, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && double.IsFinite(number)
            )
                value = number;
            else if (!IsMark(measure))
                return null;
        }
        return new EdgeSupport(value, label);
    }

    /// <summary>What the label of an inner node holds. IQ-TREE writes both, as in <c>Node7/95.2/100</c>.</summary>
    public static (string? Name, EdgeSupport? Support) SplitLabel(string? label)
    {
        if (Parse(label) is { } whole)
            return (null, whole);
        int slash = label?.StartsWith("Node", StringComparison.Ordinal) == true ? label.IndexOf('/') : -1;
        return slash > 0 && Parse(label![(slash + 1)..]) is { } rest
            ? (label[..slash], new EdgeSupport(rest.Value, rest.Text) { FollowsName = true })
            : (label, null);
    }

    /// <summary>Each of its numbers; NaN for a mark.</summary>
    public double[] Measures() =>
        Array.ConvertAll(Text.Split('/', '|'), measure => Parse(measure)?.Value ?? double.NaN);

    private static bool IsMark(ReadOnlySpan<char> measure) =>
        measure is "" or "-" or "--" or "–" or "?" or "+" or "NA" or "na" or "NaN" or "nan";

    private static EdgeSupport Rounded(double value, string format) =>
        Parse(value.ToString(format, CultureInfo.InvariantCulture))!;
}
