using MathNet.Numerics;
using Sbix.Sequences;

namespace Sbix.Models;

/// <summary>
/// How fast each site changes, estimated on a tree: the posterior mean under the gamma distribution that fits all sites
/// best. <c>Rates</c> average 1, and they and <c>Shape</c> are null if the sites show no variation. <c>Scale</c> is the
/// factor by which the tree's lengths should grow to match.
/// </summary>
internal sealed record SiteRates(double[]? Rates, double? Shape, double Scale)
{
    private const int GridSize = 16;
    private const int GridIndexOfOne = 10;
    private const double GridRatio = 1.5;

    /// <summary>
    /// Variation is accepted if it raises the log-likelihood by this much (a likelihood-ratio test at about 0.1%).
    /// </summary>
    private const double LeastGain = 5;
    private const double FlattestShape = 30;

    /// <summary>The rates at which sites are scored.</summary>
    public static readonly double[] Grid =
    [
        .. Enumerable.Range(-GridIndexOfOne, GridSize).Select(step => Math.Pow(GridRatio, step)),
    ];

    /// <summary>
    /// From log-likelihoods as [rate of the grid][site]. The shape is fitted unless it is <paramref name="given"/>.
    /// </summary>
    public static SiteRates Fit(SitePatterns patterns, double[][] logLikelihoods, double? given)
    {
        double[] likelihoods = RelativeLikelihoods(logLikelihoods);
        double Score(double shape, double mean) => MarginalLogLikelihood(patterns, likelihoods, Prior(shape, mean));
        double BestMean(double shape) =>
            Math.Exp(LineSearch.Maximise(logMean => Score(shape, Math.Exp(logMean)), -1, 1.2));

        double shape = given ?? 1,
            mean = BestMean(shape);
        if (given is null)
        {
            shape = Math.Exp(
                LineSearch.Maximise(
                    logShape => Score(Math.Exp(logShape), mean),
                    Math.Log(0.1),
                    Math.Log(FlattestShape),
                    steps: 10
                )
            );
            mean = BestMean(shape);
            if (Score(shape, mean) - Score(FlattestShape, BestMean(FlattestShape)) < LeastGain)
                return new SiteRates(null, null, 1);
        }
        var (rates, scale) = PosteriorMeans(patterns, likelihoods, Prior(shape, mean));
        return new SiteRates(rates, shape, scale);
    }

    /// <summary>As [site][rate], each relative to its site's highest.</summary>
    private static double[] RelativeLikelihoods(double[][] logs)
    {
        var likelihoods = new double[logs[0].Length * GridSize];
        for (int site = 0; site < logs[0].Length; site++)
        {
            double highest = double.NegativeInfinity;
            foreach (double[] atRate in logs)
                highest = Math.Max(highest, atRate[site]);
            for (int point = 0; point < GridSize; point++)
                likelihoods[(site * GridSize) + point] = Math.Exp(Math.Max(logs[point][site] - highest, -200));
        }
        return likelihoods;
    }

    /// <summary>The gamma distribution's mass around each rate of the grid.</summary>
    private static double[] Prior(double shape, double mean)
    {
        var prior = new double[GridSize];
        double below = 0;
        for (int point = 0; point < GridSize; point++)
        {
            double upTo =
                point == GridSize - 1
                    ? 1
                    : SpecialFunctions.GammaLowerRegularized(shape, shape * Grid[point] * Math.Sqrt(GridRatio) / mean);
            (prior[point], below) = (Math.Max(upTo - below, 1e-12), upTo);
        }
        return prior;
    }

    private static double MarginalLogLikelihood(SitePatterns patterns, double[] likelihoods, double[] prior)
    {
        double total = 0;
        for (int site = 0; site < patterns.Count; site++)
        {
            double marginal = 0;
            for (int point = 0; point < GridSize; point++)
                marginal += prior[point] * likelihoods[(site * GridSize) + point];
            total += patterns.Weights[site] * Math.Log(marginal);
        }
        return total;
    }

    private static (double[] Rates, double Scale) PosteriorMeans(
        SitePatterns patterns,
        double[] likelihoods,
        double[] prior
    )
    {
        var rates = new double[patterns.Count];
        double scale = 0;
        for (int site = 0; site < rates.Length; site++)
        {
            double marginal = 0;
            for (int point = 0; point < GridSize; point++)
            {
                double joint = prior[point] * likelihoods[(site * GridSize) + point];
                marginal += joint;
                rates[site] += joint * Grid[point];
            }
            rates[site] /= marginal;
            scale += rates[site] * patterns.Weights[site] * patterns.Occupancies[site] / patterns.EffectiveLength;
        }
        return (Array.ConvertAll(rates, rate => rate / scale), scale);
    }
}
