using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Likelihood.Profiles;

/// <summary>
/// The model for distances between two sequences and, if one was fitted to the data, the process for distances between
/// profiles.
/// </summary>
internal sealed record ChosenModel(PairModel Pairs, SubstitutionModel? Process = null);

/// <summary>
/// What a plan needs of a model. Likelihood distances cannot be counted on bits, and would take most of a large run.
/// </summary>
internal sealed record ModelRequest(DistanceModel Name, double? Gamma, bool NeedsProcess, bool MustCountBits);

/// <summary>
/// Settles the model of an alignment. The automatic model keeps distances between two sequences simple and without
/// gamma rates, because the variance that richer corrections add costs more splits than their lower bias saves.
/// Profiles are close to each other, and get the full fitted process and a rate for each site.
/// </summary>
internal static class ModelChoice
{
    /// <summary>Rarer states would make the eigenvectors too large for single precision.</summary>
    private const double LeastFrequency = 0.004;

    /// <summary>The places of AG and CT among the exchange rates of DNA.</summary>
    private static readonly int[] Transitions = [1, 4];

    public static ChosenModel For(PackedAlignment packed, ModelRequest request, RunContext context)
    {
        Alignment alignment = packed.Alignment;
        if (request.Name != DistanceModel.Auto)
        {
            PairModel named = Checked(new PairModel(request.Name, request.Gamma), alignment);
            return new ChosenModel(
                named,
                request.NeedsProcess ? For(packed, request with { Name = DistanceModel.Auto }, context).Process : null
            );
        }

        DataType type = alignment.Alphabet.Type;
        ChosenModel chosen;
        if (
            alignment.TaxonCount < 4
            || packed.Summary.Variable.Length == 0
            || (type == DataType.Dna && !request.NeedsProcess)
        )
        {
            chosen = new ChosenModel(
                new PairModel(
                    type switch
                    {
                        DataType.Dna => DistanceModel.F81,
                        DataType.Protein => DistanceModel.Lg,
                        _ => EqualRates(type),
                    },
                    null
                )
            );
        }
        else
        {
            var fit = new ModelFit(packed, context.ForJob());
            double[] observed = Array.ConvertAll(packed.Summary.Frequencies, frequency =>
                Math.Max(frequency, LeastFrequency)
            );
            chosen = type switch
            {
                DataType.Dna => ForDna(fit, observed),
                DataType.Protein => ForProtein(fit, observed),
                _ => ForCharacters(fit, observed, type),
            };
        }

        bool countsBits = type == DataType.Protein && request.MustCountBits;
        return chosen with
        {
            Pairs = new PairModel(countsBits ? DistanceModel.F81 : chosen.Pairs.Name, request.Gamma)
            {
                IsAutomatic = true,
            },
        };
    }

    private static DistanceModel EqualRates(DataType type) =>
        type == DataType.Binary ? DistanceModel.Binary : DistanceModel.Jc69;

    private static PairModel Checked(PairModel model, Alignment alignment)
    {
        DataType type = alignment.Alphabet.Type;
        var plain = new PairModel(model.Name, null);
        if (!PairModel.Suits(model.Name, type))
        {
            string suitable = string.Join(
                    ", ",
                    Enum.GetValues<DistanceModel>().Where(name => PairModel.Suits(name, type))
                )
                .ToLowerInvariant();
            throw new InputException(
                alignment.Source,
                $"the model {plain} does not suit {type.ToString().ToLowerInvariant()} data; use one of {suitable}"
            );
        }
        if (model.Gamma is not null && !PairModel.AllowsGamma(model.Name))
            throw new InputException(
                alignment.Source,
                $"the model {plain} has no gamma rates; leave out the shape, or choose another model"
            );
        return model;
    }

    /// <summary>
    /// The general reversible process. Each of its exchange rates is fitted in turn, the two transitions together
    /// first.
    /// </summary>
    private static ChosenModel ForDna(ModelFit fit, double[] frequencies)
    {
        // In the order AC, AG, AT, CG, CT, GT. The mean rate is normalised, so a common factor has no effect.
        double[] exchanges = [1, 2, 1, 1, 2, 1];
        SubstitutionModel Process() => new("GTR", frequencies, exchanges);
        void Adjust(int[] group, double logReach)
        {
            double[] before = [.. exchanges];
            double Try(double logFactor)
            {
                foreach (int rate in group)
                    exchanges[rate] = before[rate] * Math.Exp(logFactor);
                return fit.LogLikelihood(Process());
            }
            double best = LineSearch.Maximise(Try, -logReach, logReach, steps: 5);
            foreach (int rate in group)
                exchanges[rate] = before[rate] * Math.Exp(best);
        }

        fit.FitRatesAndLengths(Process());
        Adjust(Transitions, logReach: 2.5);
        fit.FitRatesAndLengths(Process());
        for (int rate = 0; rate < exchanges.Length; rate++)
            Adjust([rate], logReach: 1.2);
        return new ChosenModel(new PairModel(DistanceModel.F81, null), Process());
    }

    private static ChosenModel ForProtein(ModelFit fit, double[] frequencies)
    {
        // The candidates are the matrices that also give a distance.
        ProteinMatrix[] matrices =
        [
            .. ProteinMatrices.All.Where(matrix => Enum.TryParse(matrix.Name, ignoreCase: true, out DistanceModel _)),
        ];
        SubstitutionModel[] published = Array.ConvertAll(matrices, matrix => matrix.Process());
        fit.FitRatesAndLengths(published[0]);
        double[] scores = Array.ConvertAll(published, process => fit.LogLikelihood(process, remeasure: true));
        int best = Array.IndexOf(scores, scores.Max());
        SubstitutionModel withOwn = matrices[best].Process(frequencies);
        bool ownAreBetter =
            fit.LogLikelihood(withOwn, remeasure: true) - fit.ChargeFor(frequencies.Length - 1) > scores[best];
        var pairs = new PairModel(Enum.Parse<DistanceModel>(matrices[best].Name, ignoreCase: true), null);
        return new ChosenModel(pairs, ownAreBetter ? withOwn : published[best]);
    }

    /// <summary>
    /// Unequal frequencies may come from unequal rates, as with cognates, or from an ancestor that had mostly one
    /// state, as with variants against a reference. So processes from equal to observed frequencies compete, each
    /// allowed such a root.
    /// </summary>
    private static ChosenModel ForCharacters(ModelFit fit, double[] frequencies, DataType type)
    {
        int commonest = Array.IndexOf(frequencies, frequencies.Max());
        SubstitutionModel Process(double power) =>
            SubstitutionModel.EqualRates(
                Array.ConvertAll(frequencies, frequency => Math.Pow(frequency, power)),
                power > 0 ? "F81" : "Mk"
            );
        double Score(double power) =>
            fit.LogLikelihood(Process(power), remeasure: true)
            + fit.GainFromUniformRoot(commonest)
            - (power > 0 ? fit.ChargeFor(frequencies.Length - 1) : 0);

        // All are scored with the same site rates, since fitting those alone raises a likelihood.
        fit.FitRatesAndLengths(Process(0.5));
        double best = ((double[])[0, 1 / 3.0, 2 / 3.0, 1]).MaxBy(Score);
        return new ChosenModel(new PairModel(EqualRates(type), null), Process(best));
    }
}
