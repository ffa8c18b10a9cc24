namespace Sbix.Formats;

/// <summary>Recognises a text format from its first lines. What bears no mark of any is taken for a table.</summary>
internal static class FormatDetector
{
    private const int MostTitleLines = 3;

    /// <summary>Leaves <paramref name="lines"/> at the start of the data, after any title or comments.</summary>
    public static InputFormat Detect(LineReader lines, InputFile file)
    {
        (InputFormat format, long firstLine, string? title) = Find(lines, file);
        if (format == InputFormat.Table && MsfReader.IsAhead(lines))
            return InputFormat.Msf;
        while (lines.Number < firstLine - 1)
            lines.Next(out _);
        if (title is not null)
            lines.Context.Warn($"{lines.Source}: {title} is taken for a title and left out");
        return format == InputFormat.Fasta && PirReader.IsAhead(lines) ? InputFormat.Pir : format;
    }

    private static (InputFormat Format, long FirstLine, string? Title) Find(LineReader lines, InputFile file)
    {
        if (!lines.NextFilled(out ReadOnlySpan<byte> line))
            throw new InputException(lines.Source, "is empty; check the step that made it");
        RefuseOtherKinds(Words.TrimStart(line), lines);
        lines.Unread(lines.Last);

        using LineReader.Bookmark start = lines.LookAhead();
        string? title = null;
        for (int titleLines = 0; titleLines <= MostTitleLines && lines.NextFilled(out line); )
        {
            bool hasEmptyCorner = line[0] == '\t';
            line = Words.Trim(line);
            long number = lines.Number;
            if (!hasEmptyCorner && Marked(line) is { } format)
                return (format, number, title);
            if (PhylipHeader.Parse(line) is { } header)
            {
                return IsTable(header, Words.First(line).ToArray(), lines, file)
                    ? (InputFormat.Table, 0, null)
                    : (InputFormat.Phylip, number, title);
            }
            if (!hasEmptyCorner && (line[0] == '#' || line.LastIndexOf((byte)';') == 0))
                continue;
            if (!MayBeTitle(line))
                break;
            title ??= LineReader.Show(line);
            titleLines++;
        }
        return (InputFormat.Table, 0, null);
    }

    private static InputFormat? Marked(ReadOnlySpan<byte> line) =>
        line[0] == '>' ? InputFormat.Fasta
        : NexusReader.IsFirstLine(line) ? InputFormat.Nexus
        : Words.First(line).Length == 5 && Words.StartsWithIgnoringCase(line, "#mega"u8) ? InputFormat.Mega
        : Words.StartsWithIgnoringCase(line, "# STOCKHOLM"u8) ? InputFormat.Stockholm
        : line.StartsWith("!!"u8) && line.IndexOf("_MULTIPLE_ALIGNMENT"u8) > 0 ? InputFormat.Msf
        : ClustalReader.IsFirstLine(line) ? InputFormat.Clustal
        : null;

    private static bool MayBeTitle(ReadOnlySpan<byte> line) =>
        line.Length < 500
        && line.Contains((byte)' ')
        && !line.Contains((byte)'\t')
        && line.Count((byte)',') + line.Count((byte)';') < 2;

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

    private static void RefuseOtherKinds(ReadOnlySpan<byte> line, LineReader lines)
    {
        string? kind =
            line.StartsWith("LOCUS  "u8) ? "GenBank records"
            : line.StartsWith("<?xml"u8) || line.StartsWith("<!"u8) || line.StartsWith("<html"u8) ? "XML or a web page"
            : line.StartsWith("version https://git-lfs"u8) ? "a Git LFS pointer"
            : null;
        if (kind is not null)
            throw new InputException(
                lines.Source,
                $"holds {kind}; give an alignment, a distance matrix, or genomes as FASTA"
            );
    }
}
