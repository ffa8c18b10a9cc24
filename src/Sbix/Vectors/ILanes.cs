namespace Sbix.Vectors;

/// <summary>
/// A vector of floats, so that one kernel body serves every width. Only operations that IEEE 754 rounds
/// exactly are offered (no reciprocal estimate, and nothing that is fused only at times), and no lane sees another, so
/// a lane holds the same bits on every processor.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>Rounded once, on every processor; one without the instruction does it in software.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf sum);

    static abstract TSelf All(float value);

    static abstract TSelf Load(float* source);

    static abstract void Store(TSelf value, float* destination);

    /// <summary>Undefined for NaN.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>Undefined for NaN.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>On the bit patterns: ((value &gt;&gt;&gt; shift) &amp; keep) | set.</summary>
    static abstract TSelf BitField(TSelf value, int shift, int keep, int set);

    /// <summary>On the bit patterns: the lowest bits become the exponent.</summary>
    static abstract TSelf ShiftIntoExponent(TSelf value);

    /// <summary>
    /// For each lane, the entry of a short table whose index is the lane's bit pattern. Up to a vector past the table's
    /// end is read.
    /// </summary>
    static abstract TSelf Pick(float* table, int entries, TSelf indices);
}
