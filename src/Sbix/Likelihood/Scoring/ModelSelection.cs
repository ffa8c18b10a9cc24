using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// Chooses the model of a partition by the Bayesian information criterion (BIC): first the process, under gamma rates,
/// and then the kind of rates. A <paramref name="shape"/> that is given stays fixed.
/// </summary>
internal sealed class ModelSelection(
    PartitionSites partition,
    ModelObjective objective,
    double? shape,
    RunContext context
)
{
    private const double Tolerance = 0.5;
    private const int Steps = 4;

    /// <summary>So many protein matrices get their own rate and shape.</summary>
    private const int Finalists = 2;

    private static readonly string[] SpecialCases = ["JC", "F81", "K80", "HKY", "TNe", "TN", "SYM"];

    /// <summary>The matrices that also give a distance.</summary>
    private static readonly string[] CommonMatrices = ["LG", "WAG", "JTT"];

    /// <summary>The named model, fitted.</summary>
    public SiteModel Named(ModelSpec spec, SiteModel? like) =>
        Improve(Start(spec with { GivenShape = spec.GivenShape ?? shape }, like)).Model;

    /// <summary>A model that is good enough for a first search, from few candidates.</summary>
    public SiteModel Rough(ModelSpec general)
    {
        ModelFit best = Improve(Start(WithGamma(general.Family) with { Frequencies = general.Frequencies }));
        if (general.Family.Matrix is not null)
            best = BestMatrix(CommonMatrices.Select(ModelFamily.Named), best.Model, finalists: 1);
        return WithBestRates(best, triesInvariant: false);
    }

    /// <summary>The choice among all candidates, from a <see cref="Rough"/> one.</summary>
    public SiteModel Full(SiteModel rough)
    {
        ModelFamily family = rough.Spec.Family;
        ModelSpec spec = WithGamma(family) with
        {
            Frequencies = rough.Spec.Frequencies,
            CorrectsAscertainment = partition.CorrectsAscertainment(family.Suits[0]),
        };
        ModelFit best = Improve(Start(spec, rough));
        if (family.Matrix is not null)
            best = BestMatrix(
                ModelFamily.All.Where(other => ProteinMatrices.Usual.Contains(other.Matrix)),
                best.Model,
                Finalists
            );

        // A special case takes the means of the general rates, which is near its own best fit wherever it has a chance.
        if (family.Suits[0] == DataType.Dna)
            best = Ranked(
                    SpecialCases.Select(name => spec.WithProcessOf(new ModelSpec(ModelFamily.Named(name)))),
                    other => objective.Score(Start(other, best.Model))
                )
                .Append(best)
                .MaxBy(Criterion)!;
        return WithBestRates(best, triesInvariant: partition.HasConstantSites);
    }

    /// <summary>What BIC takes off a log-likelihood.</summary>
    public static double Penalty(SiteModel model, double sites) => 0.5 * model.FreeParameters * Math.Log(sites + 1);

    private double Criterion(ModelFit fit) => fit.LogLikelihood - Penalty(fit.Model, objective.Sites);

    private ModelSpec WithGamma(ModelFamily family) =>
        new(family) { Categories = ModelSpec.UsualCategories, GivenShape = shape };

    private SiteModel Start(ModelSpec spec, SiteModel? like = null) => SiteModel.Start(spec, partition.Counted, like);

    private ModelFit Improve(SiteModel start, bool fitsProcess = true) =>
        ModelFitter.Improve(objective, start, Steps, Tolerance, fitsProcess);

    /// <summary>The fits of some candidates, which are made side by side, best first.</summary>
    private ModelFit[] Ranked<T>(IEnumerable<T> candidates, Func<T, ModelFit> fit)
    {
        T[] all = [.. candidates];
        var fits = new ModelFit[all.Length];
        context.For(all.Length, (index, _) => fits[index] = fit(all[index]));
        return [.. fits.OrderByDescending(Criterion)];
    }

    private ModelFit BestMatrix(IEnumerable<ModelFamily> families, SiteModel like, int finalists)
    {
        IEnumerable<ModelSpec> specs = families
            .Select(WithGamma)
            .SelectMany(spec => (ModelSpec[])[spec, spec with { Frequencies = FrequencySource.Counted }]);
        return Ranked(Ranked(specs, spec => objective.Score(Start(spec, like))).Take(finalists), fit =>
            finalists > 1 ? Improve(fit.Model) : fit
        )[0];
    }

    private SiteModel WithBestRates(ModelFit gamma, bool triesInvariant)
    {
        ModelSpec spec = gamma.Model.Spec;
        List<ModelSpec> others = shape is null ? [spec with { Categories = 1 }] : [];
        if (shape is null && triesInvariant)
            others.AddRange(spec with { Categories = 1, HasInvariant = true }, spec with { HasInvariant = true });
        ModelFit Try(ModelSpec other) =>
            Improve(
                gamma.Model with
                {
                    Spec = other,
                    Invariant = other.HasInvariant ? partition.ConstantSites / partition.Sites / 2 : 0,
                },
                fitsProcess: false
            );
        return Ranked(others, Try).Append(gamma).MaxBy(Criterion)!.Model;
    }
}
