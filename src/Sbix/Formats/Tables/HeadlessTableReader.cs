using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads a matrix that has a name at the start of each row, and no header to give its size.</summary>
internal static class HeadlessTableReader
{
    public static DistanceMatrix Read(TableRows rows, List<TableRow> sample, ReadOptions options, RunContext context)
    {
        var values = new CellValues(rows.Source);
        bool isLower = sample[0].Width == 1 || (sample[0].Width == 2 && sample is [_, { Width: > 1 }, ..]);
        DistanceMatrix matrix = isLower
            ? ReadLower(rows, values, sample[0].Width == 2, options, context)
            : ReadWide(rows, values, FindShape(sample), options, context);
        values.RequireClearMarks();
        return matrix;
    }

    private static MatrixShape FindShape(List<TableRow> sample)
    {
        int cells = sample[0].Width - 1;
        if (
            sample.Count < 2
            || sample[1].Width >= sample[0].Width
            || (sample.Count > 2 && sample[2].Width >= sample[1].Width)
        )
            return MatrixShape.Square(cells);
        bool hasDiagonal = sample.Take(3).All(row => CellValues.NumberIn(row[1]) is 0 or 1 or 100);
        return new MatrixShape(hasDiagonal ? cells : cells + 1, Lower: false, hasDiagonal, Upper: true);
    }

    private static DistanceMatrix ReadWide(
        TableRows rows,
        CellValues values,
        MatrixShape shape,
        ReadOptions options,
        RunContext context
    )
    {
        var matrix = new MatrixBuilder(rows.Source, shape, options, context);
        while (!matrix.IsComplete)
        {
            TableRow row = rows.Next()
                ?? throw new InputException(
                    rows.Source,
                    $"the table ends after {matrix.NextRow} of {shape.Size} rows; "
                        + "a distance matrix has a row for every column"
                );
            matrix.Names.Add(TableText.Name(row[0]), row.Line);
            values.ReadRow(row, 1, row[0], matrix.Cells(matrix.NextRow));
            matrix.Commit(1);
        }
        rows.RequireEnd(shape.Size, context);
        return matrix.Build();
    }

    private static DistanceMatrix ReadLower(
        TableRows rows,
        CellValues values,
        bool hasDiagonal,
        ReadOptions options,
        RunContext context
    )
    {
        var names = new TaxonNames(rows.Source);
        List<float[]> triangle = [];
        List<float> diagonal = [];
        while (rows.Next() is { } row)
        {
            int taxon = names.Add(TableText.Name(row[0]), row.Line);
            if (taxon % 1024 == 1023)
                MemoryBudget.Require(
                    4096.0 * taxon,
                    rows.Source,
                    $"reading on after {taxon} rows",
                    "use fewer taxa, or more memory"
                );
            var cells = new float[hasDiagonal ? taxon + 1 : taxon];
            values.ReadRow(row, 1, row[0], cells);
            triangle.Add(hasDiagonal ? cells[..taxon] : cells);
            diagonal.Add(hasDiagonal ? cells[taxon] : float.NaN);
        }
        return MatrixMeaning.Interpret(
            new DistanceMatrix(rows.Source, names.Complete(), [.. triangle]),
            [.. diagonal],
            null,
            options,
            context
        );
    }
}
