using Sbix.Distances;
using Sbix.Inference.Stages;
using Sbix.Likelihood.Profiles;
using Sbix.Runtime;
using Sbix.Search.Placement;

namespace Sbix.Inference.Planning;

/// <summary>Decides what runs. A plan depends on the options and on facts about the data, never on the machine.</summary>
internal sealed class Planner(InferenceOptions options, DataFacts facts)
{
    /// <summary>Up to here, what takes O(N^2) time and memory is cheap: a matrix, BIONJ, and lengths from all distances.</summary>
    public const int MostTaxaForMatrix = 2000;

    /// <summary>Up to here, so are the many O(N^2) rounds of minimum evolution.</summary>
    private const int MostTaxaForBme = 500;

    /// <summary>From here on, clear edges are settled by few representatives.</summary>
    private const int FewestTaxaToScreen = 500;

    /// <summary>Before a refinement, further sweeps would only move the edges that it decides anew.</summary>
    private const int SweepsBeforeRefinement = 2;

    /// <summary>A pass over a large tree's profiles is worth its time only if more than this share of the taxa is new.</summary>
    private const double ShareWorthProfiles = 0.02;

    /// <summary>Below this share of differing sites between nearest neighbours, a site almost never changes twice between them.</summary>
    private const double NearlyIdentical = 5e-4;

    /// <summary>Above this mean share between any two, deep branches are long enough to mislead a count of changes.</summary>
    private const double Shallow = 0.02;

    /// <summary>Longer profiles would cost much memory, for sequences whose distances have little noise left.</summary>
    private const long MostProfileBytes = 4 << 20;

    /// <summary>The second round finds what the first has made room for; a third gains under 1%.</summary>
    private const int ParsimonyRounds = 2;

    private bool IsSmall => facts.Taxa <= MostTaxaForMatrix;

    private bool IsShallow => facts.Sequences is { ToAll: < Shallow };

    private bool IsOutbreak => facts.Sequences is { ToNeighbours: < NearlyIdentical, ToAll: < Shallow };

    private Placement Placement => facts.Sequences is null ? Placement.BesideNearest : IsShallow ? Placement.ByChangesOnEdges : Placement.ByParsimony;

    private bool HasRefinableData => facts is { Taxa: >= 4, Sequences: not null };

    /// <summary>Our extensions may shape the data unless the published method or a rival is asked for.</summary>
    public static bool SetsAsideIdentical(InferenceOptions options) =>
        options is { Swaps: true, CostsExactly: false, Search: SearchStrategy.Greedy, StartTree: null, Start: StartMethod.Auto or StartMethod.Insert };

    public Plan ForDistances() => new([Distances(stores: IsSmall, mayRefine: false)], []);

    /// <summary>What the replicates of a tree share with it, which is its model.</summary>
    public Plan ForModel() => new([Distances(stores: false, mayRefine: WhyUnrefined() is null)], []);

    public Plan ForReplicate() => new([.. TreeStages(mayUseUpDistances: true), new TreeStage(options.KeepNegativeLengths)], []);

    public Plan ForTree()
    {
        List<Stage> assessments = [.. Assessments()];
        bool isOurs = facts.Sequences is not null || options.ConsumesMatrix;
        bool areReadLater = assessments.Exists(stage => stage is MarginsStage or FrustrationStage);
        return new Plan([.. TreeStages(isOurs && !areReadLater), new TreeStage(options.KeepNegativeLengths), .. assessments], [.. Omissions()]);
    }

    /// <summary>For a tree that lacks <paramref name="added"/> of the taxa.</summary>
    public Plan ForAddition(int added)
    {
        bool mayRefine = WhyUnrefined() is null, affordsProfiles = IsSmall || added > ShareWorthProfiles * facts.Taxa;
        Stage? refinement = mayRefine ? Refinement() : null;
        if (refinement is ProfileStage && !affordsProfiles)
            refinement = null;
        var addition = new AdditionStage(
            Placement, RepairsRounds: Swaps(refinement), RepairsOldEdges: refinement is null && !options.KeepTopology, FreesOldEdges: !options.KeepTopology);
        return new Plan([Distances(IsSmall, mayRefine && affordsProfiles), addition, refinement ?? Lengths(), new TreeStage(KeepsNegativeLengths: false)], []);
    }

