using System.Runtime.Intrinsics;
using Sbix.Models;
using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>
/// What the aligner expects of substitutions and gaps. The constants were tuned on simulated and structural alignments.
/// </summary>
internal sealed class AlignmentModel
{
    /// <summary>The odds are kept for distances that grow by this factor from the shortest, up to about 2.4.</summary>
    private const double Step = 1.15;
    private const double Shortest = 0.005;
    private const int Steps = 45;

    /// <summary>The rates of four equally common classes of sites: gamma's at shape 1 (Yang 1994).</summary>
    private static readonly double[] SiteRates = [0.137, 0.477, 1, 2.386];

    private readonly SubstitutionModel process;
    private readonly float[]?[] odds = new float[Steps][];

    public AlignmentModel(Alphabet alphabet, IEnumerable<byte[]> sequences)
    {
        Alphabet = alphabet;
        process = IsDna
            ? new SubstitutionModel("HKY", BaseCounts(sequences), [1, 2, 1, 1, 2, 1])
            : ProteinMatrices.Find("Q.pfam")!.Process();
        Frequencies = Array.ConvertAll(process.Frequencies, frequency => (float)frequency);
    }

    public Alphabet Alphabet { get; }

    public bool IsDna => Alphabet.Type == DataType.Dna;

    public int StateCount => Alphabet.StateCount;

    public float[] Frequencies { get; }

    /// <summary>The weight of a gap that goes on for one more column.</summary>
    public double GapExtension => IsDna ? 0.85 : 0.75;

    /// <summary>
    /// In substitutions per site, where no tree tells it: near enough for genomes, and far enough for distant genes.
    /// </summary>
    public double AssumedDistance => IsDna ? 0.4 : 1;

    /// <summary>The weight of a new gap between two profiles that lie this far apart.</summary>
    public static double GapOpening(double distance) => 0.01 * Math.Min(0.1 + distance, 1);

    /// <summary>
    /// As [x * states + y]: how much likelier the two states are in one column, at this distance, than by chance.
    /// </summary>
    public float[] Odds(double distance)
    {
        int step = Math.Min(Steps - 1, (int)Math.Round(Math.Log(Math.Max(1, distance / Shortest), Step)));
        return odds[step] ??= OddsAt(Shortest * Math.Pow(Step, step));
    }

    /// <summary>
    /// For each state, its <paramref name="odds"/> against a column's <paramref name="shares"/>. The odds are
    /// symmetric, both alphabets have a multiple of four states, and four lanes give the same sums on any processor.
    /// </summary>
    public static unsafe void Apply(float[] odds, ReadOnlySpan<float> shares, Span<float> result)
    {
        int states = shares.Length;
        fixed (
            float* table = odds.AsSpan(0, states * states),
                sums = result[..states]
        )
        {
            result.Clear();
            for (int from = 0; from < states; from += 4)
            {
                Vector128<float> four = Vector128.Create(shares[from..]);
                if (four == Vector128<float>.Zero)
                    continue;
                var (a, b, c, d) = (
                    Vector128.Create(four[0]),
                    Vector128.Create(four[1]),
                    Vector128.Create(four[2]),
                    Vector128.Create(four[3])
                );
                for (int to = 0; to < states; to += 4)
                {
                    float* row = table + (from * states) + to;
                    Vector128<float> first = (a * Vector128.Load(row)) + (b * Vector128.Load(row + states));
                    Vector128<float> second =
                        (c * Vector128.Load(row + (2 * states))) + (d * Vector128.Load(row + (3 * states)));
                    (Vector128.Load(sums + to) + (first + second)).Store(sums + to);
                }
            }
        }
    }

    private static double[] BaseCounts(IEnumerable<byte[]> sequences)
    {
        double[] counts = [100, 100, 100, 100];
        foreach (byte[] sequence in sequences)
        {
            for (byte state = 0; state < counts.Length; state++)
                counts[state] += sequence.AsSpan().Count(state);
        }
        return counts;
    }

    private float[] OddsAt(double distance)
    {
        double[] decays = Array.ConvertAll(process.Eigenvalues, value =>
            SiteRates.Average(rate => Math.Exp(value * rate * distance))
        );
        var table = new float[StateCount * StateCount];
        for (int pair = 0; pair < table.Length; pair++)
        {
            double[] first = process.Eigenvectors[pair / StateCount];
            double[] second = process.Eigenvectors[pair % StateCount];
            double sum = 0;
            for (int k = 0; k < StateCount; k++)
                sum += first[k] * second[k] * decays[k];
            table[pair] = (float)Math.Max(sum, 1e-6);
        }
        return table;
    }
}
