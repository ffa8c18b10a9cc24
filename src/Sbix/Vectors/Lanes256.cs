using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sbix.Vectors;

internal readonly unsafe struct Lanes256(Vector256<float> lanes) : ILanes<Lanes256>
{
    private readonly Vector256<float> lanes = lanes;

    public static int Count => 8;

    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.lanes + right.lanes);

    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.lanes - right.lanes);

    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.lanes * right.lanes);

    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left.lanes / right.lanes);

    public static Lanes256 MultiplyAdd(Lanes256 left, Lanes256 right, Lanes256 sum) =>
        new(Vector256.FusedMultiplyAdd(left.lanes, right.lanes, sum.lanes));

    public static Lanes256 All(float value) => new(Vector256.Create(value));

    public static Lanes256 Load(float* source) => new(Vector256.Load(source));

    public static void Store(Lanes256 value, float* destination) => value.lanes.Store(destination);

    public static Lanes256 Min(Lanes256 left, Lanes256 right) => new(Vector256.MinNative(left.lanes, right.lanes));

    public static Lanes256 Max(Lanes256 left, Lanes256 right) => new(Vector256.MaxNative(left.lanes, right.lanes));

    public static Lanes256 BitField(Lanes256 value, int shift, int keep, int set) =>
        new((((value.lanes.AsInt32() >>> shift) & Vector256.Create(keep)) | Vector256.Create(set)).AsSingle());

    public static Lanes256 ShiftIntoExponent(Lanes256 value) => new((value.lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Pick(float* table, int entries, Lanes256 indices)
    {
        Vector256<int> wanted = indices.lanes.AsInt32();
        Vector256<int> within = wanted & Vector256.Create(Count - 1);
        Vector256<float> picked = Vector256.ShuffleNative(Vector256.Load(table), within);
        for (int start = Count; start < entries; start += Count)
        {
            Vector256<float> isEarlier = Vector256.LessThan(wanted, Vector256.Create(start)).AsSingle();
            Vector256<float> later = Vector256.ShuffleNative(Vector256.Load(table + start), within);
            picked = Vector256.ConditionalSelect(isEarlier, picked, later);
        }
        return new(picked);
    }
}
