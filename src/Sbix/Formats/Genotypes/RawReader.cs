namespace Sbix.Formats;

/// <summary>Reads PLINK's .raw: a row a sample, and for each site how often it has the allele in the heading.</summary>
internal static class RawReader
{
    private static readonly string[] Notes = ["fid", "iid", "sid", "pat", "mat", "sex", "phenotype"];

    public static Resemblance Recognise(FileHead head) =>
        Resemblance.SureIf(
            head.Table is { } table
                && table.ColumnOf("IID") >= 0
                && table.ColumnOf("PAT") >= 0
                && table.ColumnOf("MAT") >= 0
        );

    public static string[] Read(FileHead head, GenotypeSites sites)
    {
        HeadedRows table = head.Table!;
        int individual = table.ColumnOf("IID");
        int family = table.ColumnOf("FID", "IID");

        // --recode AD adds a column for heterozygotes, which says nothing new.
        int[] others =
        [
            .. Enumerable.Range(0, table.Headings.Length).Where(column => !Notes.Contains(table.Keys[column])),
        ];
        int[] columns = Array.FindAll(others, column =>
            table.Keys[column] != ""
            && !table.Headings[column].EndsWith("_HET", StringComparison.Ordinal)
            && !ColumnHeadings.Remarks().IsMatch(table.Keys[column])
        );
        table.ReportLeftOut(others.Except(columns));

        List<TableRow> samples = [];
        List<byte[]> rows = [];
        foreach (TableRow row in table.Body(columns.Append(individual).Max() + 1))
        {
            RowBuffer.RequireMemory(100, 2L * columns.Length, table.Source);
            samples.Add(new TableRow(row.Line, [row[family], row[individual]]));
            rows.Add(new byte[2 * columns.Length]);
            foreach (var (site, column) in columns.Index())
                (rows[^1][2 * site], rows[^1][(2 * site) + 1], _) = CellCalls.Of(row[column])
                    ?? throw CellCalls.NoCall(table, row, column);
        }

        string[] names = PlinkReader.NamesOf(samples, table.Source);
        sites.Blocks.AddRange(SiteWriter.BlocksOfSamples(rows, CellCalls.Bases, _ => true, table.Source, head.Context));
        return names;
    }
}
