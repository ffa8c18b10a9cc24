namespace Sbix.Formats;

/// <summary>The line that opens a PHYLIP data set: the number of taxa and, for an alignment, of sites.</summary>
internal sealed record PhylipHeader(long Taxa, long? Sites)
{
    /// <summary>
    /// Null unless the line is one or two counts, perhaps followed by option letters such as I and S.
    /// </summary>
    public static PhylipHeader? Parse(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> taxa = Words.Take(ref line),
            sites = Words.Take(ref line);
        if (!Words.IsDigits(taxa) || !(sites.IsEmpty || Words.IsDigits(sites)))
            return null;
        while (Words.Take(ref line) is { IsEmpty: false } option)
        {
            if (option.Length > 2 || !char.IsAsciiLetter((char)option[0]))
                return null;
        }
        return new PhylipHeader(Count(taxa), sites.IsEmpty ? null : Count(sites));
    }

    public void Check(LineReader lines)
    {
        if (Taxa < 2)
            throw lines.Error($"the header announces {Taxa} {(Taxa == 1 ? "taxon" : "taxa")}; a tree needs at least 2");
        if (Taxa > Limits.Taxa)
            throw lines.Error(Limits.Exceeded("the number of taxa in the header", Limits.Taxa));
        if (Sites > Limits.Sites)
            throw lines.Error(Limits.Exceeded("the number of sites in the header", Limits.Sites));
    }

    private static long Count(ReadOnlySpan<byte> digits)
    {
        long count = 0;
        foreach (byte digit in digits)
            count = Math.Min((count * 10) + (digit - '0'), long.MaxValue / 100);
        return count;
    }
}
