using System.Globalization;

namespace Sbix.Drawing;

/// <summary>
/// The colours of a heat map, for the values from <paramref name="Least"/> to <paramref name="Most"/>.
/// </summary>
internal sealed record HeatScale(string Title, double Least, double Most, IReadOnlyList<string> Stops)
{
    /// <summary>More shades than the eye tells apart would only keep neighbouring cells from merging.</summary>
    public const int Shades = 64;

    public static string Spell(double value) => value.ToString("g4", CultureInfo.InvariantCulture);

    /// <summary>The values are halved first, so that their range cannot overflow.</summary>
    public string ColourOf(double value) =>
        Shade(
            Most > Least
                ? (int)Math.Round(((value / 2) - (Least / 2)) / ((Most / 2) - (Least / 2)) * (Shades - 1))
                : Shades / 2
        );

    public string Shade(int shade)
    {
        double place = (double)shade / (Shades - 1) * (Stops.Count - 1);
        int below = Math.Min((int)place, Stops.Count - 2);
        return Colour.Mixed(Stops[below], Stops[below + 1], place - below);
    }
}
