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
}
