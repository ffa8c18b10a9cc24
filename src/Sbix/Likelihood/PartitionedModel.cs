using Sbix.Likelihood.Scoring;
using Sbix.Likelihood.Vectors;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;

namespace Sbix.Likelihood;

/// <summary>
/// The models of an alignment's partitions, fitted on a tree whose topology and lengths others change in place. The
/// partitions' rates average 1, so a length is the expected number of changes a site.
/// </summary>
internal sealed class PartitionedModel(
    PackedAlignment packed,
    PartitionSites[] partitions,
    Topology topology,
    double[] lengths,
    RunContext context
)
{
    public const double UsualPosterior = 2e-3;

    /// <summary>
    /// Models compete on this share of the data, within bounds that count taxa times patterns of DNA.
    /// </summary>
    private const double SelectionShare = 0.1;
    private const double FewestCells = 5e4;
    private const double MostSelectionCells = 3e5;

    /// <summary>The first, rough choice takes this share of that.</summary>
    private const double RoughShare = 0.5;

    private RatedPatterns[] rated = [];
    private SiteLayout? layout;

    public Alignment Alignment => packed.Alignment;

    public Topology Topology => topology;

    public double[] Lengths => lengths;

    public PartitionSites[] Partitions => partitions;

    /// <summary>The edges that only resolve a polytomy which is to be kept. They stay at no length.</summary>
    public bool[] IsUnresolved { get; init; } = new bool[topology.Capacity];

    /// <summary>One for each partition. Setting them moves their common rate into the lengths.</summary>
    public SiteModel[] Models
    {
        get;
        set
        {
            double mean =
                partitions.Zip(value, (partition, model) => partition.Sites * model.Rate).Sum()
                / partitions.Sum(partition => partition.Sites);
            field = Array.ConvertAll(value, model =>
                model with
                {
                    Rate = partitions.Length == 1 ? 1 : model.Rate / mean,
                    Free = [.. model.Free.OrderBy(rates => rates.Rate)],
                }
            );
            for (int edge = 0; edge < lengths.Length; edge++)
                lengths[edge] = Math.Min(lengths[edge] * mean, SiteLayout.Longest);
            layout = null;
        }
    } = [];

    /// <summary>For each partition, the table of the full choice of its model; empty if it had none.</summary>
    public ModelCandidate[][] Candidates { get; private set; } = [.. partitions.Select(ModelCandidate[] (_) => [])];

    /// <summary>A search leaves out a rate class for a site that has it with a smaller chance than this.</summary>
    public double LeastPosterior
    {
        get;
        set
        {
            field = value;
            layout = null;
        }
    } = UsualPosterior;

    /// <summary>
    /// The sites as a search sees them, on the tree as it stood when this was first asked for under the present models.
    /// </summary>
    public SiteLayout Layout => layout ??= new SiteLayout(rated = ForEach(Rated), Alignment.Alphabet);

    /// <summary>A random share of the sites of the <see cref="Layout"/>, which must have been asked for.</summary>
    public SiteLayout Thinned(double share, SeededRandom random)
    {
        RatedPatterns Thin(RatedPatterns all)
        {
            (int Place, Pattern Pattern)[] kept = FittingSample.Thinned(all.Patterns, share, random);
            return all with
            {
                Patterns = [.. kept.Select(site => site.Pattern)],
                Likely = [.. kept.Select(site => all.Likely[site.Place])],
            };
        }
        return new SiteLayout(Array.ConvertAll(rated, Thin), Alignment.Alphabet);
    }

    /// <summary>
    /// Gives each partition its named model, or one of the <paramref name="general"/> kind. A <paramref name="shape"/>
    /// is fixed for the gamma rates of a model that states none.
    /// </summary>
    public void ChooseRoughly(ModelSpec general, double? shape) =>
        Choose(RoughShare, shape, (selection, index) =>
            partitions[index].Named is { } named ? selection.Named(named, null) : selection.Rough(general)
        );

    /// <summary>
    /// Goes on from <see cref="ChooseRoughly"/> to the quick choice among the usual candidates; or to the full one,
    /// where that is asked for and <paramref name="maySearch"/>.
    /// </summary>
    public void ChooseFully(double? shape, bool maySearch = true)
    {
        bool Searches(int index) => maySearch && partitions[index].Search is not null;
        Choose(1, shape, (selection, index) => partitions[index].Named is { } named
                ? selection.Named(named, Models[index])
            : Searches(index) ? Models[index]
            : selection.Full(Models[index]));
        if (!Enumerable.Range(0, partitions.Length).Any(Searches))
            return;
        var found = ForEach(index =>
            Searches(index)
                ? new ModelFinder(this, index, shape, context).Run()
                : (Model: Models[index], Lengths: lengths, Table: [])
        );
        found[0].Lengths.CopyTo(lengths, 0);
        Models = Array.ConvertAll(found, choice => choice.Model);
        Candidates = Array.ConvertAll(found, choice => choice.Table);
    }

    /// <summary>The same data and topology with other lengths, and one other model.</summary>
    public PartitionedModel CopyWith(double[] ownLengths, SiteModel model) =>
        new(packed, partitions, topology.Clone(), ownLengths, context with { Progress = null })
        {
            IsUnresolved = IsUnresolved,
            Models = [model],
        };

    /// <summary>The likelihood of all of a partition with some lengths, to fit its model on.</summary>
    public ModelObjective Objective(int index, double[] ownLengths) =>
        new(
            [ScoredTree.Of(topology, ownLengths, Alignment)],
            partitions[index].Patterns,
            Alignment.Alphabet,
            partitions[index].CorrectsAscertainment(Alignment.Alphabet.Type),
            context
        );

    /// <summary>Tries other starts for the rates across sites, where those may have several optima.</summary>
    public void Restart(double cells, double tolerance)
    {
        static bool HasSeveralOptima(SiteModel model) =>
            model.Spec is { HasFreeRates: true } or { HasGamma: true, HasInvariant: true };
        if (!Array.Exists(Models, HasSeveralOptima))
            return;
        cells = Math.Max(FewestCells, cells / partitions.Length);
        Models = ForEach(index =>
            HasSeveralOptima(Models[index])
                ? new RateStarts(Sample(index, cells), partitions[index], tolerance).Best(Models[index]).Model
                : Models[index]
        );
    }

    /// <summary>Fits the parameters again, on at most about <paramref name="cells"/> taxa times patterns.</summary>
    public void Refit(double cells, int mostSteps, double tolerance)
    {
        context.Report("fitting the model", 0);
        cells = Math.Max(FewestCells, cells / partitions.Length);
        Models = ForEach(index => ModelFitter.Improve(Sample(index, cells), Models[index], mostSteps, tolerance).Model);
    }

    /// <summary>With nothing approximated.</summary>
    public double LogLikelihood() =>
        ForEach(index =>
                Whole(partitions[index].Patterns, isExact: true).Score(Models[index], "log-likelihood").LogLikelihood
            )
            .Sum();

    private void Choose(double share, double? shape, Func<ModelSelection, int, SiteModel> choose)
    {
        context.Report("choosing the model", 0);
        Models = ForEach(index =>
        {
            double cells =
                share
                * Math.Clamp(
                    SelectionShare * FittingSample.CellsOf(partitions[index], Alignment),
                    FewestCells,
                    MostSelectionCells
                );
            return choose(new ModelSelection(partitions[index], Sample(index, cells), shape, context), index);
        });
    }

    private T[] ForEach<T>(Func<int, T> ofPartition)
    {
        var results = new T[partitions.Length];
        context.For(results.Length, (index, _) => results[index] = ofPartition(index));
        return results;
    }

    private ModelObjective Whole(Pattern[] patterns, bool isExact) =>
        new([ScoredTree.Of(topology, lengths, Alignment)], patterns, Alignment.Alphabet, isExact, context);

    private ModelObjective Sample(int index, double cells) =>
        FittingSample.Of(
            partitions[index] with
            {
                Patterns = Searched(index, fewestTaxa: 1),
            },
            Alignment,
            topology,
            lengths,
            cells,
            context
        );

    /// <summary>
    /// A search passes over the columns that very few taxa have, or fewer than <paramref name="fewestTaxa"/>.
    /// </summary>
    private Pattern[] Searched(int index, int fewestTaxa)
    {
        Pattern[] all = partitions[index].Patterns;
        double sparse = Math.Max(fewestTaxa - 1, ColumnSummary.LeastOccupancy * Alignment.TaxonCount);
        Pattern[] kept = Array.FindAll(all, pattern => pattern.Taxa > sparse);
        return kept.Length > 0 ? kept : all;
    }

    /// <summary>
    /// Under Lewis's correction, the constant sites that were not recorded are added in their expected numbers, as in
    /// an EM algorithm.
    /// </summary>
    private RatedPatterns Rated(int index)
    {
        SiteModel model = Models[index];

        // A column of one taxon, as most insertions are, is equally likely on every tree.
        Pattern[] patterns = Searched(index, fewestTaxa: 2);
        RateClass[] classes = model.Classes();
        if (classes.Length == 1 && !model.Spec.CorrectsAscertainment)
            return new RatedPatterns(
                model.Process,
                classes,
                patterns,
                Array.ConvertAll(patterns, _ => new ClassRange(0, 1))
            );

        ModelObjective objective = Whole(patterns, isExact: model.Spec.CorrectsAscertainment);
        SiteScores scores = objective.Score(model, "site rates").Scores;
        if (model.Spec.CorrectsAscertainment)
        {
            double allSites = objective.Sites / Math.Max(ModelObjective.LeastVariable, objective.VariableShare(scores));
            patterns =
            [
                .. patterns,
                .. objective
                    .ChancesOfConstants(scores)
                    .Select((chance, state) => Pattern.Constant(state, chance * allSites)),
            ];
        }
        return new RatedPatterns(
            model.Process,
            classes,
            patterns,
            [.. patterns.Select((_, site) => Likely(scores.Posteriors, site))]
        );
    }

    private ClassRange Likely(double[][] posteriors, int site)
    {
        double least = Math.Min(LeastPosterior, 0.99 / posteriors.Length);
        int first = Array.FindIndex(posteriors, chances => chances[site] >= least);
        return new ClassRange(first, Array.FindLastIndex(posteriors, chances => chances[site] >= least) + 1 - first);
    }
}
