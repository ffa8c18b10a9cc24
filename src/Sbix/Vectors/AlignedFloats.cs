using System.Runtime.CompilerServices;

namespace Sbix.Vectors;

/// <summary>
/// Zeroed floats at a fixed address on a cache-line boundary. The pointer is valid while this object is reachable.
/// </summary>
internal sealed unsafe class AlignedFloats
{
    private readonly float[] storage;
    private readonly int offset;

    public AlignedFloats(int length)
    {
        storage = GC.AllocateArray<float>(checked(length + LaneMath.Tile), pinned: true);
        offset = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & 63) / sizeof(float);
        Pointer = (float*)Unsafe.AsPointer(ref storage[offset]);
        Length = length;
    }

    public float* Pointer { get; }

    public int Length { get; }

    public Span<float> Span => storage.AsSpan(offset, Length);
}
