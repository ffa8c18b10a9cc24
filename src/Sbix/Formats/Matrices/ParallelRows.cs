namespace Sbix.Formats;

/// <summary>Reads the rows of a matrix on all threads, for as long as each is one plain line.</summary>
internal static class ParallelRows
{
    /// <summary>
    /// Fills <paramref name="cells"/> from a line and finds the name in it. False if the line needs more care.
    /// </summary>
    public delegate bool Parser(ReadOnlySpan<byte> line, int row, Span<float> cells, out Range name);

    /// <summary>
    /// Stops before the first line that <paramref name="parse"/> refuses or whose name <paramref name="accept"/>(name,
    /// line) does. The caller reads that line alone and reports what is wrong, so errors never depend on threads.
    /// </summary>
    public static void Read(LineReader lines, MatrixBuilder matrix, Parser parse, Func<string, long, bool> accept)
    {
        var places = new LineReader.Place[matrix.BatchRows];
        var names = new Range[places.Length];
        var parsed = new bool[places.Length];
        while (!matrix.IsComplete)
        {
            int first = matrix.NextRow;
            int count = lines.NextBatch(places.AsSpan(0, Math.Min(places.Length, matrix.Shape.Size - first)));
            lines.Context.For(count, (i, _) =>
                parsed[i] = parse(lines[places[i]], first + i, matrix.Cells(first + i), out names[i])
            );

            int taken = 0;
            while (
                taken < count
                && parsed[taken]
                && accept(lines.Decode(lines[places[taken]][names[taken]]), places[taken].Number)
            )
                taken++;
            if (taken > 0)
                matrix.Commit(taken);
            if (taken < count)
                lines.Unread(places[taken]);
            if (taken < count || count == 0)
                return;
        }
    }
}
