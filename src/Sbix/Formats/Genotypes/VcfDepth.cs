namespace Sbix.Formats;

/// <summary>
/// Finds the calls of a record that no read bears out: those whose DP is 0, or, without DP, whose AD is.
/// </summary>
internal readonly struct VcfDepth
{
    private readonly int field;

    public VcfDepth(ReadOnlySpan<byte> format, ReadOnlySpan<byte> calls)
    {
        int total = FieldOf(format, "DP"u8);
        field = total > 0 ? total : FieldOf(format, "AD"u8);
        MayBeZero =
            field > 0
            && (
                total > 0
                    ? calls.IndexOf(format.EndsWith(":DP"u8) ? ":0\t"u8 : ":0:"u8) >= 0 || calls.EndsWith(":0"u8)
                    : calls.IndexOf(":0,0"u8) >= 0
            );
    }

    /// <summary>A quick look at the whole line, which spares most lines the look at each call.</summary>
    public bool MayBeZero { get; }

    /// <summary>The place of a key in FORMAT, or -1.</summary>
    public static int FieldOf(ReadOnlySpan<byte> format, ReadOnlySpan<byte> key)
    {
        int place = 0;
        foreach (Range range in format.Split((byte)':'))
        {
            if (format[range].SequenceEqual(key))
                return place;
            place++;
        }
        return -1;
    }

    /// <summary>A phased call has been imputed, and stands without reads.</summary>
    public bool IsZero(ReadOnlySpan<byte> cell)
    {
        if (cell is [_, (byte)'|', ..])
            return false;
        int at = 0;
        for (int passed = 0; passed < field && at < cell.Length; at++)
            passed += cell[at] == ':' ? 1 : 0;
        int start = at;
        while (at < cell.Length && cell[at] is (byte)'0' or (byte)',')
            at++;
        return at > start && (at == cell.Length || cell[at] == ':');
    }
}
