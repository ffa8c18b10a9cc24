using System.Drawing;

namespace Sbix.Drawing;

/// <summary>Colours, which are written as #rrggbb.</summary>
internal static class Colour
{
    public const string White = "#ffffff";

    /// <exception cref="FormatException">The text is neither hexadecimal nor a name in CSS.</exception>
    public static string Parse(string text)
    {
        if (text is ['#', .. { Length: 3 or 6 } digits] && digits.All(char.IsAsciiHexDigit))
            return (
                "#" + (digits.Length == 6 ? digits : string.Concat(digits.Select(digit => $"{digit}{digit}")))
            ).ToLowerInvariant();
        return
            Color.FromName(text.Replace("grey", "gray", StringComparison.OrdinalIgnoreCase))
                is { IsKnownColor: true, IsSystemColor: false, A: 255 } named
            ? Of([named.R, named.G, named.B])
            : throw new FormatException($"'{text}' is no colour; write one like #d55e00 or darkgreen");
    }

    /// <summary>A colour with a share of another mixed in.</summary>
    public static string Mixed(string colour, string other, double share) =>
        Of([
            .. Convert
                .FromHexString(colour[1..])
                .Zip(Convert.FromHexString(other[1..]), (own, added) => (byte)double.Lerp(own, added, share)),
        ]);

    private static string Of(byte[] parts) => "#" + Convert.ToHexStringLower(parts);
}
