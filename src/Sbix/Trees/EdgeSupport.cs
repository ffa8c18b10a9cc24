using System.Globalization;

namespace Sbix.Trees;

/// <summary>The support of an edge: one number, or several measures as in <c>95.2/100</c>. It keeps the digits that it was written with.</summary>
internal sealed class EdgeSupport
{
    private EdgeSupport(double value, string text) => (Value, Text) = (value, text);

    /// <summary>Of several measures, the last.</summary>
    public double Value { get; }

    public string Text { get; }

    /// <summary>A share from 0 to 1, as per cent to one decimal.</summary>
    public static EdgeSupport PerCent(double share) => Rounded(100 * share, "0.#");

    public static EdgeSupport Margin(double margin) => Rounded(margin, "0.###");

    /// <summary>The support that a label states, or null if the label is a name.</summary>
    public static EdgeSupport? Parse(string? label)
    {
        ReadOnlySpan<char> text = label;
        double value = 0;
        foreach (Range measure in text.Split('/'))
        {
            if (!double.TryParse(text[measure], NumberStyles.Float, CultureInfo.InvariantCulture, out value) || !double.IsFinite(value))
                return null;
        }
        return new EdgeSupport(value, label!);
    }

    private static EdgeSupport Rounded(double value, string format) => Parse(value.ToString(format, CultureInfo.InvariantCulture))!;
}
