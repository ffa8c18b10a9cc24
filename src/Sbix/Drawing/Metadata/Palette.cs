namespace Sbix.Drawing;

/// <summary>The colours and shapes for the values of one column, in the order in which they are given out.</summary>
/// <param name="Looks">No two are alike.</param>
/// <param name="Plain">The shape for ranges of numbers, and for values too rare to have a look of their own.</param>
internal sealed record Palette(IReadOnlyList<(string Colour, Outline Marker)> Looks, Outline Plain)
{
    /// <summary>
    /// Okabe and Ito's colours, which people with any common colour blindness can tell apart; the faint ones come last.
    /// </summary>
    private static readonly string[] Distinct =
    [
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#d55e00",
        "#000000",
        "#f0e442",
    ];

    /// <summary>A circle, a square, a triangle and a diamond.</summary>
    public static readonly Outline[] Shapes =
    [
        Outline.Arc(4, 0, 360),
        Square(3.5),
        Outline.Through(new(0, -4.5), new(4.5, 3.5), new(-4.5, 3.5)),
        Outline.Through(new(0, -4.8), new(4.8, 0), new(0, 4.8), new(-4.8, 0)),
    ];

    /// <summary>Steps along the viridis scale, which also reads in grey.</summary>
    public static IReadOnlyList<string> Ordered { get; } =
    ["#4b0055", "#274983", "#008298", "#00b28a", "#7ed357", "#fde333"];

    /// <summary>When the colours run out, the shape changes.</summary>
    public static Palette ForMarkers { get; } =
        new([.. from shape in Shapes from colour in Distinct select (colour, shape)], Shapes[0]);

    /// <summary>
    /// A strip has no shapes, so the colours come again lighter and darker. If its <paramref name="values"/> fit, it
    /// starts after the plain colours that are <paramref name="taken"/>, so that one colour seldom means two things.
    /// </summary>
    public static Palette ForStrip(int values, int taken)
    {
        string[] hues = [.. Distinct.Where(colour => colour != "#000000")];
        IEnumerable<string> colours =
            taken + values <= hues.Length
                ? hues.Skip(taken)
                :
                [
                    .. hues,
                    .. hues.Select(hue => Colour.Mixed(hue, Colour.White, 0.55)),
                    .. hues.Select(hue => Colour.Mixed(hue, "#000000", 0.45)),
                ];
        Outline swatch = Square(5);
        return new Palette([.. colours.Select(colour => (colour, swatch))], swatch);
    }

    /// <summary>
    /// Colours that are strong enough for lines. Those that the tips have <paramref name="taken"/> come last.
    /// </summary>
    public static string[] ForClades(int taken)
    {
        string[] hues = Distinct[..6];
        return
        [
            .. hues.Skip(taken),
            .. hues.Append(Distinct[^1]).Reverse().Select(hue => Colour.Mixed(hue, "#000000", 0.45)),
            .. hues.Take(taken),
        ];
    }

    public static Outline Square(double half) =>
        Outline.Through(new(-half, -half), new(half, -half), new(half, half), new(-half, half));
}
