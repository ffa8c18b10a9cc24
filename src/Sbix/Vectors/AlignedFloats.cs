using System.Runtime.CompilerServices;

namespace Sbix.Vectors;

/// <summary>
/// Floats at a fixed address on a cache-line boundary. The pointer is valid while this object is reachable.
/// </summary>
internal sealed unsafe class AlignedFloats
{
    private readonly float[] storage;
    private readonly int offset;

    /// <summary>Memory that is not <paramref name="zeroed"/> is first touched by the thread that fills it.</summary>
    public AlignedFloats(int length, bool zeroed = true)
    {
        int padded = checked(length + LaneMath.Tile);
        storage = zeroed
            ? GC.AllocateArray<float>(padded, pinned: true)
            : GC.AllocateUninitializedArray<float>(padded, pinned: true);
        offset = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & 63) / sizeof(float);
        Pointer = (float*)Unsafe.AsPointer(ref storage[offset]);
        Length = length;
    }

    public float* Pointer { get; }

    public int Length { get; }

    public Span<float> Span => storage.AsSpan(offset, Length);
}
