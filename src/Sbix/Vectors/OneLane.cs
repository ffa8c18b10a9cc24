namespace Sbix.Vectors;

/// <summary>The portable fallback: plain scalar arithmetic.</summary>
internal readonly unsafe struct OneLane(float lane) : ILanes<OneLane>
{
    private readonly float lane = lane;

    public static int Count => 1;

    public static OneLane operator +(OneLane left, OneLane right) => new(left.lane + right.lane);

    public static OneLane operator -(OneLane left, OneLane right) => new(left.lane - right.lane);

    public static OneLane operator *(OneLane left, OneLane right) => new(left.lane * right.lane);

    public static OneLane operator /(OneLane left, OneLane right) => new(left.lane / right.lane);

    public static OneLane MultiplyAdd(OneLane left, OneLane right, OneLane sum) =>
        new(MathF.FusedMultiplyAdd(left.lane, right.lane, sum.lane));

    public static OneLane All(float value) => new(value);

    public static OneLane Load(float* source) => new(*source);

    public static void Store(OneLane value, float* destination) => *destination = value.lane;

    public static OneLane Min(OneLane left, OneLane right) => new(float.MinNative(left.lane, right.lane));

    public static OneLane Max(OneLane left, OneLane right) => new(float.MaxNative(left.lane, right.lane));

    public static OneLane BitField(OneLane value, int shift, int keep, int set) =>
        new(BitConverter.Int32BitsToSingle(((BitConverter.SingleToInt32Bits(value.lane) >>> shift) & keep) | set));

    public static OneLane ShiftIntoExponent(OneLane value) =>
        new(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(value.lane) << 23));

    public static OneLane Pick(float* table, int entries, OneLane indices) =>
        new(table[BitConverter.SingleToInt32Bits(indices.lane)]);
}
