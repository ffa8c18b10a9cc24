using System.Buffers;
using Sbix.Distances.Kinds;

namespace Sbix.Formats;

/// <summary>How many records a file has, and how long they are.</summary>
internal readonly record struct RecordLengths(long Count, long Shortest, long Longest, long Total)
{
    /// <summary>Reads come in hundreds, and are shorter than the contigs of any usable assembly.</summary>
    public bool AreReads => Count >= 100 && Total <= 1000 * Count;

    public bool AreEqual => Count >= 2 && Shortest == Longest;

    public RecordLengths With(long length) =>
        new(Count + 1, Count == 0 ? length : Math.Min(Shortest, length), Math.Max(Longest, length), Total + length);
}

/// <summary>Streams the sequences of a FASTA or FASTQ file into a sketch.</summary>
internal static class GenomeRecords
{
    private static readonly SearchValues<byte> Letters = SearchValues.Create("ACGTUNRYSWKMBDHVacgtunryswkmbdhv."u8);

    public static Resemblance RecogniseFastq(FileHead head)
    {
        if (head.Opening.FirstDataIf(line => line[0] == '@') is not { } header)
            return Resemblance.None;
        using LineReader.Bookmark start = head.Lines.LookAhead();
        ReadOnlySpan<byte> line;
        while (head.Lines.NextFilled(out line) && head.Lines.Number <= header) { }
        return Resemblance.SureAt(
            !line.IsEmpty && (line[0] == '+' || !Words.Trim(line).ContainsAnyExcept(Letters)) ? header : null
        );
    }

    /// <summary>
    /// The lengths of the next FASTA records, which stay unread, up to the first for which <paramref name="isEnough"/>.
    /// </summary>
    public static RecordLengths Peek(LineReader lines, Predicate<RecordLengths> isEnough)
    {
        using (lines.LookAhead())
            return ReadFasta(lines, null, isEnough);
    }

    public static RecordLengths ReadFasta(
        LineReader lines,
        Sketcher? sketcher,
        Predicate<RecordLengths>? isEnough = null
    )
    {
        RecordLengths records = default;
        long length = -1;
        while (lines.Next(out ReadOnlySpan<byte> line))
        {
            line = Words.Trim(line);
            if (line.IsEmpty || line[0] is (byte)';' or (byte)'#')
                continue;
            if (line[0] == '>')
            {
                records = length < 0 ? records : records.With(length);
                if (isEnough?.Invoke(records) == true)
                    return records;
                length = 0;
                sketcher?.EndRecord();
            }
            else if (length < 0)
            {
                throw lines.Error($"a FASTA file starts with '>', not with {LineReader.Show(line)}; check the file");
            }
            else
            {
                // Only the choice between genes and genomes needs lengths without blanks.
                length += sketcher is null ? line.Length - line.Count((byte)' ') : line.Length;
                sketcher?.Add(line);
            }
        }
        return length < 0 ? records : records.With(length);
    }

    public static RecordLengths ReadFastq(LineReader lines, Sketcher sketcher)
    {
        RecordLengths records = default;
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            long start = lines.Number,
                bases = 0,
                qualities = 0;
            InputException Fault(string problem) =>
                new(lines.Source, start, $"{problem}; check that the file is complete");
            if (line[0] != '@')
                throw Fault($"a FASTQ record starts with '@', not with {LineReader.Show(line)}");
            sketcher.EndRecord();
            while (
                lines.Next(out line)
                    ? !line.StartsWith((byte)'+')
                    : throw Fault("the read is cut short before its qualities")
            )
            {
                bases += Words.Trim(line).Length;
                sketcher.Add(line);
            }
            while (qualities < bases && lines.Next(out line))
                qualities += Words.Trim(line).Length;
            if (qualities < bases)
                throw Fault($"the read has {bases} bases, but is cut short after {qualities} qualities");
            if (qualities > bases)
                throw Fault($"the read has {bases} bases, but not as many qualities");
            records = records.With(bases);
        }
        return records;
    }
}
