using System.Numerics;
using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Vectors;

namespace Sbix.Search.Quartets;

/// <summary>
/// The six blocks of distances between four sides, laid out for the kernel. Blocks between A, B and C are
/// row-major. Blocks with D are cut into tiles of 16 leaves of D, as [tile][row][16], so the kernel reads them
/// in order; the last tile is filled up with copies of D's last leaf.
/// </summary>
internal sealed unsafe class QuartetBlocks
{
    private const int Tile = LaneMath.Tile;
    private const int ParallelCells = 1 << 12;

    private readonly float[] least = new float[6];
    private AlignedFloats cells = new(2048);

    public WeightedLeaves A { get; private set; } = new();

    public WeightedLeaves B { get; private set; } = new();

    public WeightedLeaves C { get; private set; } = new();

    public WeightedLeaves D { get; private set; } = new();

    public int Tiles { get; private set; }

    public float* AB { get; private set; }

    public float* AC { get; private set; }

    public float* BC { get; private set; }

    public float* AD { get; private set; }

    public float* BD { get; private set; }

    public float* CD { get; private set; }

    /// <summary>A lower bound on Di + m over the quartets in which it is not 0; infinite if there are none.</summary>
    public double LeastBase { get; private set; }

    /// <summary>An upper bound on Di + m.</summary>
    public double GreatestBase { get; private set; }

    private int CellCount { get; set; }

    public void Load(
        DistanceSource distances,
        WeightedLeaves a,
        WeightedLeaves b,
        WeightedLeaves c,
        WeightedLeaves d,
        RunContext context
    )
    {
        (A, B, C, D) = (a, b, c, d);
        Tiles = LaneMath.TilesFor(d.Count);
        int ab = Padded(a.Count * b.Count),
            ac = Padded(checked(a.Count * c.Count)),
            bc = Padded(checked(b.Count * c.Count));
        int rows = a.Count + b.Count + c.Count;
        CellCount = checked(ab + ac + bc + (rows * Tiles * Tile));
        if (cells.Length < CellCount)
            cells = new AlignedFloats((int)Math.Min(1.25 * CellCount, Array.MaxLength - Tile));
        AB = cells.Pointer;
        AC = AB + ab;
        BC = AC + ac;
        AD = BC + bc;
        BD = AD + (a.Count * Tiles * Tile);
        CD = BD + (b.Count * Tiles * Tile);

        if (CellCount >= ParallelCells && context.Threads > 1)
            LoadRowsInParallel(distances, rows, context);
        else
            LoadRows(distances, 0, rows);
        PadBlock(AB, a.Count * b.Count);
        PadBlock(AC, a.Count * c.Count);
        PadBlock(BC, b.Count * c.Count);
        FindRange();
    }

    public void Scale(float factor)
    {
        for (float* cell = AB, end = AB + CellCount; cell < end; cell += Vector<float>.Count)
            (Vector.Load(cell) * factor).Store(cell);
    }

    private static int Padded(int count) => LaneMath.TilesFor(count) * Tile;

    private static void PadBlock(float* block, int count) =>
        new Span<float>(block + count, Padded(count) - count).Fill(block[0]);

    private void LoadRowsInParallel(DistanceSource distances, int rows, RunContext context) =>
        context.ForRanges(rows, 8, (start, end, _) => LoadRows(distances, start, end));

    private void LoadRows(DistanceSource distances, int start, int end)
    {
        for (int row = start; row < end; row++)
        {
            int b = row - A.Count,
                c = b - B.Count;
            if (b < 0)
            {
                distances.Fill(A.Taxa[row], B.Taxa, new Span<float>(AB + (row * B.Count), B.Count));
                distances.Fill(A.Taxa[row], C.Taxa, new Span<float>(AC + (row * C.Count), C.Count));
                LoadTiledRow(distances, A, row, AD);
            }
            else if (c < 0)
            {
                distances.Fill(B.Taxa[b], C.Taxa, new Span<float>(BC + (b * C.Count), C.Count));
                LoadTiledRow(distances, B, b, BD);
            }
            else
            {
                LoadTiledRow(distances, C, c, CD);
            }
        }
    }

    private void LoadTiledRow(DistanceSource distances, WeightedLeaves side, int row, float* block)
    {
        for (int tile = 0; tile < Tiles; tile++)
        {
            int count = Math.Min(Tile, D.Count - (tile * Tile));
            var lanes = new Span<float>(block + (((tile * side.Count) + row) * Tile), Tile);
            distances.Fill(side.Taxa[row], D.Taxa.Slice(tile * Tile, count), lanes);
            for (int lane = count; lane < Tile; lane++)
                lanes[lane] = lanes[count - 1];
        }
    }

    private void FindRange()
    {
        float** starts = stackalloc float*[] { AB, AC, BC, AD, BD, CD, AB + CellCount };
        var infinite = new Vector<float>(float.PositiveInfinity);
        Vector<float> high = default,
            lowPositive = infinite;
        for (int block = 0; block < 6; block++)
        {
            Vector<float> low = infinite;
            for (float* cell = starts[block]; cell < starts[block + 1]; cell += Vector<float>.Count)
            {
                Vector<float> value = Vector.Load(cell);
                low = Vector.MinNative(low, value);
                high = Vector.MaxNative(high, value);
                lowPositive = Vector.MinNative(
                    lowPositive,
                    Vector.ConditionalSelect(Vector.GreaterThan(value, default), value, infinite)
                );
            }
            least[block] = LeastLane(low);
        }
        double leastSum = Math.Min(
            (double)least[0] + least[5],
            Math.Min((double)least[1] + least[4], (double)least[2] + least[3])
        );
        LeastBase = Math.Max(2 * leastSum, LeastLane(lowPositive));
        GreatestBase = -4.0 * LeastLane(-high);
    }

    private static float LeastLane(Vector<float> lanes)
    {
        float least = lanes[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
            least = float.MinNative(least, lanes[lane]);
        return least;
    }
}
