using Sbix.Distances.Kinds;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>
/// Reads a VCF a few megabytes at a time, whose lines are parsed side by side. Every record counts, whatever its
/// FILTER.
/// </summary>
internal static class VcfReader
{
    private const int MostLinesInBatch = 1 << 14;
    private const int BlocksInBatch = 8;

    /// <summary>Adds the sites to <paramref name="blocks"/>, and returns the samples.</summary>
    public static string[] Read(LineReader lines, List<CallBlock> blocks)
    {
        string[] names = ReadSamples(lines);
        var record = new VcfRecord(names, lines.Source);
        var batch = new LineReader.Place[MostLinesInBatch];
        while (lines.NextBatch(batch) is > 0 and var count)
        {
            void Parse(int line, SiteWriter site) => record.Parse(lines[batch[line]], batch[line].Number, site);
            blocks.AddRange(
                SiteWriter.Blocks(names.Length, count, lines.Source, lines.Context, Parse, (count / BlocksInBatch) + 1)
            );
        }
        if (record.HalfCalls > 0)
            lines.Context.Warn(
                Invariant($"{lines.Source}: {record.HalfCalls:N0} half calls, such as ./1, count as missing")
            );
        return names;
    }

    private static string[] ReadSamples(LineReader lines)
    {
        ReadOnlySpan<byte> line;
        while (lines.NextFilled(out line) && Words.TrimStart(line).StartsWith("##"u8)) { }
        if (!Words.TrimStart(line).StartsWith("#CHROM\t"u8))
            throw lines.Error("no #CHROM line names the samples, between tabs; check that the file is complete");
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
