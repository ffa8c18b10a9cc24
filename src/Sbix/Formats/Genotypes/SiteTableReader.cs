using System.Text.RegularExpressions;

namespace Sbix.Formats;

/// <summary>
/// Reads a table with a row for each variant site and a column for each sample, such as snippy's core.tab, PLINK's
/// .traw or HapMap's format.
/// </summary>
internal static partial class SiteTableReader
{
    private const int SitesInBatch = 512;

    public static Resemblance Recognise(FileHead head)
    {
        if (head.Table is not { } table || head.Options.Kind is not (DataKind.Auto or DataKind.Genotypes))
            return Resemblance.None;
        int position = table.ColumnOf("pos", "position", "bp");
        bool isPlaced = position >= 0 && Array.TrueForAll(table.SampleOf(position), CellValues.IsNumber);
        if (!isPlaced || table.Sample.Exists(row => table.Headings.Contains(row[0])))
            return Resemblance.None;
        int[] samples = SampleColumns(table);
        bool hasChromosome = ChromosomeColumn(table) >= 0 || table.ColumnOf("ref") >= 0;
        if (samples.Length >= 2)
            return Resemblance.SureIf(
                hasChromosome || (position == 0 && table.SampleOf(samples[0]).Any(cell => !CellValues.IsValue(cell)))
            );
        const string Obstacle =
            "a tree needs a column of bases or genotypes for each sample, as in snippy's core.tab, "
            + "or a VCF of them all";
        return hasChromosome ? new Resemblance(Certainty.Likely, Obstacle: Obstacle) : Resemblance.None;
    }

    public static string[] Read(FileHead head, GenotypeSites sites)
    {
        HeadedRows table = head.Table!;
        int[] columns = SampleColumns(table);
        int chromosome = ChromosomeColumn(table);
        int[] notes = [.. Enumerable.Range(0, table.Headings.Length).Except(columns)];
        table.ReportLeftOut(
            notes,
            areExpected: Array.TrueForAll(notes, column => SiteFact().IsMatch(table.Keys[column]))
        );
        var names = new TaxonNames(table.Source);
        foreach (int column in columns)
            names.Add(TableText.Name(table.Headings[column]), table.FirstRow.Line);

        foreach (TableRow[] batch in table.Body(columns[^1] + 1).Chunk(SitesInBatch))
        {
            Array.ForEach(batch, row => sites.Count(chromosome < 0 ? "" : row[chromosome]));
            sites.Blocks.AddRange(
                SiteWriter.Blocks(columns.Length, batch.Length, table.Source, head.Context, (site, writer) =>
                    Write(batch[site], writer)
                )
            );
        }
        return names.Complete();

        void Write(TableRow row, SiteWriter writer)
        {
            bool isDiploid = false;
            foreach (var (sample, column) in columns.Index())
            {
                var call = CellCalls.Of(row[column]) ?? throw CellCalls.NoCall(table, row, column);
                writer.Set(sample, call.First, call.Second);
                isDiploid |= call.IsDiploid;
            }
            writer.EndSite(CellCalls.Bases, isDiploid);
        }
    }

    private static int ChromosomeColumn(HeadedRows table) =>
        table.ColumnOf("chr", "chrom", "chromosome", "contig", "scaffold");

    private static int[] SampleColumns(HeadedRows table) =>
        [
            .. Enumerable
                .Range(0, table.Headings.Length)
                .Where(column =>
                    !SiteFact().IsMatch(table.Keys[column])
                    && !ColumnHeadings.Remarks().IsMatch(table.Keys[column])
                    && table.SampleOf(column).Where(cell => cell != "").Sum(cell => CellCalls.Of(cell) is null ? -1 : 1)
                        > 0
                ),
        ];

    [GeneratedRegex(
        @"^(|chr|chrom|chromosome|contig|scaffold|pos|position|bp|cm|snp|rs|rsid|id|marker|ref|alt|counted|a1|a2|"
            + @"alleles?[12]?|strand|assembly|center|(prot|assay|panel)(lsid)?|qccode|qual|filter|type|evidence|"
            + @"ftype|ntpos|aapos|effect|locustag|gene|product)$"
    )]
    private static partial Regex SiteFact();
}
