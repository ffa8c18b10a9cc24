using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>
/// Makes one distance of the two that a square matrix gives for a pair. One half may be mere padding, empty or
/// all zeros. Whether it is shows only at the end, so a zero that faces something else is marked until then.
/// </summary>
internal sealed class HalfMerger
{
    // Distances are never negative, which leaves the negative numbers as marks: -d for a zero that faces d, and these.
    private const float UpperZeroFacingMissing = float.NegativeInfinity;
    private const float LowerZeroFacingMissing = float.MinValue;

    private readonly Lock gate = new();
    private Disagreement? first;
    private volatile bool upperIsFilled;
    private volatile bool lowerIsFilled;
    private volatile bool hasMarks;

    /// <summary>
    /// Whether two values differ by no more than rounding: 0.1%, or one step of a last printed decimal from the third
    /// on.
    /// </summary>
    public static bool Agree(double one, double other)
    {
        double difference = Math.Abs(one - other);
        if (difference <= 1e-8 + (1e-3 * Math.Max(one, other)))
            return true;
        double step = Math.Pow(10, Math.Round(Math.Log10(difference)));
        return step < 2e-3
            && Math.Abs((difference / step) - 1) < 1e-3
            && Math.Abs((one / step) - Math.Round(one / step)) < 1e-3;
    }

    public static string Describe(string name, string otherName, float one, float other) =>
        Invariant(
            $"{TaxonNames.Show(name)} and {TaxonNames.Show(otherName)} are {one} apart one way and {other} the other; "
        ) + "correct the file, or have such values averaged";

    /// <summary>Merges a row of the lower half into its mirror image. Rows may be merged side by side.</summary>
    public void Merge(int row, Span<float> upper, ReadOnlySpan<float> lower)
    {
        if (!upperIsFilled && HasPositive(upper))
            upperIsFilled = true;
        if (!lowerIsFilled && HasPositive(lower))
            lowerIsFilled = true;
        if (MemoryMarshal.AsBytes(lower).SequenceEqual(MemoryMarshal.AsBytes(upper)))
            return;

        Disagreement? found = null;
        bool marked = false;
        for (int column = 0; column < upper.Length; column++)
        {
            (float above, float below) = (upper[column], lower[column]);
            if (above == below)
                continue;
            upper[column] = Merged(above, below);
            marked |= upper[column] < 0;
            if (found is null && !float.IsNaN(above + below) && !Agree(above, below))
                found = new Disagreement(row, column, above, below);
        }
        lock (gate)
        {
            hasMarks |= marked;
            if (found is not null && (first is null || row < first.Row))
                first = found;
        }
    }

    /// <summary>Replaces the marks, once all rows are merged.</summary>
    public void Resolve(float[][] rows)
    {
        if (!hasMarks)
            return;
        foreach (float[] row in rows)
        {
            foreach (ref float cell in row.AsSpan())
            {
                cell = cell switch
                {
                    UpperZeroFacingMissing => lowerIsFilled && !upperIsFilled ? float.NaN : 0,
                    LowerZeroFacingMissing => upperIsFilled && !lowerIsFilled ? float.NaN : 0,
                    < 0 => upperIsFilled && lowerIsFilled ? -cell / 2 : -cell,
                    _ => cell,
                };
            }
        }
    }

    /// <summary>The first pair whose values really differ, if there is one.</summary>
    public (long Line, string Problem)? Conflict(TaxonNames names) =>
        first is not null && upperIsFilled && lowerIsFilled
            ? (names.LineOf(first.Row), Describe(names[first.Column], names[first.Row], first.Above, first.Below))
            : null;

    private static float Merged(float above, float below) =>
        (above, below) switch
        {
            (0, float.NaN) => UpperZeroFacingMissing,
            (float.NaN, 0) => LowerZeroFacingMissing,
            (float.NaN, _) => below,
            (_, float.NaN) => above,
            (0, _) or (_, 0) => -(above + below),
            _ => (above / 2) + (below / 2),
        };

    private static bool HasPositive(ReadOnlySpan<float> cells)
    {
        foreach (float cell in cells)
        {
            if (cell > 0)
                return true;
        }
        return false;
    }

    private sealed record Disagreement(int Row, int Column, float Above, float Below);
}
