using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Quartets;

/// <summary>
/// How far each taxon's distances are from fitting a tree, as a pointer to transfer, recombination or contamination.
/// A taxon forms quartets with a sample of triples of reference taxa. Its score is the mean frustration (with k = 1,
/// which has no unit) of the second-best pairing against the worst: on a tree those two pair sums are equal.
/// </summary>
internal static class TaxonFrustration
{
    private const int References = 64;
    private const int Triples = 2000;

    public static double[] Of(DistanceSource distances, ulong seed, RunContext context)
    {
        var random = new SeededRandom(seed);
        int[] references = random.Permutation(distances.Count)[..Math.Min(References, distances.Count)];
        float[][] between = Array.ConvertAll(references, reference => DistancesTo(distances, reference, references));
        int[][] triples =
            references.Length < 4
                ? []
                : [.. Enumerable.Range(0, Triples).Select(_ => random.Permutation(references.Length)[..3])];

        var scores = new double[distances.Count];
        context.For(
            scores.Length,
            (taxon, _) =>
            {
                float[] from = DistancesTo(distances, taxon, references);
                int self = Array.IndexOf(references, taxon),
                    count = 0;
                foreach (int[] triple in triples)
                {
                    var (a, b, c) = (triple[0], triple[1], triple[2]);
                    if (a == self || b == self || c == self)
                        continue;
                    double first = (double)from[a] + between[b][c],
                        second = (double)from[b] + between[a][c],
                        third = (double)from[c] + between[a][b];
                    double worst = Math.Max(first, Math.Max(second, third)),
                        middle = Math.Max(Math.Min(first, second), Math.Min(Math.Max(first, second), third));
                    scores[taxon] += worst > 0 ? (worst - middle) / (worst + middle) : 0;
                    count++;
                }
                scores[taxon] /= Math.Max(1, count);
            },
            "taxon frustration"
        );
        return scores;
    }

    private static float[] DistancesTo(DistanceSource distances, int taxon, int[] others)
    {
        var result = new float[others.Length];
        distances.Fill(taxon, others, result);
        return result;
    }
}
