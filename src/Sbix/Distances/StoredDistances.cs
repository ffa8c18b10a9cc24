using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sbix.Runtime;

namespace Sbix.Distances;

/// <summary>
/// Distances read from a lower triangle. Each row is its own array, so the cell count is not bound to 32 bits.
/// </summary>
internal sealed class StoredDistances(float[][] rows) : DistanceSource
{
    public float[][] Rows => rows;

    public override int Count => rows.Length;

    public static StoredDistances Compute(DistanceSource source, RunContext context)
    {
        var rows = new float[source.Count][];
        int[] taxa = [.. Enumerable.Range(0, source.Count)];

        // Longest rows first, so that the threads finish together.
        context.For(
            source.Count,
            (index, _) =>
            {
                int taxon = source.Count - 1 - index;
                rows[taxon] = DistanceMatrix.AllocateRow(taxon);
                source.Fill(taxon, taxa.AsSpan(0, taxon), rows[taxon]);
            },
            "distances"
        );
        return new StoredDistances(rows);
    }

    public static float[][] Copy(float[][] rows) => Array.ConvertAll(rows, row =>
        {
            float[] copy = DistanceMatrix.AllocateRow(row.Length);
            row.CopyTo(copy, 0);
            return copy;
        });

    /// <summary>A cell without the bounds check, which would cost a second cache miss. Needs column &lt; row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref float Cell(float[][] rows, int row, int column) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(rows[row]), column);

    public override StoredDistances Store() => this;

    public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        for (int i = 0; i < others.Length; i++)
        {
            // Branch-free ordering: the comparison is a coin toss, and a misprediction stalls the loads behind it.
            int difference = others[i] - taxon;
            int below = difference & (difference >> 31);
            distances[i] = difference == 0 ? 0 : Cell(rows, others[i] - below, taxon + below);
        }
    }
}
