using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// The log-likelihood of a tree, with nothing approximated, in memory that does not grow with the tree.
/// </summary>
internal sealed class ExactScorer(Alphabet alphabet, RunContext context)
{
    private readonly Pruner?[] pruners = new Pruner?[context.Threads];

    /// <summary>
    /// The sum over the patterns. Several trees are taken as independent, but for a site's rate, which they share.
    /// </summary>
    public double LogLikelihood(ScoredTree[] trees, Pattern[] patterns, SiteModel model) =>
        Total(Score(trees, patterns, model), patterns, trees, model);

    /// <summary>The log-likelihood, from the scores of the patterns.</summary>
    public double Total(SiteScores scores, Pattern[] patterns, ScoredTree[] trees, SiteModel model)
    {
        double total = 0,
            sites = 0;
        for (int site = 0; site < patterns.Length; site++)
            (total, sites) = (
                total + (patterns[site].Weight * scores.LogLikelihood(site)),
                sites + patterns[site].Weight
            );
        return model.Spec.CorrectsAscertainment
            ? total - (sites * Math.Log(1 - ChancesOfConstants(trees, model).Sum()))
            : total;
    }

    /// <summary>For each state, the chance that a site has it in all taxa.</summary>
    public double[] ChancesOfConstants(ScoredTree[] trees, SiteModel model)
    {
        SiteScores scores = Score(
            trees,
            [.. Enumerable.Range(0, alphabet.StateCount).Select(state => Pattern.Constant(state, 1))],
            model
        );
        return [.. Enumerable.Range(0, alphabet.StateCount).Select(state => Math.Exp(scores.LogLikelihood(state)))];
    }

    public SiteScores Score(ScoredTree[] trees, Pattern[] patterns, SiteModel model, string? stage = null)
    {
        RateClass[] classes = model.ChangingClasses();
        double[][] logs = Array.ConvertAll(classes, _ => new double[patterns.Length]);
        int blocks = 1 + ((patterns.Length - 1) / Pruner.BlockLength(alphabet.StateCount));
        context.For(
            blocks * classes.Length,
            (task, worker) =>
            {
                var (block, rateClass) = Math.DivRem(task, classes.Length);
                Range sites = (int)((long)block * patterns.Length / blocks)..(int)(
                    (block + 1L) * patterns.Length / blocks
                );
                Span<double> sums = logs[rateClass].AsSpan(sites),
                    one = new double[sums.Length];
                foreach (ScoredTree tree in trees)
                {
                    (pruners[worker] ??= new Pruner(alphabet)).Score(
                        tree,
                        model.Process,
                        classes[rateClass].Rate,
                        patterns.AsSpan(sites),
                        one,
                        context.Cancellation
                    );
                    for (int site = 0; site < sums.Length; site++)
                        sums[site] += one[site];
                }
            },
            stage
        );
        return model.Invariant == 0
            ? new SiteScores(classes, logs)
            : new SiteScores(
                [new RateClass(0, model.Invariant), .. classes],
                [Array.ConvertAll(patterns, pattern => trees.Length * Math.Log(model.IfInvariant(pattern))), .. logs]
            );
    }
}

/// <summary>The log-likelihood of each pattern at each rate, as [class][pattern]. The rates rise.</summary>
internal sealed record SiteScores(RateClass[] Classes, double[][] Logs)
{
    public double LogLikelihood(int site)
    {
        double highest = double.MinValue,
            sum = 0;
        foreach (double[] logs in Logs)
            highest = Math.Max(highest, logs[site]);
        for (int rateClass = 0; rateClass < Classes.Length; rateClass++)
            sum += Classes[rateClass].Share * Math.Exp(Logs[rateClass][site] - highest);
        return highest + Math.Log(sum);
    }

    /// <summary>The chance of each class, given the pattern.</summary>
    public double[] Posterior(int site)
    {
        double total = LogLikelihood(site);
        return
        [
            .. Classes.Select(
                (rateClass, index) =>
                    double.IsFinite(total) ? rateClass.Share * Math.Exp(Logs[index][site] - total) : rateClass.Share
            ),
        ];
    }
}