    private IEnumerable<Stage> TreeStages(bool mayUseUpDistances)
    {
        StartStage start = Start(mayUseUpDistances);
        bool mayRefine = WhyUnrefined() is null;
        Stage? refinement = mayRefine ? Refinement() : null;
        bool swaps = options.Swaps && Swaps(refinement);

        yield return Distances(IsSmall || options.CostsExactly || start is JoinStage or RoundJoinStage or MinimumEvolutionStage, mayRefine);
        if (facts.Taxa == 2)
        {
            yield return new PairStage();
            yield break;
        }
        yield return start is InsertionStage insertion ? insertion with { Repairs = swaps } : start;
        if (start is AncestorJoinStage)
            yield return new ParsimonyStage(ParsimonyRounds);
        bool screens = facts.Taxa >= FewestTaxaToScreen;
        if (swaps)
            yield return new SwapStage(options.Search == SearchStrategy.Anneal, screens, refinement is null ? int.MaxValue : SweepsBeforeRefinement);

        // NJ and BIONJ keep their own lengths.
        if (options.Method is not (Method.Nj or Method.Bionj))
            yield return refinement ?? Lengths();
    }

    private DistancesStage Distances(bool stores, bool mayRefine) =>
        new(new ModelRequest(options.Model, options.Gamma, NeedsProcess: mayRefine, MustCountBits: mayRefine && !IsSmall), stores);

    private StartStage Start(bool mayUseUpDistances) => options switch
    {
        { Method: Method.Nj or Method.Bionj } => new JoinStage(options.Method == Method.Bionj, InPlace: mayUseUpDistances),
        { Method: Method.Bme } => new MinimumEvolutionStage(),
        { StartTree: { } tree } => new GivenStartStage(tree),
        { Start: StartMethod.Nj or StartMethod.Bionj } => new JoinStage(options.Start == StartMethod.Bionj, InPlace: false),
        { Start: StartMethod.Bme } => new MinimumEvolutionStage(),
        { Start: StartMethod.Insert } => new InsertionStage(Placement, Repairs: true),
        { Start: StartMethod.Random } or { Search: SearchStrategy.Anneal } => new RandomStartStage(),
        _ when facts.Taxa <= MostTaxaForBme => new MinimumEvolutionStage(),
        _ when IsSmall => new JoinStage(Bionj: true, InPlace: false),
        _ when facts.Sequences is null => new RoundJoinStage(),
        _ when IsShallow => new InsertionStage(Placement, Repairs: true),
        _ => new AncestorJoinStage(),
    };

    /// <summary>
    /// Among thousands of nearly identical genomes, distances between leaves differ mostly by which sites are missing.
    /// Swaps on them would wander through the ties, so the ancestors alone decide.
    /// </summary>
    private bool Swaps(Stage? refinement) => IsSmall || refinement is not AncestorStage;

    /// <summary>Why the options allow no stage after the paper's swaps, or null if they do.</summary>
    private string? WhyUnrefined() => options switch
    {
        { Method: not Method.Sbix } => "another method is named",
        { Exact: true } => "exact costs are asked for",
        { Search: SearchStrategy.Anneal } => "annealing is asked for",
        { StartTree: not null } or { Start: not StartMethod.Auto } => "a start is named",
        { Model: not DistanceModel.Auto } => "a model is named",
        _ => null,
    };

    private Stage? Refinement() => facts.Sequences switch
    {
        _ when !HasRefinableData => null,
        _ when IsOutbreak => new AncestorStage(),
        { VariableSites: > 0 } sequences when ProfileRefinement.ProfileBytes(sequences.VariableSites, sequences.States) <= MostProfileBytes =>
            new ProfileStage(),
        _ => null,
    };

    private LengthsStage Lengths() => new(FromAllDistances: IsSmall || options.CostsExactly || !options.Swaps);

    private IEnumerable<Stage> Assessments()
    {
        if (options.Bootstrap > 0)
            yield return new BootstrapStage();
        else if (options.Margins || options.Report)
            yield return new MarginsStage(IsPrinted: options.Margins);
        if (options.Root is { } root)
            yield return new RootStage(root);
        if (options.TaxonFrustration || options.Report)
            yield return new FrustrationStage();
    }

    private IEnumerable<Omission> Omissions()
    {
        if (HasRefinableData && WhyUnrefined() is { } reason && Refinement() is { } refinement)
            yield return new Omission(refinement is AncestorStage ? "the regrafts on ancestors" : "the profile stage", reason, Remedy.DefaultStages);
    }
}
