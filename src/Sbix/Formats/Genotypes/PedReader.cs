using System.Buffers;
using Sbix.Distances.Kinds;

namespace Sbix.Formats;

/// <summary>Reads PLINK's .ped: a line a sample, with six columns as in a .fam, and then two alleles a site.</summary>
internal static class PedReader
{
    private const int LeadingColumns = 6;

    /// <summary>An allele of one symbol is numbered by that, and a longer one from here on, within its site.</summary>
    private const int FirstLongAllele = 0x80;

    private static readonly SearchValues<byte> PlainCalls = SearchValues.Create("ACGT0 \t"u8);

    /// <summary>
    /// Alleles that are numbers could be a row of any table, so they count only if genotypes are expected.
    /// </summary>
    public static bool IsFirstLine(ReadOnlySpan<byte> line, bool isExpected)
    {
        for (int column = 0; column < LeadingColumns - 2; column++)
            Words.Take(ref line);
        if (
            Words.Take(ref line) is not ([(byte)'0' or (byte)'1' or (byte)'2'] or [(byte)'-', (byte)'9'])
            || Words.Take(ref line).IsEmpty
        )
            return false;
        bool hasOnlyBases = !line.ContainsAnyExcept(PlainCalls) && line.ContainsAny("ACGT"u8);
        return (isExpected || hasOnlyBases) && Words.Count(line) >= 2;
    }

    /// <summary>Adds the sites to <paramref name="blocks"/>, and returns the samples.</summary>
    public static string[] Read(LineReader lines, List<CallBlock> blocks)
    {
        List<TableRow> samples = [];
        List<byte[]> rows = [];
        Dictionary<int, List<string>> longAlleles = [];
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            if (Words.TrimStart(line)[0] == '#')
                continue;
            samples.Add(
                new TableRow(lines.Number, [lines.Decode(Words.Take(ref line)), lines.Decode(Words.Take(ref line))])
            );
            for (int column = 2; column < LeadingColumns; column++)
                Words.Take(ref line);
            int count = Words.Count(line),
                wanted = rows.Count > 0 ? rows[0].Length : count + (count % 2);
            if (count != wanted)
                throw lines.Error(
                    $"{TaxonNames.Show(samples[^1][1])} has {count} alleles, not {wanted}; check that the line is complete"
                );
            RowBuffer.RequireMemory(100, count, lines.Source);
            rows.Add(new byte[count]);
            for (int i = 0; i < count; i++)
                rows[^1][i] = NumberOf(Words.Take(ref line), i / 2, longAlleles, lines);
        }

        string[] names = PlinkReader.NamesOf(samples, lines.Source);
        byte[] bases = [.. Enumerable.Range(0, CallBlock.NoCall).Select(symbol => CallBlock.BaseOf([(byte)symbol]))];
        blocks.AddRange(
            SiteWriter.Blocks(names.Length, rows[0].Length / 2, lines.Source, lines.Context, (site, writer) =>
            {
                for (int sample = 0; sample < rows.Count; sample++)
                    writer.Set(sample, rows[sample][2 * site], rows[sample][(2 * site) + 1]);
                writer.EndSite(bases);
            })
        );
        return names;
    }

    private static byte NumberOf(
        ReadOnlySpan<byte> allele,
        int site,
        Dictionary<int, List<string>> longAlleles,
        LineReader lines
    )
    {
        if (allele is [< FirstLongAllele and var symbol])
            return symbol == '0' ? CallBlock.NoCall : symbol;
        if (!longAlleles.TryGetValue(site, out List<string>? known))
            longAlleles[site] = known = [];
        string text = lines.Decode(allele);
        if (!known.Contains(text))
            known.Add(text);
        return known.Count <= CallBlock.NoCall - FirstLongAllele
            ? (byte)(FirstLongAllele + known.IndexOf(text))
            : throw lines.Error(
                Limits.Exceeded($"the number of alleles at site {site + 1}", CallBlock.NoCall - FirstLongAllele)
            );
    }
}
