using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Reads a matrix of numbers alone, as PLINK writes them. The names are in a file beside it, whose name has ".id"
/// added.
/// </summary>
internal static class PlinkReader
{
    public static DistanceMatrix Read(
        TableRows rows,
        List<TableRow> sample,
        string? idFile,
        ReadOptions options,
        RunContext context
    )
    {
        if (idFile is null)
            throw new InputException(
                rows.Source,
                "the matrix has no names; add a header and row names, or put PLINK's .id file beside it"
            );
        string[] names = ReadNames(idFile, context);
        MatrixShape shape =
            sample[0].Width > 1
                ? MatrixShape.Square(names.Length)
                : new MatrixShape(
                    names.Length,
                    Lower: true,
                    TableLayout.HasEvenDiagonal(sample) && sample.Count != names.Length - 1,
                    Upper: false
                );

        var matrix = new MatrixBuilder(rows.Source, shape, options, context);
        var values = new CellValues(rows.Source);
        if (shape.CellCount(0) == 0)
        {
            matrix.Names.Add(names[0], 1);
            matrix.Commit(1);
        }
        if (rows is TextRows { Delimiter: '\t' or ' ' } text)
            ParallelRows.Read(text.Lines, matrix, TryParsePlain, (_, line) =>
                matrix.Names.Add(names[matrix.Names.Count], line) >= 0
            );
        while (!matrix.IsComplete)
        {
            string name = names[matrix.NextRow];
            TableRow row = rows.Next()
                ?? throw new InputException(
                    rows.Source,
                    $"has no row for {TaxonNames.Show(name)}; check that it matches {idFile}"
                );
            values.ReadRow(row, 0, name, matrix.Cells(matrix.NextRow));
            matrix.Names.Add(name, row.Line);
            matrix.Commit(1);
        }
        rows.RequireEnd(names.Length, context);
        values.RequireClearMarks();
        return matrix.Build(
            idFile.Contains(".mibs.", StringComparison.Ordinal) ? "PLINK's .mibs files hold identity by state" : null
        );
    }

    private static bool TryParsePlain(ReadOnlySpan<byte> line, int row, Span<float> cells, out Range name)
    {
        name = default;
        return DistanceParser.ReadWords(ref line, cells) == cells.Length && line.IsEmpty;
    }

    /// <summary>The names in a .id or .fam file.</summary>
    public static string[] ReadNames(string path, RunContext context)
    {
        using var input = new OpenedInput(new InputFile(path), context);
        using var rows = new TextRows(input.ReadLines(null), ' ');
        List<TableRow> samples = [];
        while (rows.Next() is { } row)
        {
            if (row[0] is not ("#FID" or "#IID"))
                samples.Add(row);
        }
        return NamesOf(samples, path);
    }

    /// <summary>
    /// A row is a family and an individual. The individual is the name, unless that would make two the same.
    /// </summary>
    public static string[] NamesOf(List<TableRow> samples, string path)
    {
        string Individual(TableRow row) => row[Math.Min(row.Width, 2) - 1];
        bool unique = samples.DistinctBy(Individual).Count() == samples.Count;
        var names = new TaxonNames(path);
        samples.ForEach(row => names.Add(unique || row.Width == 1 ? Individual(row) : $"{row[0]}_{row[1]}", row.Line));
        return names.Complete();
    }
}
