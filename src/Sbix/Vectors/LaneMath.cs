using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sbix.Vectors;

internal enum VectorWidth
{
    Scalar = 1,
    Bits128 = 4,
    Bits256 = 8,
    Bits512 = 16,
}

/// <summary>Functions built from <see cref="ILanes{TSelf}"/> alone, so that they too round alike everywhere.</summary>
internal static class LaneMath
{
    /// <summary>
    /// Data is laid out and summed in tiles of this many lanes, whatever the width that computes them.
    /// </summary>
    public const int Tile = 16;

    private const float TwoTo23 = 8388608;

    public static VectorWidth Widest { get; } =
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;

    public static int TilesFor(int count) => (count + Tile - 1) / Tile;

    /// <summary>The whole part of log2 of positive normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exponent<T>(T x)
        where T : struct, ILanes<T> => T.BitField(x, 23, 0xFF, 0x4B000000) - T.All(TwoTo23 + 127);

    /// <summary>2^-x exactly, for a whole x within the range of normal floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T InversePowerOfTwo<T>(T x)
        where T : struct, ILanes<T> => T.ShiftIntoExponent(T.All(TwoTo23 + 127) - x);

    /// <summary>log2 of positive normal numbers, to about 1e-7.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log2<T>(T x)
        where T : struct, ILanes<T>
    {
        T mantissa = T.BitField(x, 0, 0x7FFFFF, 0x3F800000);

        // log2(m) = 1/2 + (2 / ln 2) atanh(z), with z = (m - sqrt 2) / (m + sqrt 2) and |z| < 0.172.
        T z = (mantissa - T.All(1.41421356f)) / (mantissa + T.All(1.41421356f));
        T z2 = z * z;
        T series =
            T.All(2.88539008f) + (z2 * (T.All(0.96179669f) + (z2 * (T.All(0.57707802f) + (z2 * T.All(0.41219858f))))));
        return Exponent(x) + (T.All(0.5f) + (z * series));
    }

    /// <summary>2^x to about 2e-7 of its value, with x clamped to the range of normal floats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp2<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Min(T.Max(x, T.All(-125)), T.All(127));

        // Adding 2^23 rounds to a whole number, and leaves the biased exponent in the lowest bits.
        T biased = x + T.All(TwoTo23 + 127);
        T f = x - (biased - T.All(TwoTo23 + 127));
        T tail = T.All(0.00961813f) + (f * (T.All(0.00133336f) + (f * T.All(0.00015404f))));
        T series =
            T.All(1)
            + (f * (T.All(0.69314718f) + (f * (T.All(0.24022651f) + (f * (T.All(0.05550411f) + (f * tail)))))));
        return series * T.ShiftIntoExponent(biased);
    }

    /// <summary>e^x - 1 for x up to 0, to about 5e-7 of its value however small that is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T ExpMinusOne<T>(T x)
        where T : struct, ILanes<T>
    {
        const int Doublings = 7;
        T y = T.Max(x, T.All(-17)) * T.All(1f / (1 << Doublings));
        T result =
            y
            * (
                T.All(1)
                + (y * (T.All(1f / 2) + (y * (T.All(1f / 6) + (y * (T.All(1f / 24) + (y * T.All(1f / 120))))))))
            );

        // e^2y - 1 = (e^y - 1)(e^y + 1).
        for (int doubling = 0; doubling < Doublings; doubling++)
            result *= result + T.All(2);
        return result;
    }
}
