using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>A model, its log-likelihood, and the scores of the patterns behind that.</summary>
internal sealed record ModelFit(SiteModel Model, double LogLikelihood, SiteScores Scores);

/// <summary>
/// The log-likelihood of some patterns on a fixed tree, as a function of the model; and its derivatives.
/// </summary>
internal sealed class ModelObjective
{
    /// <summary>
    /// Under Lewis's correction, data without conflict fit best on a tree of no length. At least this share of all
    /// sites must vary.
    /// </summary>
    public const double LeastVariable = 0.01;

    /// <summary>
    /// The steps of the differences: for those that need a pruning, with its rounding; and for those that do not.
    /// </summary>
    private const double PrunedStep = 0.01;
    private const double SmallStep = 1e-5;

    private readonly SiteScorer scorer;
    private readonly int observed;

    /// <summary>
    /// Lewis's correction needs the chances of the constant patterns, which follow the observed ones without weight.
    /// </summary>
    public ModelObjective(ScoredTree[] trees, Pattern[] patterns, Alphabet alphabet, bool isExact, RunContext context)
    {
        observed = patterns.Length;
        Sites = patterns.Sum(pattern => pattern.Weight);
        IEnumerable<Pattern> constants = Enumerable
            .Range(0, alphabet.StateCount)
            .Select(state => Pattern.Constant(state, 0));
        scorer = new SiteScorer(trees, [.. patterns, .. constants], alphabet, isExact, context);
    }

    public double Sites { get; }

    public ModelFit Score(SiteModel model, string? stage = null)
    {
        SiteScores scores = scorer.Score(model, stage);
        double total = 0;
        for (int site = 0; site < observed; site++)
            total += scorer.Patterns[site].Weight * scores.Logs[site];
        return new ModelFit(
            model,
            model.Spec.CorrectsAscertainment ? total - (Sites * Math.Log(VariableShare(scores))) : total,
            scores
        );
    }

    /// <summary>The weight of each observed pattern.</summary>
    public double[] Weights() => Array.ConvertAll(scorer.Patterns[..observed], pattern => pattern.Weight);

    /// <summary>The log-likelihoods at some rates, as [rate][pattern].</summary>
    public double[][] AtRates(SubstitutionModel process, double[] rates) =>
        scorer.Score(Array.ConvertAll(rates, rate => new Pass(process, rate)));

    /// <summary>For each state, the chance that a site has it in all taxa.</summary>
    public double[] ChancesOfConstants(SiteScores scores) => Array.ConvertAll(scores.Logs[observed..], Math.Exp);

    public double VariableShare(SiteScores scores) => 1 - ChancesOfConstants(scores).Sum();

    /// <summary>
    /// The gradient at a fit, and the Fisher information as the sites' gradients estimate it. One pruning on each side
    /// gives the slope of every class in its rate, and so the derivative in any parameter that only sets rates and
    /// shares.
    /// </summary>
    public (double[] Gradient, double[,] Information) Derivatives(
        ModelFit fit,
        ModelParameters parameters,
        double[] point
    )
    {
        int rateAxes = parameters.RateAxes;
        SiteModel[] moved =
        [
            .. point.Select((_, axis) => parameters.At(point, axis, axis < rateAxes ? SmallStep : PrunedStep)),
        ];
        Pass[][] passes =
        [
            SiteScorer.PassesOf(fit.Model, Math.Exp(PrunedStep)),
            SiteScorer.PassesOf(fit.Model, Math.Exp(-PrunedStep)),
            .. moved[rateAxes..].Select(model => SiteScorer.PassesOf(model)),
        ];
        double[][][] logs = [.. scorer.Score([.. passes.SelectMany(pass => pass)]).Chunk(passes[0].Length)];
        double[][] bySite =
        [
            .. moved[..rateAxes].Select(model => InRates(fit.Scores, model.Classes(), logs[0], logs[1])),
            .. moved[rateAxes..]
                .Select((model, axis) => InProcess(fit.Scores, scorer.WithInvariant(model, logs[2 + axis]))),
        ];

        double[] totals = Array.ConvertAll(bySite, slopes => WeightedSum(slopes, null));
        var information = new double[point.Length, point.Length];
        var gradient = new double[point.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            for (int other = 0; other <= axis; other++)
                information[axis, other] = information[other, axis] =
                    WeightedSum(bySite[axis], bySite[other]) - (totals[axis] * totals[other] / Sites);

            // A difference to one side is the slope half a step on.
            gradient[axis] = totals[axis] + (axis < rateAxes ? 0 : information[axis, axis] * PrunedStep / 2);
            if (fit.Model.Spec.CorrectsAscertainment)
                gradient[axis] +=
                    Sites
                    * ChancesOfConstants(fit.Scores)
                        .Zip(bySite[axis][observed..], (chance, slope) => chance * slope)
                        .Sum()
                    / VariableShare(fit.Scores);
        }
        return (gradient, information);
    }

    private static double[] InRates(SiteScores scores, RateClass[] moved, double[][] faster, double[][] slower)
    {
        var slopes = new double[scores.Logs.Length];
        for (int rateClass = 0; rateClass < moved.Length; rateClass++)
        {
            var (rate, share) = scores.Classes[rateClass];
            int changing = rateClass - (moved.Length - faster.Length);
            double inShare = Math.Log(moved[rateClass].Share / share) / SmallStep;
            double inRate = rate > 0 ? Math.Log(moved[rateClass].Rate / rate) / SmallStep / (2 * PrunedStep) : 0;
            double[] posteriors = scores.Posteriors[rateClass];
            for (int site = 0; site < slopes.Length; site++)
            {
                double slope =
                    inShare + (changing < 0 ? 0 : inRate * (faster[changing][site] - slower[changing][site]));
                slopes[site] += double.IsFinite(slope) ? posteriors[site] * slope : 0;
            }
        }
        return slopes;
    }

    private static double[] InProcess(SiteScores scores, double[][] moved)
    {
        var slopes = new double[scores.Logs.Length];
        for (int rateClass = 0; rateClass < moved.Length; rateClass++)
        {
            for (int site = 0; site < slopes.Length; site++)
            {
                double slope = (moved[rateClass][site] - scores.ByClass[rateClass][site]) / PrunedStep;
                slopes[site] += double.IsFinite(slope) ? scores.Posteriors[rateClass][site] * slope : 0;
            }
        }
        return slopes;
    }

    private double WeightedSum(double[] values, double[]? factors)
    {
        double sum = 0;
        for (int site = 0; site < observed; site++)
            sum += scorer.Patterns[site].Weight * values[site] * (factors?[site] ?? 1);
        return sum;
    }
}
