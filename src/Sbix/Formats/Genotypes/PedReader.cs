using System.Buffers;

namespace Sbix.Formats;

/// <summary>
/// Reads PLINK's .ped: a line a sample, with six columns as in a .fam, and then a call for each site.
/// </summary>
internal static class PedReader
{
    private const int LeadingColumns = 6;

    private static readonly SearchValues<byte> PlainCalls = SearchValues.Create("ACGTN0 \t"u8);

    /// <summary>
    /// Alleles that are numbers could be a row of any table, so they count only if genotypes are expected.
    /// </summary>
    public static Resemblance Recognise(FileHead head)
    {
        bool isExpected = head.Options.Kind == DataKind.Genotypes || head.File.Extension == ".ped";
        return Resemblance.SureAt(head.Opening.FirstDataIf(line => IsSample(line, isExpected)));
    }

    public static bool HasOnlyBases(ReadOnlySpan<byte> calls) =>
        !calls.ContainsAnyExcept(PlainCalls) && calls.ContainsAny("ACGT"u8);

    public static string[] Read(FileHead head, GenotypeSites sites)
    {
        LineReader lines = head.Lines;
        string? map = head.File.FindBeside(".map");
        List<PlinkSite>? listed = map is null ? null : PlinkSites.Read(map, hasAlleles: false, sites, head.Context);
        List<TableRow> samples = [];
        List<byte[]> rows = [];
        var alleles = new TextAlleles(lines);
        bool isCompound = false;
        int wanted = 0;
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            if (Words.TrimStart(line)[0] == '#')
                continue;
            samples.Add(
                new TableRow(lines.Number, [lines.Decode(Words.Take(ref line)), lines.Decode(Words.Take(ref line))])
            );
            for (int column = 2; column < LeadingColumns; column++)
                Words.Take(ref line);
            int count = Words.Count(line);
            if (rows.Count == 0)
            {
                isCompound = listed is null ? TextAlleles.LooksCompound(line) : count == listed.Count;
                wanted = isCompound ? count : 2 * listed?.Count ?? count + (count % 2);
            }
            if (count != wanted)
            {
                string remedy =
                    rows.Count == 0 && map is not null
                        ? $"check that {map} belongs to it"
                        : "check that the line is complete";
                throw lines.Error(
                    $"{TaxonNames.Show(samples[^1][1])} has {count} {(isCompound ? "calls" : "alleles")}, "
                        + $"not {wanted}; {remedy}"
                );
            }
            RowBuffer.RequireMemory(100, 2L * count, lines.Source);
            rows.Add(new byte[isCompound ? 2 * count : count]);
            alleles.Read(line, isCompound, rows[^1], call => call);
        }

        string[] names = PlinkReader.NamesOf(samples, lines.Source);
        sites.Blocks.AddRange(
            SiteWriter.BlocksOfSamples(
                rows,
                TextAlleles.Bases,
                site => listed?[site].IsKept != false,
                lines.Source,
                lines.Context
            )
        );
        return names;
    }

    private static bool IsSample(ReadOnlySpan<byte> line, bool isExpected)
    {
        for (int column = 0; column < LeadingColumns - 2; column++)
            Words.Take(ref line);
        bool hasSex =
            Words.Take(ref line)
            is [(byte)'0' or (byte)'1' or (byte)'2']
                or [(byte)'-', (byte)'9']
                or [(byte)'N', (byte)'A'];
        return hasSex && !Words.Take(ref line).IsEmpty && (isExpected || HasOnlyBases(line)) && Words.Count(line) >= 2;
    }
}
