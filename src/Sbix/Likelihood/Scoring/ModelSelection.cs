using Sbix.Models;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// Chooses the model of a part by the Bayesian information criterion: first the process, under gamma rates, and then
/// the kind of rates.
/// </summary>
internal sealed class ModelSelection(Part part, ModelFitter fitter)
{
    private const double Tolerance = 0.5;

    /// <summary>So many protein matrices get their own rate and shape, and a try with counted frequencies.</summary>
    private const int Finalists = 2;

    private static readonly string[] SpecialCases = ["JC", "F81", "K80", "HKY", "TNe", "TN", "SYM"];

    /// <summary>
    /// <paramref name="unequalCharacters"/> says whether discrete characters have unequal frequencies;
    /// <paramref name="shape"/> is fixed if given.
    /// </summary>
    public SiteModel Choose(DataType type, bool unequalCharacters, double? shape)
    {
        ModelSpec With(ModelFamily family) =>
            new(family) { Categories = ModelSpec.UsualCategories, GivenShape = shape };
        Fit best = type switch
        {
            DataType.Dna => ForDna(With),
            DataType.Protein => ForProtein(With),
            _ => ForCharacters(
                With(
                    ModelFamily.Find(
                        type == DataType.Binary
                            ? unequalCharacters
                                ? "GTR2"
                                : "JC2"
                            : "MK"
                    )!
                ),
                unequalCharacters
            ),
        };
        return shape is null ? WithBestRates(best) : best.Model;
    }

    private double Criterion(Fit fit) =>
        fit.LogLikelihood - (0.5 * fit.Model.FreeParameters * Math.Log(fitter.Sites + 1));

    private SiteModel Start(ModelSpec spec, SiteModel? like = null) => SiteModel.Start(spec, part.Counted, like);

    /// <summary>
    /// A special case takes the means of the general rates, which is near its own best fit wherever it has a chance.
    /// </summary>
    private Fit ForDna(Func<ModelFamily, ModelSpec> with)
    {
        Fit general = fitter.Improve(Start(with(ModelFamily.Find("GTR")!)), 3, Tolerance);
        return SpecialCases
            .Select(name => fitter.Score(Start(with(ModelFamily.Find(name)!), general.Model)))
            .Append(general)
            .MaxBy(Criterion);
    }

    private Fit ForProtein(Func<ModelFamily, ModelSpec> with)
    {
        ModelFamily[] families = [.. ModelFamily.All.Where(family => family.Matrix is not null)];
        SiteModel first = fitter.Improve(Start(with(families[0])), 2, Tolerance).Model;
        Fit Try(ModelFamily family, FrequencySource frequencies) =>
            fitter.Score(Start(with(family) with { Frequencies = frequencies }, first));
        return families
            .SelectMany(family => (Fit[])[Try(family, FrequencySource.Family), Try(family, FrequencySource.Counted)])
            .OrderByDescending(Criterion)
            .Take(Finalists)
            .Select(fit => fitter.Improve(fit.Model, 1, Tolerance))
            .MaxBy(Criterion);
    }

    private Fit ForCharacters(ModelSpec spec, bool unequal)
    {
        spec = spec with
        {
            Frequencies = unequal ? FrequencySource.Fitted : FrequencySource.Family,
            CorrectsAscertainment = !part.HasConstantSites,
        };
        return fitter.Improve(Start(spec), 3, Tolerance);
    }

    private SiteModel WithBestRates(Fit gamma)
    {
        ModelSpec spec = gamma.Model.Spec;
        List<ModelSpec> others = [spec with { Categories = 1 }];
        if (part.HasConstantSites)
            others.AddRange(spec with { Categories = 1, HasInvariant = true }, spec with { HasInvariant = true });
        Fit Try(ModelSpec other)
        {
            SiteModel start = gamma.Model with
            {
                Spec = other,
                Invariant = other.HasInvariant ? ConstantShare() / 2 : 0,
            };
            return fitter.Improve(start, 3, Tolerance, fitsProcess: false);
        }
        return others.Select(Try).Append(gamma).MaxBy(Criterion).Model;
    }

    private double ConstantShare() =>
        part.Patterns.Where(pattern => pattern.CommonStates != 0).Sum(pattern => pattern.Weight) / part.Sites;
}
