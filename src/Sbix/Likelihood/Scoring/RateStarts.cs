using Sbix.Models;

namespace Sbix.Likelihood.Scoring;

/// <summary>Fits the rates across sites where they may have several optima: under +I+G, and under free rates.</summary>
internal sealed class RateStarts(ModelObjective objective, PartitionSites partition, double tolerance)
{
    private const int Steps = 12;
    private const int EmSteps = 20;

    /// <summary>The shares of the constant sites that start as invariant.</summary>
    private static readonly double[] InvariantShares = [0.15, 0.85];

    /// <summary>
    /// Beside a class between any two, a new one is tried so many times as fast as the slowest and the fastest.
    /// </summary>
    private static readonly double[] Slower = [0.2];
    private static readonly double[] Faster = [2.5, 7];

    /// <summary>The best of several starts, among them the model as it is. Its process stays.</summary>
    public ModelFit Best(SiteModel model)
    {
        ModelFit best = Improve(model);
        ModelSpec spec = model.Spec;
        if (spec is { HasFreeRates: true, GivenClasses: null })
        {
            ModelFit grown = Improve(
                SiteModel.Start(spec with { Categories = 2 }, partition.Counted, model) with
                {
                    Process = model.Process,
                }
            );
            while (grown.Model.Spec.Categories < spec.Categories)
                grown = WithFurtherClass(grown);
            return Better(best, grown);
        }
        if (
            spec is not { HasGamma: true, GivenShape: null, HasInvariant: true, GivenInvariant: null }
            || !partition.HasConstantSites
        )
            return best;
        foreach (double share in InvariantShares)
        {
            double invariant = share * partition.ConstantSites / partition.Sites;
            best = Better(
                best,
                Improve(
                    model with
                    {
                        Invariant = invariant,
                        Shape = share < 0.5 ? Math.Min(model.Shape, 0.5) : Math.Max(model.Shape, 1),
                    }
                )
            );
        }
        return best;
    }

    /// <summary>Free rates with one more class, which starts at the rate where it gains most.</summary>
    private ModelFit WithFurtherClass(ModelFit fit)
    {
        SiteModel model = fit.Model;
        double[] rates = [.. model.ChangingClasses().Select(rates => rates.Rate).Order()];
        double[] tried =
        [
            .. Slower.Select(factor => factor * rates[0]),
            .. rates.Zip(rates[1..], (low, high) => Math.Sqrt(Math.Max(low, high / 30) * high)),
            .. Faster.Select(factor => factor * rates[^1]),
        ];
        var (rate, (shares, _)) = tried
            .Zip(objective.AtRates(model.Process, tried), (rate, logs) =>
                (Rate: rate, Fit: FitShares(fit.Scores, logs))
            )
            .MaxBy(trial => trial.Fit.Gain);

        RateClass[] all =
        [
            .. fit
                .Scores.Classes.Select(rates => rates.Rate)
                .Append(rate)
                .Zip(shares, (rate, share) => new RateClass(rate, share)),
        ];
        return Improve(
            model with
            {
                Spec = model.Spec with { Categories = rates.Length + 1 },
                Invariant = model.Invariant == 0 ? 0 : model.Spec.GivenInvariant ?? Math.Max(1e-5, shares[0]),
                Rate = all.Sum(rates => rates.Rate * rates.Share),
                Free = RateClass.Normalised(all[^(rates.Length + 1)..]),
            }
        );
    }

    private static ModelFit Better(ModelFit one, ModelFit other) =>
        other.LogLikelihood > one.LogLikelihood ? other : one;

    private ModelFit Improve(SiteModel start) =>
        ModelFitter.Improve(objective, start, Steps, tolerance, fitsProcess: false);

    /// <summary>
    /// The shares of the old classes and of a new one, by expectation and maximisation, which needs no pruning.
    /// </summary>
    private (double[] Shares, double Gain) FitShares(SiteScores old, double[] newLogs)
    {
        const double FirstShare = 0.1;
        double[] weights = objective.Weights();
        double[][] ratios =
        [
            .. old
                .ByClass.Append(newLogs)
                .Select(logs =>
                    weights.Select((_, site) => Math.Exp(Math.Min(200, logs[site] - old.Logs[site]))).ToArray()
                ),
        ];
        double[] shares = [.. old.Classes.Select(rates => (1 - FirstShare) * rates.Share), FirstShare];
        var mixed = new double[weights.Length];
        for (int step = 0; ; step++)
        {
            Array.Clear(mixed);
            for (int rateClass = 0; rateClass < shares.Length; rateClass++)
            {
                for (int site = 0; site < mixed.Length; site++)
                    mixed[site] += shares[rateClass] * ratios[rateClass][site];
            }
            if (step == EmSteps)
                return (shares, weights.Zip(mixed, (weight, ratio) => weight * Math.Log(ratio)).Sum());
            for (int site = 0; site < mixed.Length; site++)
                mixed[site] = weights[site] / mixed[site];
            for (int rateClass = 0; rateClass < shares.Length; rateClass++)
            {
                double expected = 0;
                for (int site = 0; site < mixed.Length; site++)
                    expected += ratios[rateClass][site] * mixed[site];
                shares[rateClass] *= expected / objective.Sites;
            }
        }
    }
}
