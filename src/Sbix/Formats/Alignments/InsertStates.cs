using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// In A2M and A3M, lower case is inserted between the columns of a profile and is not aligned; dots, if there are any,
/// only pad it. Soft-masked FASTA has lower case too, in columns like any other.
/// </summary>
internal static class InsertStates
{
    private const int MostPairsCompared = 200;

    /// <summary>Takes the inserts out of the rows, if the format is stated to have them or evidently does.</summary>
    public static void Resolve(byte[][] rows, ReadOptions options, LineReader lines)
    {
        bool mayGuess = options.Format == InputFormat.Auto && options.Dots != DotMeaning.Match && !options.AlwaysAligns;
        if (options.Format != InputFormat.A2m && !(mayGuess && AreEvident(rows, lines)))
            return;
        for (int taxon = 0; taxon < rows.Length; taxon++)
        {
            lines.Context.Cancellation.ThrowIfCancellationRequested();
            rows[taxon] = WithoutInserts(rows[taxon]);
        }
        if (mayGuess)
        {
            lines.Context.Warn(
                lines.Context.Advise(
                    $"{lines.Source}: read as A2M or A3M, "
                        + $"so lower-case inserts are left out and {rows[0].Length} columns remain; "
                        + "if lower case is aligned too, state the format",
                    Remedy.StateInserts
                )
            );
        }
    }

    private static bool AreEvident(byte[][] rows, LineReader lines)
    {
        if (rows.Length < 2 || !HasInRange(rows[0], 'A', 'Z'))
            return false;

        // Equally long rows have equally many inserts, so the first row settles it for plain FASTA.
        bool areEquallyLong = Array.TrueForAll(rows, row => row.Length == rows[0].Length);
        if (areEquallyLong && !HasInRange(rows[0], 'a', 'z') && !HasInRange(rows[0], '.', '.'))
            return false;
        int columns = CountColumns(rows[0]);
        if (
            !Array.TrueForAll(rows, row => CountColumns(row) == columns)
            || !Array.Exists(rows, row => HasInRange(row, 'a', 'z'))
        )
            return false;
        if (!areEquallyLong)
            return true;

        // Whole columns of lower case are a mask, unless dots pad them.
        return Array.TrueForAll(rows, row => HasSameInserts(row, rows[0]))
            ? Array.Exists(rows, row => HasInRange(row, '.', '.'))
            : AlignBetterWithout(rows, lines);
    }

    /// <summary>
    /// The wrong reading shifts parts of the rows against each other, which shows as more differences.
    /// </summary>
    private static bool AlignBetterWithout(byte[][] rows, LineReader lines)
    {
        Comparison asWritten = default,
            without = default;
        for (int taxon = 1; taxon < rows.Length; taxon += Math.Max(1, rows.Length / MostPairsCompared))
        {
            asWritten = asWritten.Add(rows[taxon - 1], rows[taxon]);
            without = without.Add(WithoutInserts(rows[taxon - 1]), WithoutInserts(rows[taxon]));
        }
        double expected = (double)asWritten.Different * without.Shared / Math.Max(1, asWritten.Shared);
        if (without.Different >= expected)
            return false;

        // Differences are counts, whose variance is about their number.
        if (expected - without.Different > 2 * Math.Sqrt(expected))
            return true;
        throw new InputException(
            lines.Source,
            "its lower case may be aligned, as in masked FASTA, or inserted, as in A2M; state the format",
            Remedy.StateInserts
        );
    }

    private static bool IsInsert(byte symbol) => symbol is (>= (byte)'a' and <= (byte)'z') or (byte)'.';

    private static bool HasInRange(byte[] row, char low, char high) =>
        row.AsSpan().ContainsAnyInRange((byte)low, (byte)high);

    private static byte[] WithoutInserts(byte[] row) => Array.FindAll(row, symbol => !IsInsert(symbol));

    private static int CountColumns(byte[] row)
    {
        int count = 0;
        foreach (byte symbol in row)
            count += IsInsert(symbol) ? 0 : 1;
        return count;
    }

    private static bool HasSameInserts(byte[] row, byte[] other)
    {
        int site = 0;
        while (site < row.Length && IsInsert(row[site]) == IsInsert(other[site]))
            site++;
        return site == row.Length;
    }

    private readonly record struct Comparison(long Shared, long Different)
    {
        public Comparison Add(byte[] one, byte[] other)
        {
            var (shared, different) = this;
            for (int site = 0; site < one.Length; site++)
            {
                if (!char.IsAsciiLetter((char)one[site]) || !char.IsAsciiLetter((char)other[site]))
                    continue;
                shared++;
                different += (one[site] | 0x20) == (other[site] | 0x20) ? 0 : 1;
            }
            return new Comparison(shared, different);
        }
    }
}
