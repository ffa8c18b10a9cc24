using System.Diagnostics.CodeAnalysis;

namespace Sbix.Formats;

/// <summary>
/// Reads distances in the formats where comments may stand anywhere. <c>missing</c> is the file's own symbol for a
/// missing one.
/// </summary>
internal static class ScannedRow
{
    /// <summary>Reads and commits the next row, whose name has been added.</summary>
    public static void Read(Scanner scanner, MatrixBuilder matrix, byte missing)
    {
        Span<float> cells = matrix.Cells(matrix.NextRow);
        for (int column = 0; column < cells.Length; column++)
        {
            if (!TryRead(scanner, missing, out cells[column], out string? fault))
            {
                throw scanner.Error(
                    $"the row of {TaxonNames.Show(matrix.Names[matrix.NextRow])} has {column} of its {cells.Length} "
                        + $"values, and then {fault}"
                );
            }
        }
        matrix.Commit(1);
    }

    public static bool TryRead(Scanner scanner, byte missing, out float value, [NotNullWhen(false)] out string? fault)
    {
        scanner.SkipSpace();
        ReadOnlySpan<byte> word = scanner.TakeWord("[;"u8);
        value = float.NaN;
        fault =
            word.IsEmpty ? "the matrix ends; check that it is complete"
            : (word.Length == 1 && word[0] == missing) || DistanceParser.TryParse(word, out value) ? null
            : DistanceParser.Fault(word);
        return fault is null;
    }
}
