using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads Stockholm alignments, each closed by "//". Annotations are passed over; insert columns count like any other.
/// </summary>
internal static class StockholmReader
{
    public static bool IsFirstLine(ReadOnlySpan<byte> line) => Words.StartsWithIgnoringCase(line, "# STOCKHOLM"u8);

    public static IEnumerable<Dataset> Read(LineReader lines, ReadOptions options)
    {
        while (ReadOne(lines, options) is { } alignment)
            yield return alignment;
    }

    private static Alignment? ReadOne(LineReader lines, ReadOptions options)
    {
        var rows = new InterleavedRows(lines);
        bool started = false;
        for (; lines.NextFilled(out ReadOnlySpan<byte> line); started = true)
        {
            ReadOnlySpan<byte> name = Words.Take(ref line);
            if (name.SequenceEqual("//"u8))
                return SequenceRows.OfAlignedFormat(rows.Names, rows.ToArrays(), options, lines.Context);
            if (name[0] == '#')
                continue;
            RowBuffer row = rows.Continue(lines.Decode(name));
            int start = row.Length;
            row.Append(line);
            row.Symbols[start..].Replace((byte)'_', (byte)'-');
        }
        return started
            ? throw lines.Error("the alignment does not end in '//'; check that the file is complete")
            : null;
    }
}
