namespace Sbix.Formats;

/// <summary>
/// Reads a VCF a few megabytes at a time, whose lines are parsed side by side.
/// </summary>
internal static class VcfReader
{
    private const int MostLinesInBatch = 1 << 14;
    private const int BlocksInBatch = 8;

    public static Resemblance Recognise(FileHead head) =>
        Resemblance.SureAt(
            head.Opening.FindMark(line =>
                line.StartsWith("##fileformat=VCF"u8) || line.StartsWith("#CHROM\tPOS\tID\t"u8)
            )
        );

    public static string[] Read(FileHead head, GenotypeSites sites)
    {
        LineReader lines = head.Lines;
        string[] names = ReadSamples(lines);
        var signs = new VcfSigns(names.Length);
        var record = new VcfRecord(names, lines.Source, signs);
        var batch = new LineReader.Place[MostLinesInBatch];
        long records = 0;
        for (int count; (count = lines.NextBatch(batch)) > 0; records += count)
        {
            count = WithoutComments(batch.AsSpan(..count), lines);
            CountChromosomes(batch.AsSpan(..count), lines, sites);
            void Parse(int line, SiteWriter site)
            {
                record.Parse(lines[batch[line]], batch[line].Number, site);
                signs.Survey(records + line, site);
            }
            sites.Blocks.AddRange(
                SiteWriter.Blocks(names.Length, count, lines.Source, lines.Context, Parse, (count / BlocksInBatch) + 1)
            );
        }
        if (records > 0 && signs[VcfSigns.Sign.NoGenotypes] == records)
            throw new InputException(lines.Source, "no record has a FORMAT that starts with GT; call genotypes first");
        signs.Warn(lines.Source, lines.Context);
        return names;
    }

    /// <summary>A second header is no comment: it is kept, to be refused.</summary>
    private static int WithoutComments(Span<LineReader.Place> batch, LineReader lines)
    {
        int kept = 0;
        foreach (LineReader.Place place in batch)
        {
            if (lines[place][0] != '#' || lines[place].StartsWith("#CHROM"u8))
                batch[kept++] = place;
        }
        return kept;
    }

    private static void CountChromosomes(ReadOnlySpan<LineReader.Place> batch, LineReader lines, GenotypeSites sites)
    {
        for (int start = 0, end; start < batch.Length; start = end)
        {
            ReadOnlySpan<byte> first = lines[batch[start]];
            first = first[..(first.IndexOf((byte)'\t') + 1)];
            for (end = start + 1; end < batch.Length && lines[batch[end]].StartsWith(first); )
                end++;
            sites.Count(lines.Decode(Words.Trim(first)), end - start);
        }
    }

    private static string[] ReadSamples(LineReader lines)
    {
        ReadOnlySpan<byte> line;
        while (
            lines.NextFilled(out line)
            && Words.TrimStart(line)[0] == '#'
            && !Words.TrimStart(line).StartsWith("#CHROM"u8)
        ) { }
        if (!Words.TrimStart(line).StartsWith("#CHROM\t"u8))
            throw lines.Error("no #CHROM line names the samples, between tabs; check that the file is complete");
        if (
            Words.Count(line) > VcfRecord.FixedColumns
            && !Words.Trim(line).StartsWith("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"u8)
        )
            throw lines.Error("the first nine columns are not CHROM to FORMAT, in a VCF's order; correct them");
        var names = new TaxonNames(lines.Source);
        foreach (string name in lines.Decode(Words.Trim(line)).Split('\t').Skip(VcfRecord.FixedColumns))
            names.Add(name.Trim(), lines.Number);
        return names.Count >= 2
            ? names.ToArray()
            : throw lines.Error(
                $"the VCF has {(names.Count == 0 ? "no samples" : "one sample")}; join all with `bcftools merge`"
            );
    }
}
