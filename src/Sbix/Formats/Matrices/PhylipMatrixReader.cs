using Sbix.Distances;

namespace Sbix.Formats;

/// <summary>
/// Reads the rows of a PHYLIP matrix: square or either triangle, with or without the diagonal, wrapped or not.
/// </summary>
internal static class PhylipMatrixReader
{
    private const int TrialRows = 3;

    public static DistanceMatrix Read(LineReader lines, int taxa, ReadOptions options)
    {
        MatrixBuilder.RequireMemory(taxa, lines.Source);
        var matrix = new MatrixBuilder(lines.Source, FindShape(lines, taxa), options, lines.Context);
        ParallelRows.Read(
            lines,
            matrix,
            static (line, _, cells, out name) => PhylipRow.TryParse(line, cells, out name),
            (name, line) => matrix.Names.Add(name, line) >= 0
        );

        while (!matrix.IsComplete)
        {
            if (!lines.NextFilled(out ReadOnlySpan<byte> line))
            {
                throw lines.Error(
                    $"the file ends after {matrix.NextRow} of {taxa} rows{LastRow(matrix)}; it is cut short, "
                        + "or its header is wrong"
                );
            }
            long firstLine = lines.Number;
            if (ReadRow(lines, line, matrix.Cells(matrix.NextRow), out string name) is { } problem)
                throw new InputException(lines.Source, firstLine, problem);
            matrix.Names.Add(name, firstLine);
            matrix.Commit(1);
        }
        return matrix.Build();
    }

    private static string LastRow(MatrixBuilder matrix) =>
        matrix.NextRow > 0 ? $", with {TaxonNames.Show(matrix.Names[matrix.NextRow - 1])}" : "";

    /// <summary>
    /// The shape that explains the first rows. If none does, the one that explains most gives the best message.
    /// </summary>
    private static MatrixShape FindShape(LineReader lines, int taxa)
    {
        var cells = new float[taxa];
        (MatrixShape best, int bestFit) = (MatrixShape.Square(taxa), 0);
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (MatrixShape shape in MatrixShape.All(taxa))
            {
                int fit = CountFittingRows(lines, shape, cells, mayWrap: pass == 1);
                if (fit == Math.Min(taxa, TrialRows))
                    return shape;
                if (fit > bestFit)
                    (best, bestFit) = (shape, fit);
            }
        }
        return best;
    }

    private static int CountFittingRows(LineReader lines, MatrixShape shape, float[] scratch, bool mayWrap)
    {
        using LineReader.Bookmark start = lines.LookAhead();
        int fit = 0;
        for (int row = 0; row < Math.Min(shape.Size, TrialRows) && lines.NextFilled(out ReadOnlySpan<byte> line); row++)
        {
            Span<float> cells = scratch.AsSpan(0, shape.CellCount(row));
            if (mayWrap ? ReadRow(lines, line, cells, out _) is null : PhylipRow.TryParse(line, cells, out _))
                fit++;
        }
        return fit;
    }

    /// <summary>
    /// Reads a row that starts on <paramref name="line"/>. Returns what is wrong with it, if anything.
    /// </summary>
    private static string? ReadRow(LineReader lines, ReadOnlySpan<byte> line, Span<float> cells, out string name)
    {
        if (PhylipRow.TryParse(line, cells, out Range range))
        {
            name = lines.Decode(line[range]);
            return null;
        }

        int nameEnd = PhylipRow.WrappedNameEnd(line);
        name = lines.Decode(line[PhylipRow.NameRange(line, nameEnd)]);
        ReadOnlySpan<byte> rest = line[nameEnd..];
        int count = DistanceParser.ReadWords(ref rest, cells);
        while (rest.IsEmpty && count < cells.Length && lines.NextFilled(out line))
        {
            rest = line;
            int more = DistanceParser.ReadWords(ref rest, cells[count..]);
            if (!rest.IsEmpty && (more == 0 || !Words.IsBlank(line[0])))
            {
                // That line is the next row, so this one is short.
                lines.Unread(lines.Last);
                rest = default;
                break;
            }
            count += more;
        }

        if (rest.IsEmpty && count == cells.Length)
            return null;
        return count < cells.Length && !rest.IsEmpty
            ? $"in the row of {TaxonNames.Show(name)}, {DistanceParser.Fault(Words.First(rest))}"
            : $"the row of {TaxonNames.Show(name)} has {count + Words.Count(rest)} values, not {cells.Length}; "
                + "check it and the count in the header";
    }
}
