namespace Sbix.Formats;

/// <summary>
/// Tells the name from the distances on a line of a PHYLIP matrix. A name may end at a tab, at a blank or after
/// ten columns, may hold blanks and may look like a number, so the readings are tried from the plainest on.
/// </summary>
internal static class PhylipRow
{
    public const int StrictNameWidth = 10;

    /// <summary>Reads a line that holds a whole row.</summary>
    public static bool TryParse(ReadOnlySpan<byte> line, Span<float> cells, out Range name)
    {
        int start = line.Length - Words.TrimStart(line).Length;
        int wordEnd = start + Words.First(line).Length;
        int likelyEnd = NameEnd(line);

        // With no values to come, a final number belongs to the name.
        if (
            cells.IsEmpty
            && line[likelyEnd..] is [(byte)' ', not (byte)' ', ..]
            && Words.IsDigits(Words.Trim(line[likelyEnd..]))
        )
            likelyEnd = line.Length;

        int end = likelyEnd;
        bool fits =
            Fills(line[end..], cells)
            || (line[end - 1] == '\t' && HasEmptyCells(line[(end - 1)..], cells))
            || (likelyEnd != wordEnd && line[likelyEnd - 1] != '\t' && Fills(line[(end = wordEnd)..], cells))
            || ((end = TouchingNameEnd(line)) > start && Fills(line[end..], cells))
            || ((end = NumberedNameEnd(line, likelyEnd)) > 0 && Fills(line[end..], cells));
        name = fits ? NameRange(line, end) : default;
        return fits;
    }

    /// <summary>
    /// Where the name ends on the first line of a row that may go on, so that the number of values is no guide.
    /// </summary>
    public static int WrappedNameEnd(ReadOnlySpan<byte> line)
    {
        int end = NameEnd(line);
        return TouchingNameEnd(line) is > 0 and var touching ? touching : Math.Max(end, NumberedNameEnd(line, end));
    }

    /// <summary>The name that ends at <paramref name="end"/>, without its padding and quotes.</summary>
    public static Range NameRange(ReadOnlySpan<byte> line, int end)
    {
        int start = line.Length - Words.TrimStart(line).Length;
        ReadOnlySpan<byte> name = Words.Trim(line[..end]);
        bool quoted = QuotedLength(name) == name.Length && !line[start..end].Contains((byte)'\t');
        return quoted ? (start + 1)..(start + name.Length - 1) : start..(start + name.Length);
    }

    private static bool Fills(ReadOnlySpan<byte> text, Span<float> cells) =>
        DistanceParser.ReadWords(ref text, cells) == cells.Length && text.IsEmpty;

    /// <summary>Between two tabs, nothing is a missing distance.</summary>
    private static bool HasEmptyCells(ReadOnlySpan<byte> text, Span<float> cells) =>
        text.TrimEnd((byte)'\t').IndexOf("\t\t"u8) >= 0
        && DistanceParser.ReadCells(text, (byte)'\t', cells) == cells.Length;

    /// <summary>
    /// After the first tab, the closing quote, or the last word before the first decimal fraction that is no number.
    /// </summary>
    private static int NameEnd(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> rest = Words.TrimStart(line);
        ReadOnlySpan<byte> head = rest[..Math.Min(rest.Length, 4 * Limits.NameLength)];
        if (head.IndexOf((byte)'\t') is > 0 and var tab)
            return line.Length - rest.Length + tab + 1;
        if (QuotedLength(head) is > 0 and var length)
            return line.Length - rest.Length + length;

        const int MostNumbersInName = 3;
        Words.Take(ref rest);
        int end = line.Length - rest.Length;
        for (int numbers = 0; numbers < MostNumbersInName && Words.Take(ref rest) is { IsEmpty: false } word; )
        {
            if (IsDamagedOrWholeFraction(word))
                break;
            if (DistanceParser.TryParseNumber(word, out _) || DistanceParser.TryParse(word, out _))
                numbers++;
            else
                (end, numbers) = (line.Length - rest.Length, 0);
        }
        return end;
    }

    private static bool IsDamagedOrWholeFraction(ReadOnlySpan<byte> word) =>
        word.TrimStart((byte)'-') is [>= (byte)'0' and <= (byte)'9', (byte)'.' or (byte)',', ..];

    private static int QuotedLength(ReadOnlySpan<byte> text)
    {
        int length = text is [(byte)'"' or (byte)'\'', ..] ? text[1..].IndexOf(text[0]) + 2 : 0;
        return length > 2 && (length == text.Length || Words.IsBlank(text[length])) ? length : -1;
    }

    /// <summary>A name of ten columns may touch its first value, which is then printed like the one after it.</summary>
    private static int TouchingNameEnd(ReadOnlySpan<byte> line)
    {
        if (
            line.Length <= StrictNameWidth
            || Words.IsBlank(line[StrictNameWidth - 1])
            || Words.IsBlank(line[StrictNameWidth])
        )
            return -1;
        ReadOnlySpan<byte> rest = line[StrictNameWidth..],
            value = Words.Take(ref rest),
            next = Words.First(rest);
        int decimals = Decimals(value);
        bool alike = decimals > 1 && (next.IsEmpty || decimals == Decimals(next));
        return
            alike
            && line[..StrictNameWidth].IndexOf((byte)'.') < StrictNameWidth - 1
            && DistanceParser.TryParse(value, out _)
            ? StrictNameWidth
            : -1;
    }

    /// <summary>
    /// A whole number belongs to the name, as in "isolate 12", if it lies in the ten columns or all values are
    /// fractions.
    /// </summary>
    private static int NumberedNameEnd(ReadOnlySpan<byte> line, int end)
    {
        ReadOnlySpan<byte> rest = line[end..];
        if (!rest.StartsWith((byte)' ') || rest.StartsWith("  "u8) || !Words.IsDigits(Words.Take(ref rest)))
            return -1;
        int numberEnd = line.Length - rest.Length;
        if (
            numberEnd <= StrictNameWidth
            && line.Length - Words.TrimStart(rest).Length >= Math.Max(StrictNameWidth, numberEnd + 2)
        )
            return numberEnd;
        int decimals = Decimals(Words.Take(ref rest));
        return decimals > 0 && (Words.IsBlank(rest) || Decimals(Words.First(rest)) == decimals) && line[end + 1] != '0'
            ? numberEnd
            : -1;
    }

    private static int Decimals(ReadOnlySpan<byte> word) =>
        word.IndexOf((byte)'.') is > 0 and var point ? word.Length - point - 1 : 0;
}
