namespace Sbix.Drawing;

/// <summary>
/// Estimates how wide text is in Helvetica or Arial, erring on the wide side so that no name is cut off.
/// </summary>
internal static class TextWidth
{
    /// <summary>The width as a multiple of the font size.</summary>
    public static double Of(string text) =>
        text.Sum(letter =>
            letter switch
            {
                _ when " !',./:;I[\\]fijlt|".Contains(letter) => 0.28,
                _ when "()-`r{}".Contains(letter) => 0.34,
                _ when "%@MWm".Contains(letter) => 1,
                (>= 'A' and <= 'Z') or '&' or 'w' => 0.78,
                < '\u0080' => 0.58,

                // Combining accents.
                >= '\u0300' and <= '\u036F' => 0,
                < '\u2000' => 0.8,
                _ => 1.05,
            }
        );
}
