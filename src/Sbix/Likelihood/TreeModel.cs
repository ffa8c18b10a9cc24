using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Scoring;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;

namespace Sbix.Likelihood;

/// <summary>
/// The models of an alignment's parts, fitted on a tree whose topology and lengths others change in place.
/// The parts' rates average 1, so a length is the expected number of changes a site.
/// </summary>
internal sealed class TreeModel(
    PackedAlignment packed,
    Part[] parts,
    Topology topology,
    double[] lengths,
    RunContext context
)
{
    /// <summary>
    /// Models compete on this share of the data, within bounds that count taxa times patterns of DNA.
    /// </summary>
    private const double SelectionShare = 0.1;
    private const double FewestCells = 5e4;
    private const double MostSelectionCells = 3e5;

    private readonly ExactScorer scorer = new(packed.Alignment.Alphabet, context);

    public Alignment Alignment => packed.Alignment;

    public Topology Topology => topology;

    public double[] Lengths => lengths;

    public Part[] Parts => parts;

    /// <summary>The edges that only resolve a polytomy which is to be kept. They stay at no length.</summary>
    public required bool[] IsUnresolved { get; init; }

    public SiteModel[] Models { get; private set; } = [];

    /// <summary>
    /// Gives each part its named model, or the best one. <paramref name="shape"/> fixes a gamma shape that no model
    /// states.
    /// </summary>
    public void Choose(bool unequalCharacters, double? shape)
    {
        Models = Array.ConvertAll(parts, part =>
        {
            context.Report("choosing the model", (double)Array.IndexOf(parts, part) / parts.Length);
            ModelFitter fitter = Fitter(
                part,
                Math.Clamp(SelectionShare * ModelFitter.CellsOf(part, Alignment), FewestCells, MostSelectionCells)
            );
            return part.Named is { } spec
                ? fitter
                    .Improve(
                        SiteModel.Start(spec with { GivenShape = spec.GivenShape ?? shape }, part.Counted),
                        mostSweeps: 3,
                        tolerance: 0.5
                    )
                    .Model
                : new ModelSelection(part, fitter).Choose(Alignment.Alphabet.Type, unequalCharacters, shape);
        });
        MoveRateToLengths();
    }

    /// <summary>Fits the parameters again, on at most about <paramref name="cells"/> taxa times patterns.</summary>
    public void Refit(double cells, int mostSweeps, double tolerance)
    {
        context.Report("fitting the model", 0);
        Models =
        [
            .. parts.Zip(Models, (part, model) =>
                Fitter(part, Math.Max(FewestCells, cells / parts.Length)).Improve(model, mostSweeps, tolerance).Model
            ),
        ];
        MoveRateToLengths();
    }

    public double LogLikelihood()
    {
        ScoredTree[] tree = [ScoredTree.Of(topology, lengths, Alignment)];
        return parts
            .Zip(Models, (part, model) =>
                scorer.Total(scorer.Score(tree, part.Patterns, model, "log-likelihood"), part.Patterns, tree, model)
            )
            .Sum();
    }

    /// <summary>The sites as a search should see them on the tree as it stands.</summary>
    public SiteLayout Layout()
    {
        ScoredTree[] tree = [ScoredTree.Of(topology, lengths, Alignment)];
        return new SiteLayout([.. parts.Zip(Models, (part, model) => Rated(part, model, tree))], Alignment.Alphabet);
    }

    /// <summary>A search passes over the columns that very few taxa have.</summary>
    private bool IsSparse(Pattern pattern) => pattern.Column >= 0 && packed.Summary.IsSparse(pattern.Column);

    private ModelFitter Fitter(Part part, double cells) =>
        new(part with { Patterns = Searched(part) }, Alignment, topology, lengths, scorer, cells);

    private Pattern[] Searched(Part part) =>
        Array.FindAll(part.Patterns, pattern => !IsSparse(pattern)) is { Length: > 0 } kept ? kept : part.Patterns;

    /// <summary>
    /// Under Lewis's correction, the constant sites that were not recorded are added in their expected numbers, as in
    /// an EM algorithm.
    /// </summary>
    private RatedPatterns Rated(Part part, SiteModel model, ScoredTree[] tree)
    {
        Pattern[] patterns = Searched(part);
        if (model.Spec.CorrectsAscertainment)
        {
            double[] chances = scorer.ChancesOfConstants(tree, model);
            double allSites = part.Sites / Math.Max(ModelFitter.LeastVariable, 1 - chances.Sum());
            patterns = [.. patterns, .. chances.Select((chance, state) => Pattern.Constant(state, chance * allSites))];
        }
        if (model is { Spec.Categories: 1, Invariant: 0 })
            return new RatedPatterns(
                model,
                model.ChangingClasses(),
                Array.ConvertAll(patterns, pattern => (pattern, (double[])[1]))
            );
        SiteScores scores = scorer.Score(tree, patterns, model, "site rates");
        return new RatedPatterns(
            model,
            scores.Classes,
            [.. patterns.Select((pattern, site) => (pattern, scores.Posterior(site)))]
        );
    }

    private void MoveRateToLengths()
    {
        double mean = parts.Zip(Models, (part, model) => part.Sites * model.Rate).Sum() / parts.Sum(part => part.Sites);
        Models = Array.ConvertAll(Models, model => model with { Rate = parts.Length == 1 ? 1 : model.Rate / mean });
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = Math.Min(lengths[edge] * mean, LikelihoodKernel.Longest);
    }
}
