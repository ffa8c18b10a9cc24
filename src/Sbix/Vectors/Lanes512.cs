using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sbix.Vectors;

internal readonly unsafe struct Lanes512(Vector512<float> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<float> lanes = lanes;

    public static int Count => 16;

    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.lanes + right.lanes);

    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.lanes - right.lanes);

    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.lanes * right.lanes);

    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left.lanes / right.lanes);

    public static Lanes512 MultiplyAdd(Lanes512 left, Lanes512 right, Lanes512 sum) =>
        new(Vector512.FusedMultiplyAdd(left.lanes, right.lanes, sum.lanes));

    public static Lanes512 All(float value) => new(Vector512.Create(value));

    public static Lanes512 Load(float* source) => new(Vector512.Load(source));

    public static void Store(Lanes512 value, float* destination) => value.lanes.Store(destination);

    public static Lanes512 Min(Lanes512 left, Lanes512 right) => new(Vector512.MinNative(left.lanes, right.lanes));

    public static Lanes512 Max(Lanes512 left, Lanes512 right) => new(Vector512.MaxNative(left.lanes, right.lanes));

    public static Lanes512 BitField(Lanes512 value, int shift, int keep, int set) =>
        new((((value.lanes.AsInt32() >>> shift) & Vector512.Create(keep)) | Vector512.Create(set)).AsSingle());

    public static Lanes512 ShiftIntoExponent(Lanes512 value) => new((value.lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Pick(float* table, int entries, Lanes512 indices)
    {
        Vector512<int> wanted = indices.lanes.AsInt32();
        Vector512<int> within = wanted & Vector512.Create(Count - 1);
        Vector512<float> picked = Vector512.ShuffleNative(Vector512.Load(table), within);
        for (int start = Count; start < entries; start += Count)
        {
            Vector512<float> isEarlier = Vector512.LessThan(wanted, Vector512.Create(start)).AsSingle();
            Vector512<float> later = Vector512.ShuffleNative(Vector512.Load(table + start), within);
            picked = Vector512.ConditionalSelect(isEarlier, picked, later);
        }
        return new(picked);
    }
}
