using Sbix.Models;

namespace Sbix.Likelihood.Scoring;

/// <summary>What each pattern says of the rate classes of a model, whose rates rise.</summary>
internal sealed class SiteScores
{
    /// <summary>From the log-likelihoods in each class, as [class][pattern].</summary>
    public SiteScores(RateClass[] classes, double[][] byClass)
    {
        Classes = classes;
        ByClass = byClass;
        Logs = new double[byClass[0].Length];
        Posteriors = Array.ConvertAll(classes, _ => new double[Logs.Length]);
        for (int site = 0; site < Logs.Length; site++)
        {
            double highest = double.MinValue;
            foreach (double[] logs in byClass)
                highest = Math.Max(highest, logs[site]);
            double sum = 0;
            for (int rateClass = 0; rateClass < classes.Length; rateClass++)
                sum += Posteriors[rateClass][site] =
                    classes[rateClass].Share * Math.Exp(byClass[rateClass][site] - highest);
            for (int rateClass = 0; rateClass < classes.Length; rateClass++)
                Posteriors[rateClass][site] = sum > 0 ? Posteriors[rateClass][site] / sum : classes[rateClass].Share;
            Logs[site] = highest + Math.Log(sum);
        }
    }

    public RateClass[] Classes { get; }

    public double[][] ByClass { get; }

    /// <summary>The log-likelihood of each pattern.</summary>
    public double[] Logs { get; }

    /// <summary>The chance of each class given the pattern, as [class][pattern].</summary>
    public double[][] Posteriors { get; }
}
