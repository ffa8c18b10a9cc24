using System.Globalization;

namespace Sbix.Formats;

/// <summary>
/// The weight of a tree: [&amp;W 0.9] or [&amp;W 1/3] before it, from MrBayes and PAUP*, or PHYLIP's [0.3333] after it.
/// </summary>
internal static class TreeWeight
{
    private const double Greatest = 1e9;

    /// <summary>Passes blanks and comments, noting a weight among them, and returns what follows.</summary>
    public static int SkipSpace(Scanner scanner, ref double? weight)
    {
        int symbol;
        while ((symbol = scanner.NextComment()) == '[')
        {
            ReadOnlySpan<byte> comment = Words.Trim(scanner.Text);
            if (
                Words.StartsWithIgnoringCase(comment, "&W"u8)
                && comment is [_, _, var next, ..]
                && !char.IsAsciiLetter((char)next)
            )
            {
                weight = Parse(comment[2..].TrimStart(" ="u8))
                    ?? throw scanner.Error(
                        $"the tree's weight, {LineReader.Show(comment)}, is not a number from 0 to 1e9; correct it"
                    );
            }
        }
        return symbol;
    }

    /// <summary>
    /// PHYLIP shares a weight of 1 among equally good trees, in a comment where the root's support would stand.
    /// </summary>
    public static double? AfterRoot(ReadOnlySpan<byte> comment) => comment.StartsWith("0."u8) ? Parse(comment) : null;

    private static double? Parse(ReadOnlySpan<byte> text)
    {
        int slash = text.IndexOf((byte)'/');
        double weight = slash < 0 ? Number(text) : Number(text[..slash]) / Number(text[(slash + 1)..]);
        return weight is >= 0 and <= Greatest ? weight : null;
    }

    private static double Number(ReadOnlySpan<byte> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;
}
