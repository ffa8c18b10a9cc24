using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sbix.Vectors;

internal readonly unsafe struct Lanes128(Vector128<float> lanes) : ILanes<Lanes128>
{
    private readonly Vector128<float> lanes = lanes;

    public static int Count => 4;

    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.lanes + right.lanes);

    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.lanes - right.lanes);

    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.lanes * right.lanes);

    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left.lanes / right.lanes);

    public static Lanes128 MultiplyAdd(Lanes128 left, Lanes128 right, Lanes128 sum) =>
        new(Vector128.FusedMultiplyAdd(left.lanes, right.lanes, sum.lanes));

    public static Lanes128 All(float value) => new(Vector128.Create(value));

    public static Lanes128 Load(float* source) => new(Vector128.Load(source));

    public static void Store(Lanes128 value, float* destination) => value.lanes.Store(destination);

    public static Lanes128 Min(Lanes128 left, Lanes128 right) => new(Vector128.MinNative(left.lanes, right.lanes));

    public static Lanes128 Max(Lanes128 left, Lanes128 right) => new(Vector128.MaxNative(left.lanes, right.lanes));

    public static Lanes128 BitField(Lanes128 value, int shift, int keep, int set) =>
        new((((value.lanes.AsInt32() >>> shift) & Vector128.Create(keep)) | Vector128.Create(set)).AsSingle());

    public static Lanes128 ShiftIntoExponent(Lanes128 value) => new((value.lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Pick(float* table, int entries, Lanes128 indices)
    {
        Vector128<int> wanted = indices.lanes.AsInt32();
        Vector128<int> within = wanted & Vector128.Create(Count - 1);
        Vector128<float> picked = Vector128.ShuffleNative(Vector128.Load(table), within);
        for (int start = Count; start < entries; start += Count)
        {
            Vector128<float> isEarlier = Vector128.LessThan(wanted, Vector128.Create(start)).AsSingle();
            Vector128<float> later = Vector128.ShuffleNative(Vector128.Load(table + start), within);
            picked = Vector128.ConditionalSelect(isEarlier, picked, later);
        }
        return new(picked);
    }
}
