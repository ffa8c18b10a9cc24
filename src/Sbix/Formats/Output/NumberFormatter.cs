using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sbix.Formats;

/// <summary>
/// Prints numbers in plain decimals without trailing zeros, several times as fast as the general formatter.
/// </summary>
internal static class NumberFormatter
{
    /// <summary>The room that <see cref="Format"/> needs.</summary>
    public const int MaxLength = 40;

    private const int Digits = 7;
    private const ulong Zeros = 0x3030303030303030;

    private static ReadOnlySpan<double> Powers =>
        [
            1,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    /// <summary>
    /// Writes the 7 significant digits that a float holds, or the whole part if that is longer. Returns the length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Format(double value, Span<byte> text)
    {
        if (value is not (>= 1e-12 and < 999_999))
            return FormatUnusual(value, text);

        // The binary exponent gives the decimal one, or one less: 1233 / 4096 is log10(2).
        int exponent = (((int)(BitConverter.DoubleToInt64Bits(value) >> 52) - 1023) * 1233) >> 12;
        exponent += value * Powers[Digits - 1 - exponent] >= Powers[Digits] - 0.5 ? 1 : 0;
        uint digits = double.ConvertToIntegerNative<uint>((value * Powers[Digits - 1 - exponent]) + 0.5);
        ulong spread = SpreadDigits(digits * 10);
        int count = 8 - (BitOperations.LeadingZeroCount(spread) >> 3);
        if (exponent < 0)
        {
            "0.00000000000000"u8.CopyTo(text);
            BinaryPrimitives.WriteUInt64LittleEndian(text[(1 - exponent)..], spread | Zeros);
            return 1 - exponent + count;
        }

        int whole = exponent + 1;
        BinaryPrimitives.WriteUInt64LittleEndian(text, spread | Zeros);
        text[whole] = (byte)'.';
        BinaryPrimitives.WriteUInt64LittleEndian(text[(whole + 1)..], (spread >> (8 * whole)) | Zeros);
        return count <= whole ? whole : count + 1;
    }

    /// <summary>
    /// The eight decimal digits of a number, one a byte, the first in the lowest. The products divide by 100 and 10.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SpreadDigits(uint number)
    {
        ulong fours = (number / 10_000) | ((ulong)(number % 10_000) << 32);
        ulong hundreds = ((fours * 10_486) >> 20) & 0x0000007F0000007F;
        ulong twos = hundreds | ((fours - (100 * hundreds)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F000F000F000F;
        return tens | ((twos - (10 * tens)) << 8);
    }

    private static int FormatUnusual(double value, Span<byte> text)
    {
        if (value == 0)
        {
            text[0] = (byte)'0';
            return 1;
        }
        if (value < 0)
        {
            text[0] = (byte)'-';
            return 1 + Format(-value, text[1..]);
        }
        value.TryFormat(text, out int length, value is > 1 and < 1e15 ? "0.#" : "G7", CultureInfo.InvariantCulture);
        return length;
    }
}
