namespace Sbix.Formats;

/// <summary>Which cells of a matrix of <paramref name="Size"/> taxa a file holds.</summary>
internal sealed record MatrixShape(int Size, bool Lower, bool Diagonal, bool Upper)
{
    public static MatrixShape Square(int size) => new(size, Lower: true, Diagonal: true, Upper: true);

    /// <summary>The shapes that a file can have without saying so, the likeliest first.</summary>
    public static MatrixShape[] All(int size) =>
        [
            Square(size),
            new(size, Lower: true, Diagonal: false, Upper: false),
            new(size, Lower: true, Diagonal: true, Upper: false),
            new(size, Lower: false, Diagonal: false, Upper: true),
            new(size, Lower: false, Diagonal: true, Upper: true),
        ];

    public int FirstColumn(int row) =>
        Lower ? 0
        : Diagonal ? row
        : row + 1;

    public int CellCount(int row) =>
        (
            Upper ? Size
            : Diagonal ? row + 1
            : row
        ) - FirstColumn(row);
}
