using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads PIR (NBRF) alignments. A record is a line such as "&gt;P1;name", a description, and a sequence up to a star.
/// </summary>
internal static class PirReader
{
    /// <summary>A FASTA name may start the same way, but then no star follows a description.</summary>
    public static Resemblance Recognise(FileHead head) =>
        Resemblance.SureAt(head.Opening.Find(IsHeader) is { } header && EndsInStar(head.Lines, header) ? header : null);

    private static bool EndsInStar(LineReader lines, long header)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        ReadOnlySpan<byte> line;
        while (lines.Number <= header && lines.Next(out _)) { }
        while (lines.NextFilled(out line) && Words.TrimStart(line)[0] != '>')
        {
            if (Words.Trim(line)[^1] == '*')
                return true;
        }
        return false;
    }

    public static Alignment Read(LineReader lines, ReadOptions options)
    {
        var names = new TaxonNames(lines.Source);
        List<RowBuffer> rows = [];
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            line = Words.Trim(line);

            // Between records stand notes such as "C;a comment" and "R;a reference".
            if (line is [>= (byte)'A' and <= (byte)'Z', (byte)';', ..] or [(byte)'#', ..])
                continue;
            if (!IsHeader(line))
            {
                throw lines.Error(
                    $"a PIR record starts like '>P1;name', not with {LineReader.Show(line)}; correct it, "
                        + "or state the format",
                    Remedy.StateFormat
                );
            }
            int taxon = names.Add(lines.Decode(Words.Trim(line[">P1;".Length..])), lines.Number);
            lines.Next(out _);
            rows.Add(ReadSequence(lines, names[taxon], taxon > 0 ? rows[0].Length : 0));
        }
        return SequenceRows.OfAlignedFormat(names, RowBuffer.ToArrays(rows), options, lines.Context);
    }

    private static bool IsHeader(ReadOnlySpan<byte> line) =>
        line is [(byte)'>', var kind, var form, (byte)';', ..]
        && $"{(char)kind}{(char)form}" is "P1" or "F1" or "D1" or "DL" or "DC" or "RL" or "RC" or "N1" or "N3" or "XX";

    private static RowBuffer ReadSequence(LineReader lines, string name, int expectedLength)
    {
        var row = new RowBuffer(lines.Source, expectedLength);
        while (lines.NextFilled(out ReadOnlySpan<byte> line) && Words.TrimStart(line)[0] != '>')
        {
            line = Words.Trim(line);
            bool isLast = line[^1] == '*';
            row.Append(isLast ? line[..^1] : line);
            if (!isLast)
                continue;

            // MODELLER marks the break between two chains with a slash.
            row.Symbols.Replace((byte)'/', (byte)'-');
            return row;
        }
        throw lines.Error(
            $"the sequence of {TaxonNames.Show(name)} does not end in '*'; check that the file is complete"
        );
    }
}
