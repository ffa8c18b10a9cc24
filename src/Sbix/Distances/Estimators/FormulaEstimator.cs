using System.Runtime.CompilerServices;
using Sbix.Sequences;

namespace Sbix.Distances.Estimators;

/// <summary>
/// The closed-form distances. Each is a weighted sum of up to three terms -ln(1 - x), where x is linear in the
/// shares of purine transitions, pyrimidine transitions and transversions. Gamma rates of shape a turn each
/// term into a((1 - x)^(-1/a) - 1). Kimura's protein distance alone has a square: x = p + p²/5.
/// </summary>
internal sealed class FormulaEstimator : PairEstimator
{
    /// <summary>What 1 - x is taken to be when it is not positive.</summary>
    public const double SaturatedArgument = 0.001;

    private const double Greatest = 1e30;
    private const int MostTabulated = 4096;

    private readonly PackedAlignment packed;
    private readonly DistanceModel model;
    private readonly double? gamma;
    private readonly Term[] terms;
    private readonly int allSites;

    // Distances by the number of differences, for pairs without gaps under a model that needs no more.
    private readonly float[] withoutGaps;

    public FormulaEstimator(PackedAlignment packed, DistanceModel model, double? gamma)
    {
        (this.packed, this.model, this.gamma) = (packed, model, gamma);
        terms = TermsOf(model, packed.Alignment.FrequenciesBeforeDeletion ?? packed.Summary.Frequencies);
        allSites = packed.Summary.Variable.Length + packed.Summary.Constant.Length;
        withoutGaps = new float[terms.Length > 1 ? 0 : Math.Min(allSites, MostTabulated)];
        for (int different = 0; different < withoutGaps.Length; different++)
            withoutGaps[different] = Distance(new SiteCounts(allSites, different));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Estimate(int taxon, ReadOnlySpan<int> others, Span<float> distances)
    {
        for (int i = 0; i < others.Length; i++)
        {
            SiteCounts counts = packed.Compare(taxon, others[i], kindsOfChange: terms.Length > 1);
            distances[i] =
                counts.Shared == allSites && counts.Different < withoutGaps.Length
                    ? withoutGaps[counts.Different]
                    : Distance(counts);
        }
    }

    private static Term[] TermsOf(DistanceModel model, double[] frequencies)
    {
        static Term[] Uniform(double ceiling) => [new(ceiling, 1 / ceiling, 1 / ceiling, 1 / ceiling)];
        return model switch
        {
            DistanceModel.Binary => Uniform(0.5),
            DistanceModel.Jc69 => Uniform(1 - (1.0 / Math.Max(2, frequencies.Length))),
            DistanceModel.F81 => Uniform(1 - frequencies.Sum(frequency => frequency * frequency)),
            DistanceModel.Poisson or DistanceModel.Kimura => Uniform(1),
            DistanceModel.K80 => [new(0.5, 2, 2, 1), new(0.25, 0, 0, 2)],
            DistanceModel.F84 or DistanceModel.Tn93 => UnequalBaseTerms(model, frequencies),
            _ => [],
        };
    }

    private static Term[] UnequalBaseTerms(DistanceModel model, double[] frequencies)
    {
        // An absent base must not divide by zero; no change can involve it anyway.
        double Of(int state) => Math.Max(frequencies[state], 1e-9);
        double purines = Of(0) + Of(2),
            pyrimidines = Of(1) + Of(3),
            ag = Of(0) * Of(2),
            ct = Of(1) * Of(3);
        double a = (ag / purines) + (ct / pyrimidines),
            b = ag + ct,
            c = purines * pyrimidines;
        var transversions = new Term(2 * (b + c - a), 0, 0, 0.5 / c);
        return model == DistanceModel.F84
            ? [new(2 * a, 0.5 / a, 0.5 / a, 0.5 * (a - b) / (a * c)), transversions]
            :
            [
                new(2 * ag / purines, 0.5 * purines / ag, 0, 0.5 / purines),
                new(2 * ct / pyrimidines, 0, 0.5 * pyrimidines / ct, 0.5 / pyrimidines),
                transversions,
            ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Distance(SiteCounts counts) =>
        counts.Shared == 0 ? float.NaN
        : counts.Different == 0 || model == DistanceModel.Snp ? counts.Different
        : model == DistanceModel.P ? (float)((double)counts.Different / counts.Shared)
        : (float)Corrected(counts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Corrected(SiteCounts counts)
    {
        int otherChanges = counts.Different - counts.Transversions - counts.PurineTransitions;
        double distance = 0,
            perSite = 1.0 / counts.Shared;
        bool saturated = false;
        foreach (ref readonly Term term in terms.AsSpan())
        {
            double changes =
                (term.Purine * counts.PurineTransitions)
                + (term.Pyrimidine * otherChanges)
                + (term.Transversion * counts.Transversions);
            if (model == DistanceModel.Kimura)
                changes += 0.2 * changes * changes * perSite;
            double argument = 1 - (changes * perSite);
            if (argument < 1e-12)
                (argument, saturated) = (SaturatedArgument, true);
            distance +=
                term.Weight * (gamma is { } shape ? shape * (Math.Pow(argument, -1 / shape) - 1) : -Math.Log(argument));
        }
        distance = distance < Greatest ? Math.Max(distance, 0) : Greatest;
        return saturated ? -distance : distance;
    }

    private readonly record struct Term(double Weight, double Purine, double Pyrimidine, double Transversion);
}
