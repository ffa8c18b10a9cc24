using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Folds the rows of a matrix into one triangle as they are read. A reader fills the cells of the next rows,
/// one or a batch, and then commits them.
/// </summary>
internal sealed class MatrixBuilder
{
    private const int BatchCells = 1 << 19;
    private const int MostBatchRows = 64;
    private const int RowsPerTask = 128;

    private readonly string source;
    private readonly ReadOptions options;
    private readonly RunContext context;
    private readonly HalfMerger halves;
    private readonly float[][] rows;
    private readonly float[] diagonal;
    private readonly float[] batch;
    private int committed;

    public MatrixBuilder(string source, MatrixShape shape, ReadOptions options, RunContext context)
    {
        RequireMemory(shape.Size, source);
        (this.source, Shape, this.options, this.context) = (source, shape, options, context);
        Names = new TaxonNames(source);
        halves = new HalfMerger();
        rows = new float[shape.Size][];
        diagonal = new float[shape.Size];
        Array.Fill(diagonal, float.NaN);
        BatchRows = Math.Min(
            shape.Size,
            Math.Clamp(Math.Max(context.Threads, BatchCells / Math.Max(shape.Size, 1)), 1, MostBatchRows)
        );
        batch = GC.AllocateUninitializedArray<float>(BatchRows * shape.Size);
    }

    public MatrixShape Shape { get; }

    public TaxonNames Names { get; }

    /// <summary>The most rows that can be filled before a commit.</summary>
    public int BatchRows { get; }

    /// <summary>The number of the first row that is not yet committed.</summary>
    public int NextRow => committed;

    public bool IsComplete => committed == Shape.Size;

    public static void RequireMemory(long taxa, string source, int alreadyHeld = 0)
    {
        if (taxa > 2000)
        {
            double bytes = DistanceMatrix.BytesFor(taxa) - DistanceMatrix.BytesFor(alreadyHeld);
            MemoryBudget.Require(
                bytes,
                source,
                $"a matrix of {taxa} taxa",
                "use fewer taxa, more memory, or the alignment itself"
            );
        }
    }

    /// <summary>Where the cells of a row that is not yet committed go.</summary>
    public Span<float> Cells(int row) => FullRow(row).Slice(Shape.FirstColumn(row), Shape.CellCount(row));

    /// <summary>Takes the next <paramref name="count"/> rows, whose cells have been filled.</summary>
    public void Commit(int count)
    {
        int first = committed,
            end = first + count;
        int affectedEnd = Shape.Upper ? Shape.Size : end;
        if (count == 1)
            Fold(first, affectedEnd, end);
        else
            context.ForRanges(affectedEnd - first, RowsPerTask, (from, to, _) => Fold(first + from, first + to, end));
        committed = end;
    }

    /// <summary>
    /// The matrix, checked. <paramref name="similarityEvidence"/> says why its values are known to be similarities.
    /// </summary>
    public DistanceMatrix Build(string? similarityEvidence = null)
    {
        string[] names = Names.Complete();
        halves.Resolve(rows);
        var matrix = new DistanceMatrix(source, names, rows);
        return MatrixMeaning.Interpret(matrix, diagonal, halves.Conflict(Names), options, context, similarityEvidence);
    }

    private Span<float> FullRow(int row) => batch.AsSpan((row - committed) * Shape.Size, Shape.Size);

    /// <summary>
    /// Brings rows <paramref name="from"/> to <paramref name="to"/> of the triangle up to date with the batch.
    /// </summary>
    private void Fold(int from, int to, int batchEnd)
    {
        for (int taxon = from; taxon < to; taxon++)
        {
            float[] row = rows[taxon] ??= DistanceMatrix.AllocateRow(taxon);
            if (Shape.Upper)
                CopyColumn(taxon, row.AsSpan(committed, Math.Min(batchEnd, taxon) - committed));
            if (taxon >= batchEnd)
                continue;

            Span<float> cells = FullRow(taxon);
            if (Shape.Diagonal)
                diagonal[taxon] = cells[taxon];
            if (Shape is { Lower: true, Upper: true })
                halves.Merge(taxon, row, cells[..taxon]);
            else if (Shape.Lower)
                cells[..taxon].CopyTo(row);
        }
    }

    // Transposing a batch at a time writes whole cache lines of the triangle, where a row at a time would write single
    // cells.
    private void CopyColumn(int column, Span<float> target)
    {
        float[] cells = batch;
        int stride = Shape.Size;
        for (int i = 0, cell = column; i < target.Length; i++, cell += stride)
            target[i] = cells[cell];
    }
}
