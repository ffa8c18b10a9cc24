namespace Sbix.Aligning.Pairs;

/// <summary>
/// A stretch of columns of each of two profiles, to be aligned. At an end that is open, either may overhang the other
/// by any length; at one that is not, an anchor holds them together.
/// </summary>
internal readonly record struct Piece(
    int FirstStart,
    int FirstEnd,
    int SecondStart,
    int SecondEnd,
    bool IsStartOpen,
    bool IsEndOpen
)
{
    public int Rows => FirstEnd - FirstStart;

    public int Columns => SecondEnd - SecondStart;

    public long Cells => (long)Rows * Columns;

    public static Piece Whole(Profile first, Profile second) => new(0, first.Length, 0, second.Length, true, true);

    public Piece Before(Match anchor) =>
        this with
        {
            FirstEnd = anchor.First,
            SecondEnd = anchor.Second,
            IsEndOpen = false,
        };

    public Piece After(Match anchor) =>
        this with
        {
            FirstStart = anchor.First + 1,
            SecondStart = anchor.Second + 1,
            IsStartOpen = false,
        };
}
