using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Sbix.Formats;

/// <summary>Turns text into distances, with NaN for the many spellings of a missing one.</summary>
internal static class DistanceParser
{
    /// <summary>A negative number this close to 0 is rounding noise.</summary>
    private const double NegativeNoise = -1e-4;

    private static readonly string[] MissingWords =
    [
        "na",
        "n/a",
        "n/c",
        "nc",
        "nd",
        "nan",
        "-nan",
        "-nan(ind)",
        "inf",
        "-inf",
        "infinity",
        "null",
        "none",
        "<na>",
        "#n/a",
        "?",
        "-",
        "--",
        "*",
        ".",
    ];

    private static ReadOnlySpan<double> Tenths =>
        [
            1,
            1e-1,
            1e-2,
            1e-3,
            1e-4,
            1e-5,
            1e-6,
            1e-7,
            1e-8,
            1e-9,
            1e-10,
            1e-11,
            1e-12,
            1e-13,
            1e-14,
            1e-15,
            1e-16,
            1e-17,
            1e-18,
            1e-19,
            1e-20,
        ];

    /// <summary>
    /// Reads blank-separated distances until <paramref name="values"/> is full, the text ends or a word is no
    /// distance. Returns their number, and leaves what was not read in <paramref name="text"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ReadWords(ref ReadOnlySpan<byte> text, scoped Span<float> values)
    {
        ReadOnlySpan<byte> line = text;
        int count = 0,
            position = 0;
        while (true)
        {
            while ((uint)position < (uint)line.Length && Words.IsBlank(line[position]))
                position++;
            if (position >= line.Length || count >= values.Length)
                break;
            int end = ReadPlain(line, position, out float value);
            if (end < 0 || (end < line.Length && !Words.IsBlank(line[end])))
            {
                ReadOnlySpan<byte> word = Words.First(line[position..]);
                if (!TryParse(word, out values[count]))
                    break;
                (value, end) = (values[count], position + word.Length);
            }
            values[count++] = value;
            position = end + 1;
        }
        text = line[Math.Min(position, line.Length)..];
        return count;
    }

    /// <summary>
    /// Reads cells that each follow a <paramref name="delimiter"/>; an empty one is missing. Returns their
    /// number, or -1 if a cell needs more care or more cells are filled than <paramref name="values"/> holds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ReadCells(ReadOnlySpan<byte> line, byte delimiter, Span<float> values)
    {
        int count = 0,
            position = 0;
        while (position < line.Length && count < values.Length)
        {
            int start = position + 1;
            position = ReadPlain(line, start, out values[count]);
            if (position < 0 || (position < line.Length && line[position] != delimiter))
            {
                int length = line[start..].IndexOf(delimiter);
                position = length < 0 ? line.Length : start + length;
                ReadOnlySpan<byte> cell = Words.Trim(line[start..position]);
                if (cell.Contains((byte)',') || !TryParse(cell, out values[count]))
                    return -1;
            }
            count++;
        }
        return line[position..].ContainsAnyExcept(delimiter) ? -1 : count;
    }

    /// <summary>
    /// Reads one distance in any spelling; a comma is a decimal mark. A negative whole number is a code for "missing".
    /// </summary>
    public static bool TryParse(ReadOnlySpan<byte> word, out float value)
    {
        if (ReadPlain(word, 0, out value) == word.Length)
            return true;
        value = float.NaN;
        if (!TryParseNumber(word, out double number))
            return IsMissing(word);
        if (number >= NegativeNoise)
            value = number > 0 ? (float)number : 0;
        return number >= NegativeNoise ? float.IsFinite(value) : double.IsInteger(number);
    }

    /// <summary>Reads a finite number of either sign.</summary>
    public static bool TryParseNumber(ReadOnlySpan<byte> word, out double number)
    {
        number = 0;
        if (word.Length > 400 || !word.ContainsAnyInRange((byte)'0', (byte)'9'))
            return false;
        Span<byte> plain = stackalloc byte[word.Length];
        word.Replace(plain, (byte)',', (byte)'.');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            && double.IsFinite(number);
    }

    /// <summary>What is wrong with a word that <see cref="TryParse"/> refuses.</summary>
    public static string Fault(ReadOnlySpan<byte> word) =>
        LineReader.Show(word)
        + (
            TryParseNumber(word, out double number)
                ? number < 0
                    ? " is negative, which no distance is; correct it, or write NA"
                    : " is too large for a distance; rescale the matrix"
                : " is not a number; correct it, or write NA for a missing distance"
        );

    private static bool IsMissing(ReadOnlySpan<byte> word)
    {
        foreach (string missing in MissingWords)
        {
            if (Ascii.EqualsIgnoreCase(word, missing))
                return true;
        }
        return word.IsEmpty;
    }

    /// <summary>
    /// Reads digits[.digits][e+-digits] and returns where it ends, or -1 if the general parser is needed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadPlain(ReadOnlySpan<byte> text, int start, out float value)
    {
        const long MostDigits = 10_000_000_000;
        value = 0;
        long digits = 0;
        int position = start,
            decimals = 0;
        for (; IsDigit(text, position); position++)
            digits = (digits * 10) + (text[position] - '0');
        if ((uint)(position - start - 1) >= 10)
            return -1;

        if ((uint)position < (uint)text.Length && text[position] == '.')
        {
            if (++position + 8 <= text.Length)
            {
                decimals = ReadEightDigits(text.Slice(position, 8), ref digits);
                position += decimals;
            }

            // Digits after the tenth significant one cannot change a float.
            for (; IsDigit(text, position); position++)
            {
                if (digits < MostDigits)
                    (digits, decimals) = ((digits * 10) + (text[position] - '0'), decimals + 1);
            }
        }
        if ((uint)position < (uint)text.Length && (text[position] | 0x20) == 'e')
        {
            if (
                !IsDigit(text, position + 2)
                || !IsDigit(text, position + 3)
                || text[position + 1] is not ((byte)'-' or (byte)'+')
            )
                return -1;
            int exponent = ((text[position + 2] - '0') * 10) + (text[position + 3] - '0');
            decimals += text[position + 1] == '-' ? exponent : -exponent;
            position += 4;
        }
        if ((uint)decimals >= (uint)Tenths.Length)
            return -1;
        value = (float)(digits * Tenths[decimals]);
        return position;
    }

    /// <summary>
    /// Appends the leading digits of eight bytes to <paramref name="digits"/>, without a branch, and returns their
    /// number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadEightDigits(ReadOnlySpan<byte> text, ref long digits)
    {
        ReadOnlySpan<int> powers = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
        ulong word = BinaryPrimitives.ReadUInt64LittleEndian(text) ^ 0x3030303030303030;
        int count = BitOperations.TrailingZeroCount(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3;

        // Shift the other bytes out (in two steps, as 64 is no valid shift), then join neighbours into 2, 4 and 8
        // digits.
        word = word << (32 - (4 * count)) << (32 - (4 * count));
        word = ((word * 10) + (word >> 8)) & 0x00FF00FF00FF00FF;
        word = ((word * 100) + (word >> 16)) & 0x0000FFFF0000FFFF;
        digits = (digits * powers[count]) + (uint)((word * 10_000) + (word >> 32));
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDigit(ReadOnlySpan<byte> text, int position) =>
        (uint)position < (uint)text.Length && (uint)(text[position] - '0') <= 9;
}
