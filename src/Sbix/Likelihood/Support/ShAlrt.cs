using System.Numerics;
using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood.Support;

/// <summary>
/// The SH-like approximate likelihood-ratio test (Guindon et al. 2010): the share of resamplings of the sites in which
/// the lead of the best pairing, with all three centred, is smaller than the lead that the tree's own pairing has in
/// the data. A resampling needs only two sums of site differences. The few sites that weigh most are drawn, and the
/// many others add a normal term, so an edge costs one pass over the sites and not a thousand.
/// </summary>
internal sealed class ShAlrt(ClvTree tree, float[][]? draws = null)
{
    public const int Replicates = 1000;
    private const int DrawnSites = 24;

    /// <summary>IQ-TREE's allowance for rounding, by which a tie is no support.</summary>
    private const double Allowance = 0.05;

    /// <summary>No resampling comes near a lead of this many standard deviations.</summary>
    private const double Certain = 6;

    private static readonly float[][] UsualDraws = MakeDraws(Replicates, seed: 0);

    private readonly NniFitter nni = new(tree);
    private readonly double[][] logs = [.. Enumerable.Range(0, 3).Select(_ => new double[tree.Layout.Weights.Length])];

    /// <summary>From 0 to 1. At a leaf, it is the support for that sequence and a copy of it.</summary>
    public double Of(int edge)
    {
        if (!tree.Topology.IsInnerEdge(edge))
            return OfTwins(edge);
        NniFit[] fits = Array.ConvertAll(Enum.GetValues<Pairing>(), pairing => nni.FitMiddle(edge, pairing));

        // Neither further lengths nor any resampling undo such a lead.
        double lead = fits[0].LogLikelihood - Math.Max(fits[1].LogLikelihood, fits[2].LogLikelihood);
        if (lead > 50 + (4 * Math.Sqrt(tree.Layout.Sites)))
            return 1;
        Array.ForEach(fits, fit => nni.FitAll(edge, fit, logs[(int)fit.Pairing]));
        return Share(tree.Layout.Weights, logs[0], logs[1], logs[2], draws);
    }

    /// <summary>From each site's log-likelihood under the tree's pairing and the two rivals.</summary>
    public static double Share(float[] weights, double[] own, double[] first, double[] second, float[][]? draws = null)
    {
        var all = default(Moments);
        var heaviest = new PriorityQueue<int, double>(DrawnSites + 1);
        double lightest = 5e-4;
        for (int site = 0; site < weights.Length; site++)
        {
            double x = first[site] - own[site],
                y = second[site] - own[site],
                size = (x * x) + (y * y);
            all.Add(weights[site], x, y);
            if (size <= lightest || weights[site] is < 1 or > DrawnSites)
                continue;
            heaviest.Enqueue(site, size);
            if (heaviest.Count > DrawnSites)
                heaviest.TryDequeue(out _, out lightest);
        }
        double lead = -Math.Max(all.X, all.Y) - Allowance;
        if (lead <= 0 || lead > Certain * Math.Sqrt(Math.Max(all.XX, all.YY)))
            return lead <= 0 ? 0 : 1;

        draws ??= UsualDraws;
        int replicates = draws[0].Length;
        Span<float> sumX = replicates <= Replicates ? stackalloc float[replicates] : new float[replicates];
        Span<float> sumY = replicates <= Replicates ? stackalloc float[replicates] : new float[replicates];
        Moments rest = all;
        double meanX = all.X / all.Weight,
            meanY = all.Y / all.Weight;
        int row = 0;
        foreach (
            int site in heaviest.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)
        )
        {
            double x = first[site] - own[site],
                y = second[site] - own[site];
            for (int copy = 1; copy <= weights[site] && row < DrawnSites; copy++, row++)
            {
                rest.Add(-1, x, y);
                AddScaled(sumX, draws[row], x - meanX);
                AddScaled(sumY, draws[row], y - meanY);
            }
        }

        // The covariance of the other sites about the means, as its Cholesky factor.
        double xx = rest.XX - (2 * meanX * rest.X) + (rest.Weight * meanX * meanX),
            yy = rest.YY - (2 * meanY * rest.Y) + (rest.Weight * meanY * meanY);
        double xy = rest.XY - (meanX * rest.Y) - (meanY * rest.X) + (rest.Weight * meanX * meanY);
        double spread = Math.Sqrt(Math.Max(xx, 1e-12)),
            shared = xy / spread;
        AddScaled(sumX, draws[DrawnSites], spread);
        AddScaled(sumY, draws[DrawnSites], shared);
        AddScaled(sumY, draws[DrawnSites + 1], Math.Sqrt(Math.Max(0, yy - (shared * shared))));

        int smaller = 0;
        for (int replicate = 0; replicate < replicates; replicate++)
        {
            float high = float.MaxNative(sumX[replicate], sumY[replicate]),
                low = float.MinNative(sumX[replicate], sumY[replicate]);
            smaller += Math.Abs(high - float.MaxNative(low, 0)) < lead ? 1 : 0;
        }
        return (double)smaller / replicates;
    }

    /// <summary>A copy at no distance leaves the likelihood as it is, and both rivals part the two alike.</summary>
    private double OfTwins(int edge)
    {
        Subtree leaf = nni.Side(edge, 0);
        double length = tree.Kernel.BestLength(
            tree.At(leaf),
            tree.At(new Subtree(leaf.From, leaf.Node)),
            tree.Lengths[edge]
        );
        tree.Kernel.LogLikelihood(length, logs[0]);
        nni.FitAll(edge, nni.FitAll(edge, nni.FitMiddle(edge, Pairing.AWithC)), logs[1]);
        return Share(tree.Layout.Weights, logs[0], logs[1], logs[1], draws);
    }

    private static void AddScaled(Span<float> sums, float[] draws, double factor)
    {
        int at = 0;
        for (; at + Vector<float>.Count <= sums.Length; at += Vector<float>.Count)
            (new Vector<float>(sums[at..]) + (new Vector<float>(draws, at) * (float)factor)).CopyTo(sums[at..]);
        for (; at < sums.Length; at++)
            sums[at] += draws[at] * (float)factor;
    }

    /// <summary>
    /// How often a site is drawn, less its expected once, for each replicate; then two rows of standard normals.
    /// </summary>
    public static float[][] MakeDraws(int replicates, ulong seed)
    {
        var random = new SeededRandom(seed);
        float PoissonLessOne()
        {
            int count = -1;
            for (double time = random.NextExponential(); time < 1; time += random.NextExponential())
                count++;
            return count;
        }
        float[] Row(int row) =>
            [
                .. Enumerable
                    .Range(0, replicates)
                    .Select(_ => row < DrawnSites ? PoissonLessOne() : (float)random.NextNormal()),
            ];
        return [.. Enumerable.Range(0, DrawnSites + 2).Select(Row)];
    }

    /// <summary>Weighted sums of two differences, and of their products.</summary>
    private struct Moments
    {
        public double Weight,
            X,
            Y,
            XX,
            YY,
            XY;

        public void Add(double weight, double x, double y) =>
            (Weight, X, Y, XX, YY, XY) = (
                Weight + weight,
                X + (weight * x),
                Y + (weight * y),
                XX + (weight * x * x),
                YY + (weight * y * y),
                XY + (weight * x * y)
            );
    }
}
