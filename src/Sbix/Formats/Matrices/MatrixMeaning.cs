using Sbix.Distances;
using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>Checks that the numbers that were read are distances, or converts them if they are similarities.</summary>
internal static class MatrixMeaning
{
    /// <summary>Tools that estimate average nucleotide identity report nothing much below this.</summary>
    private const float LowestIdentity = 70;

    /// <summary>
    /// Returns <paramref name="matrix"/> as distances. <paramref name="diagonal"/> is NaN where the file has none;
    /// <paramref name="conflict"/> is its first asymmetry; <paramref name="similarityEvidence"/> is anything outside
    /// the numbers that gave similarities away.
    /// </summary>
    public static DistanceMatrix Interpret(
        DistanceMatrix matrix,
        float[] diagonal,
        (long Line, string Problem)? conflict,
        ReadOptions options,
        RunContext context,
        string? similarityEvidence = null
    )
    {
        if (options.Values == MatrixValues.Auto)
        {
            if (similarityEvidence is null && !diagonal.Contains(100))
                NoEstimateMark.Clear(matrix, 100 - LowestIdentity, context);
            RequireDistances(matrix, diagonal, similarityEvidence, context);
        }
        if (conflict is var (line, problem) && !options.AverageAsymmetry)
            throw new InputException(
                matrix.Source,
                line,
                $"the matrix is not symmetric: {problem}",
                Remedy.AverageAsymmetry
            );
        if (options.Values == MatrixValues.Similarity)
            Convert(matrix, diagonal, context);
        return matrix;
    }

    private static void RequireDistances(
        DistanceMatrix matrix,
        float[] diagonal,
        string? similarityEvidence,
        RunContext context
    )
    {
        if (similarityEvidence is not null)
            throw Similarities(matrix, similarityEvidence);
        bool hasDiagonal = false;
        for (int taxon = 0; taxon < diagonal.Length; taxon++)
        {
            hasDiagonal |= !float.IsNaN(diagonal[taxon]);
            if (diagonal[taxon] > 1e-12)
                RequireNoise(matrix, taxon, diagonal[taxon]);
        }
        if (!hasDiagonal && LooksLikeIdentity(matrix))
            throw Similarities(matrix, "all values lie between 70 and 100, like ANI or per cent identity");
        if (!hasDiagonal && FitsBetterAsSimilarities(matrix))
        {
            context.Warn(
                context.Advise(
                    $"{matrix.Source}: the values fit a tree far better as similarities than as distances; "
                        + "have them converted, or state that they are distances",
                    Remedy.StateValues
                )
            );
        }
    }

    /// <summary>
    /// On a tree, the two largest of a quartet's three pair sums are equal. For similarities it is the two smallest.
    /// Noise alone makes both gaps alike. With very few taxa it can still pass the factor of four, so this only
    /// warrants a warning.
    /// </summary>
    private static bool FitsBetterAsSimilarities(DistanceMatrix matrix)
    {
        const int Quartets = 2000;
        var random = new SeededRandom(0);
        double upperGaps = 0,
            lowerGaps = 0,
            total = 0;
        for (int quartet = 0; quartet < Quartets; quartet++)
        {
            int a = random.Next(matrix.TaxonCount),
                b = random.Next(matrix.TaxonCount),
                c = random.Next(matrix.TaxonCount),
                d = random.Next(matrix.TaxonCount);
            double first = matrix[a, b] + matrix[c, d],
                second = matrix[a, c] + matrix[b, d],
                third = matrix[a, d] + matrix[b, c];
            if (a == b || a == c || a == d || b == c || b == d || c == d || double.IsNaN(first + second + third))
                continue;
            double least = Math.Min(first, Math.Min(second, third)),
                most = Math.Max(first, Math.Max(second, third)),
                middle = first + second + third - least - most;
            if (most > 200)
                return false;
            (upperGaps, lowerGaps, total) = (upperGaps + most - middle, lowerGaps + middle - least, total + most);
        }
        return upperGaps > (4 * lowerGaps) + (1e-3 * total);
    }

    private static void RequireNoise(DistanceMatrix matrix, int taxon, float self)
    {
        double farthest = 0;
        for (int other = 0; other < matrix.TaxonCount; other++)
            farthest = matrix[taxon, other] > farthest ? matrix[taxon, other] : farthest;
        if (self <= 1e-7 + (1e-3 * farthest))
            return;
        string evidence = Invariant($"{TaxonNames.Show(matrix.Names[taxon])} has {self} against itself");
        throw self >= 0.99 * farthest
            ? Similarities(matrix, evidence)
            : new InputException(
                matrix.Source,
                $"{evidence}, not 0; check the order of the columns, or read it as distances, "
                    + "which ignores the diagonal",
                Remedy.ReadAsDistances
            );
    }

    /// <summary>
    /// Whole numbers in this range are more likely SNP counts. skani writes 0 for a pair that is too far apart.
    /// </summary>
    private static bool LooksLikeIdentity(DistanceMatrix matrix)
    {
        bool hasFraction = false;
        foreach (float[] row in matrix.Rows)
        {
            foreach (float cell in row)
            {
                if (cell is > 100 or (> 0 and < LowestIdentity))
                    return false;
                hasFraction |= cell > MathF.Floor(cell);
            }
        }
        return hasFraction;
    }

    private static InputException Similarities(DistanceMatrix matrix, string evidence) =>
        new(
            matrix.Source,
            $"holds similarities, not distances ({evidence}); have them converted, or state that they are distances",
            Remedy.StateValues
        );

    private static void Convert(DistanceMatrix matrix, float[] diagonal, RunContext context)
    {
        float largest = matrix.Rows.Append(diagonal).Max(Largest);
        if (largest > 100.01)
            throw new InputException(
                matrix.Source,
                Invariant($"holds {largest}, but similarities run from 0 to 1 or to 100; rescale them")
            );
        if (diagonal.Contains(0) && Largest(diagonal) == 0)
            context.Warn(
                context.Advise(
                    $"{matrix.Source}: the diagonal is 0, which suggests distances; check that these are similarities",
                    Remedy.StateValues
                )
            );

        double whole = largest > 1.001 ? 100 : 1;
        bool zeroIsMissing = LooksLikeIdentity(matrix);
        foreach (float[] row in matrix.Rows)
        {
            foreach (ref float cell in row.AsSpan())
                cell = cell == 0 && zeroIsMissing ? float.NaN : (float)Math.Max(0, 1 - (cell / whole));
        }
        context.Note(
            $"{matrix.Source}: similarities s were converted to the distances {(whole > 1 ? "1 - s/100" : "1 - s")}"
        );
    }

    private static float Largest(float[] cells)
    {
        float largest = 0;
        foreach (float cell in cells)
            largest = cell > largest ? cell : largest;
        return largest;
    }
}
