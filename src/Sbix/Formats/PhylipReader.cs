using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads a PHYLIP file: one or more alignments or matrices, each under its header.</summary>
internal static class PhylipReader
{
    public static Resemblance Recognise(FileHead head)
    {
        if (head.Opening.Find(line => PhylipHeader.Parse(line) is not null, allowsCorner: true) is not { } first)
            return Resemblance.None;
        using LineReader.Bookmark start = head.Lines.LookAhead();
        ReadOnlySpan<byte> line;
        while (head.Lines.NextFilled(out line) && head.Lines.Number < first) { }
        bool isTable =
            head.Options.Format == InputFormat.Auto
            && IsTable(PhylipHeader.Parse(line)!, Words.First(line).ToArray(), head.Lines, head.File);
        return Resemblance.SureAt(isTable ? null : first);
    }

    public static IEnumerable<Dataset> Read(LineReader lines, ReadOptions options)
    {
        PhylipHeader? previous = null;
        while (NextHeader(lines, previous) is { } header)
        {
            header.Check(lines);
            yield return ReadChecked(lines, header, options);
            previous = header;
        }
    }

    /// <summary>
    /// Two kinds of table start like PHYLIP. One has two numbers as its only names. The other is a triangle of whole
    /// numbers without names: two numbers follow the first, and neither is a diagonal 0.
    /// </summary>
    private static bool IsTable(PhylipHeader header, byte[] firstWord, LineReader lines, InputFile file)
    {
        if (!lines.NextFilled(out ReadOnlySpan<byte> line))
            return file.FindNamesFile() is not null;
        if (
            header.Sites is not null
            && line.StartsWith(firstWord)
            && line[firstWord.Length..].StartsWith("\t0\t"u8)
            && Words.Count(line) == 3
        )
            return true;
        bool twoNumbers = Words.Count(line) == 2 && DistanceParser.TryParseNumber(Words.Take(ref line), out _);
        if (!twoNumbers || !DistanceParser.TryParseNumber(Words.First(line), out double second))
            return false;
        return file.FindNamesFile() is not null || (header.Sites is null && second != 0 && header.Taxa != 2);
    }

    /// <summary>
    /// What follows is checked before the data set is handed out, because a count that is too low leaves taxa behind.
    /// </summary>
    private static Dataset ReadChecked(LineReader lines, PhylipHeader header, ReadOptions options)
    {
        Dataset dataset =
            header.Sites is { } sites && !HoldsDistances(lines, header.Taxa, isSizeTwice: sites == header.Taxa)
                ? PhylipAlignmentReader.Read(lines, (int)header.Taxa, (int)sites, options)
                : PhylipMatrixReader.Read(lines, (int)header.Taxa, options);
        SkipTrees(lines);
        using (lines.LookAhead())
            NextHeader(lines, header);
        return dataset;
    }

    /// <summary>PHYLIP and PAML let user trees follow the data, with or without a line that counts them.</summary>
    private static void SkipTrees(LineReader lines)
    {
        long start = lines.Number;
        while (FindEndOfTree(lines) is { } lastLine)
        {
            while (lines.Number < lastLine)
                lines.Next(out _);
        }
        if (lines.Number > start)
            lines.Context.Note($"{lines.Source}: the trees after line {start} are passed over");
    }

    /// <summary>The number of the last line of the tree that comes next, if one does.</summary>
    private static long? FindEndOfTree(LineReader lines)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        if (lines.NextFilled(out ReadOnlySpan<byte> line) && PhylipHeader.Parse(line) is not null)
            lines.NextFilled(out line);
        line = Words.Trim(line);
        bool startsTree =
            (line.StartsWith("("u8) || line.StartsWith("[&"u8)) && (line.Contains((byte)',') || line[^1] == '(');
        while (startsTree && !Words.Trim(line).EndsWith((byte)';'))
            startsTree = lines.NextFilled(out line);
        return startsTree ? lines.Number : null;
    }

    /// <summary>
    /// Some programs give the size of a matrix twice, and fastreeR gives the number of sites behind it. Its rows hold
    /// fractions, or whole numbers with a diagonal of zeros.
    /// </summary>
    private static bool HoldsDistances(LineReader lines, long size, bool isSizeTwice)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        int zeroDiagonals = 0,
            rows = (int)Math.Min(size, 8);
        for (int row = 0; row < rows && lines.NextFilled(out ReadOnlySpan<byte> line); row++)
        {
            ReadOnlySpan<byte> last = default,
                diagonal = default;
            Words.Take(ref line);
            int count = 0;
            for (; Words.Take(ref line) is { IsEmpty: false } word; count++)
            {
                diagonal = count == row ? word : diagonal;
                last = word;
            }
            if (
                !isSizeTwice
                && (count != size || !DistanceParser.TryParseNumber(diagonal, out double self) || self != 0)
            )
                return false;
            if (last.Contains((byte)'.') && last[0] != '.' && DistanceParser.TryParseNumber(last, out _))
                return true;
            zeroDiagonals += count == size && diagonal is [(byte)'0'] ? 1 : 0;
        }
        return isSizeTwice && zeroDiagonals == rows;
    }

    private static PhylipHeader? NextHeader(LineReader lines, PhylipHeader? previous)
    {
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            if (Words.TrimStart(line)[0] == '#')
                continue;
            return PhylipHeader.Parse(line)
                ?? throw (
                    previous is null
                        ? lines.Error(
                            $"a PHYLIP file starts with the number of taxa, not with {LineReader.Show(line)}; "
                                + "check the stated format",
                            Remedy.StateFormat
                        )
                        : lines.Error(
                            $"{LineReader.Show(Words.First(line))} follows the {previous.Taxa} taxa that the header "
                                + "announces; correct the header"
                        )
                );
        }
        return null;
    }
}
