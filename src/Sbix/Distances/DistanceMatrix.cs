namespace Sbix.Distances;

/// <summary>Distances between taxa, kept as one triangle of single-precision numbers.</summary>
public sealed class DistanceMatrix : Dataset
{
    /// <summary>Takes over a lower triangle: row i holds the distances to taxa 0 to i - 1, NaN where missing.</summary>
    internal DistanceMatrix(string source, string[] names, float[][] rows)
        : base(source, names)
    {
        Rows = rows;
    }

    /// <summary>
    /// A matrix from a square array, symmetric or filled only below the diagonal. NaN marks a missing distance.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The sizes disagree, a name is repeated, or a distance is negative, infinite or not symmetric.
    /// </exception>
    public DistanceMatrix(IReadOnlyList<string> names, double[,] distances)
        : this("the matrix", [.. names], LowerTriangle(names, distances)) { }

    internal float[][] Rows { get; }

    /// <summary>
    /// The distance between two taxa, by their positions in <see cref="Dataset.Names"/>; NaN if it is missing.
    /// </summary>
    public double this[int first, int second] =>
        first == second ? 0 : Rows[Math.Max(first, second)][Math.Min(first, second)];

    /// <summary>
    /// An unfilled row of a triangle. Long ones are pinned, so that the collector never copies a large triangle;
    /// pinning short ones would only set it off.
    /// </summary>
    internal static float[] AllocateRow(int length) =>
        GC.AllocateUninitializedArray<float>(length, pinned: length > 2048);

    internal static double BytesFor(long taxa) => 2.0 * taxa * taxa;

    internal override bool HoldsDistances => true;

    internal override Dataset OfTaxa(int[] kept) =>
        new DistanceMatrix(
            Source,
            NamesOf(kept),
            [.. kept.Select((taxon, place) => Array.ConvertAll(kept[..place], other => Rows[taxon][other]))]
        );

    internal override bool IsEmpty(int taxon) =>
        Enumerable.Range(0, TaxonCount).All(other => other == taxon || double.IsNaN(this[taxon, other]));

    private static float[][] LowerTriangle(IReadOnlyList<string> names, double[,] distances)
    {
        if (names.Count < 2 || distances.GetLength(0) != names.Count || distances.GetLength(1) != names.Count)
            throw new ArgumentException(
                "The array must be square, with a row for each of at least two names.",
                nameof(distances)
            );
        if (names.Distinct().Count() < names.Count)
            throw new ArgumentException("Each taxon needs its own name.", nameof(names));
        var rows = new float[names.Count][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = AllocateRow(i);
            for (int j = 0; j < i; j++)
            {
                float distance = rows[i][j] = (float)distances[i, j];
                bool contradicted = distances[j, i] != 0 && Math.Abs(distances[j, i] - distance) > 1e-5 * distance;
                if (distance < 0 || float.IsInfinity(distance) || contradicted)
                    throw new ArgumentException(
                        $"The distance between '{names[j]}' and '{names[i]}' is negative, infinite or not symmetric.",
                        nameof(distances)
                    );
            }
        }
        return rows;
    }
}
