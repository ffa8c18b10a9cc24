using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>A model, and its log-likelihood on a sample.</summary>
internal readonly record struct Fit(SiteModel Model, double LogLikelihood);

/// <summary>Fits the model of one part, on as much of the tree and of the patterns as a budget allows.</summary>
internal sealed class ModelFitter
{
    /// <summary>
    /// Under Lewis's correction, data without conflict fit best on a tree of no length. At least this share of all
    /// sites must vary.
    /// </summary>
    public const double LeastVariable = 0.01;

    private const int FewestTaxa = 48;

    /// <summary>
    /// Sites are thinned to this many before taxa are, since in real data a part of the tree shows other rates than the
    /// whole.
    /// </summary>
    private const int UsualPatterns = 400;

    private readonly ExactScorer scorer;
    private readonly ScoredTree[] trees;
    private readonly Pattern[] patterns;

    /// <summary><paramref name="cells"/> is the budget, as taxa times patterns of DNA.</summary>
    public ModelFitter(
        Part part,
        Alignment alignment,
        Topology topology,
        double[] lengths,
        ExactScorer scorer,
        double cells
    )
    {
        this.scorer = scorer;
        cells /= CostOfCell(alignment);
        int taxa = (int)
            Math.Min(topology.TaxonCount, Math.Max(FewestTaxa, cells / Math.Min(part.Patterns.Length, UsualPatterns)));

        // Which sites are constant can only be told on the whole tree.
        bool needsAll = part.Named?.CorrectsAscertainment
            ?? !part.HasConstantSites && alignment.Alphabet.Type is DataType.Binary or DataType.Multistate;
        trees =
            needsAll || 1.5 * taxa >= topology.TaxonCount
                ? [ScoredTree.Of(topology, lengths, alignment)]
                : Regions(alignment, topology, lengths, taxa);
        patterns = Sample(part.Patterns, cells / taxa);
    }

    /// <summary>The sites in the sample.</summary>
    public double Sites => patterns.Sum(pattern => pattern.Weight);

    /// <summary>The budget that all of a part would take.</summary>
    public static double CellsOf(Part part, Alignment alignment) =>
        CostOfCell(alignment) * alignment.TaxonCount * part.Patterns.Length;

    public Fit Score(SiteModel model) => new(model, LogLikelihood(model));

    public Fit Improve(SiteModel model, int mostSweeps, double tolerance, bool fitsProcess = true)
    {
        var parameters = new ModelParameters(model, fitsProcess);
        var search = new CoordinateSearch(
            point => LogLikelihood(parameters.At(point)),
            parameters.Start,
            parameters.Bounds
        );
        search.Run(mostSweeps, tolerance);
        return new Fit(parameters.At(search.Point), search.Value);
    }

    private static double CostOfCell(Alignment alignment) => Math.Max(1, alignment.Alphabet.StateCount / 4.0);

    /// <summary>
    /// Regions spread over the tree. Their short edges tell of the process as those of the whole tree do, which a
    /// sample of taxa would not.
    /// </summary>
    private static ScoredTree[] Regions(Alignment alignment, Topology topology, double[] lengths, int taxa)
    {
        Region[] all = Region.Divide(topology, lengths, Math.Clamp(taxa / 4, FewestTaxa / 2, 256));
        int count = Math.Clamp((int)Math.Round((double)all.Length * taxa / topology.TaxonCount), 1, all.Length);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => ScoredTree.Of(all[(int)((long)i * all.Length / count)], alignment)),
        ];
    }

    /// <summary>
    /// A random share of the columns. A pattern that many have is kept, with that share of its weight.
    /// </summary>
    private static Pattern[] Sample(Pattern[] all, double most)
    {
        double share = Math.Max(most, 200) / all.Length;
        var random = new SeededRandom(0);
        return share >= 1
            ? all
            :
            [
                .. all.Where(pattern => random.NextDouble() < share * pattern.Weight)
                    .Select(pattern => pattern with { Weight = Math.Max(1, share * pattern.Weight) }),
            ];
    }

    private double LogLikelihood(SiteModel model) =>
        model.Spec.CorrectsAscertainment && scorer.ChancesOfConstants(trees, model).Sum() > 1 - LeastVariable
            ? double.NegativeInfinity
            : scorer.LogLikelihood(trees, patterns, model);
}
