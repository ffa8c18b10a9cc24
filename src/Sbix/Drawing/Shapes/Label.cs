namespace Sbix.Drawing;

/// <summary>
/// A line of text, whose middle runs from <paramref name="From"/> in <paramref name="Direction"/>. It is never upside
/// down: text that runs leftwards is turned over, and ends at that point.
/// </summary>
internal sealed record Label(string Text, double Size, Point From, double Direction = 0, bool IsBold = false)
{
    // Digits and capitals are about 0.72 of the font size high, and little else reaches below the baseline.
    private const double MiddleToBaseline = 0.35;
    private const double HalfHeight = 0.42;

    /// <summary>
    /// No picture format can hold control characters, so they are shown as the replacement character.
    /// </summary>
    public string Text { get; } =
        string.Concat(Text.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? '\uFFFD' : letter));

    /// <summary>Whether the letter at each place is in italics; those beyond the end are not.</summary>
    public bool[] Italics { get; init; } = [];

    /// <summary>The room that the text is given.</summary>
    public double Width => TextWidth.Of(Text) * Size * (IsBold ? 1.1 : 1);

    public Point End => From + (Width * Point.Towards(Direction));

    public bool IsTurnedOver => Point.Towards(Direction).X < 0;

    /// <summary>The direction in which the text is read, from -90 to 90.</summary>
    public double Angle => Math.IEEERemainder(IsTurnedOver ? Direction + 180 : Direction, 360);

    /// <summary>Where the baseline begins, or ends if the text is turned over.</summary>
    public Point Anchor => From + (MiddleToBaseline * Size * Point.Towards(Angle).Turned);

    public Box Box =>
        new(From + (Width / 2 * Point.Towards(Direction)), Point.Towards(Direction), Width / 2, HalfHeight * Size);

    /// <summary>The text, cut wherever italics begin or end.</summary>
    public IEnumerable<(string Text, bool IsItalic)> Runs() => new StyledText(Text, Italics).Runs();
}
