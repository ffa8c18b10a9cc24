using Sbix.Distances;

namespace Sbix.Formats;

/// <summary>Reads the matrix of a DISTANCES block.</summary>
internal static class NexusDistancesReader
{
    public static DistanceMatrix Read(NexusReader nexus, NexusSettings settings, ReadOptions options)
    {
        string triangle = settings["triangle"].ToLowerInvariant();
        if (triangle is not ("" or "lower" or "upper" or "both"))
            throw nexus.Scanner.Error($"TRIANGLE is {TaxonNames.Show(triangle)}; it must be LOWER, UPPER or BOTH");
        var shape = new MatrixShape(
            settings.Taxa,
            triangle != "upper",
            triangle == "both" || settings.IsOn("diagonal", usually: true),
            triangle is "upper" or "both"
        );
        var matrix = new MatrixBuilder(nexus.Lines.Source, shape, options, nexus.Lines.Context);
        byte missing = settings.Symbol("missing") ?? (byte)'?';
        if (settings.IsOn("interleave"))
            ReadInterleaved(nexus, matrix, missing);
        while (!matrix.IsComplete)
        {
            string name = settings.IsOn("labels", usually: true)
                ? ReadName(nexus, matrix)
                : nexus.Taxa.NameOfRow(matrix.NextRow);
            matrix.Names.Add(name, nexus.Lines.Number);
            ScannedRow.Read(nexus.Scanner, matrix, missing);
        }
        nexus.EndMatrix($"{shape.Size} rows");
        nexus.Taxa.OfferRowLabels(matrix.Names.ToArray());
        return matrix.Build();
    }

    private static string ReadName(NexusReader nexus, MatrixBuilder matrix) =>
        nexus.TaxonName(
            nexus.Word(ends: ";")
                ?? throw nexus.Scanner.Error(
                    $"the matrix ends after {matrix.NextRow} of {matrix.Shape.Size} rows; it is cut short, "
                        + "or NTAX is wrong"
                )
        );

    /// <summary>
    /// Each line continues the row that it names, so rows have to be collected before they can be committed.
    /// </summary>
    private static void ReadInterleaved(NexusReader nexus, MatrixBuilder matrix, byte missing)
    {
        List<List<float>> rows = [];
        while (nexus.Word(ends: ";") is { } word)
        {
            string name = nexus.TaxonName(word);
            if (matrix.Names.IndexOf(name) < 0 && matrix.Names.Add(name, nexus.Lines.Number) == rows.Count)
                rows.Add([]);
            List<float> row = rows[matrix.Names.IndexOf(name)];
            while (nexus.Scanner.SkipSpace(stopAtLineEnd: true) is not ('\n' or ';' or Scanner.End))
            {
                row.Add(
                    ScannedRow.TryRead(nexus.Scanner, missing, out float value, out string? fault)
                        ? value
                        : throw nexus.Scanner.Error(fault)
                );
            }
        }
        if (rows.Count != matrix.Shape.Size)
            throw nexus.Scanner.Error(
                $"the matrix has {rows.Count} rows, but NTAX is {matrix.Shape.Size}; check that it is complete"
            );
        foreach (List<float> row in rows)
        {
            Span<float> cells = matrix.Cells(matrix.NextRow);
            if (row.Count != cells.Length)
            {
                throw nexus.Scanner.Error(
                    $"the row of {TaxonNames.Show(matrix.Names[matrix.NextRow])} has {row.Count} values, "
                        + $"not {cells.Length}; check it and FORMAT"
                );
            }
            row.CopyTo(cells);
            matrix.Commit(1);
        }
    }
}
