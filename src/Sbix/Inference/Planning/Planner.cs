using Sbix.Distances;
using Sbix.Inference.Stages;
using Sbix.Likelihood.Profiles;
using Sbix.Runtime;
using Sbix.Search.Placement;

namespace Sbix.Inference.Planning;

/// <summary>
/// Decides what runs. A plan depends on the options and on facts about the data, never on the machine.
/// </summary>
internal sealed class Planner(InferenceOptions options, DataFacts facts)
{
    /// <summary>
    /// Up to here, what takes O(N^2) time and memory is cheap: a matrix, BIONJ, and lengths from all distances.
    /// </summary>
    public const int MostTaxaForMatrix = 2000;

    /// <summary>Up to here, so are the many O(N^2) rounds of minimum evolution.</summary>
    private const int MostTaxaForBme = 500;

    /// <summary>From here on, clear edges are settled by few representatives.</summary>
    private const int FewestTaxaToScreen = 500;

    /// <summary>Before a refinement, further sweeps would only move the edges that it decides anew.</summary>
    private const int SweepsBeforeRefinement = 2;

    /// <summary>
    /// A pass over a large tree's profiles is worth its time only if more than this share of the taxa is new.
    /// </summary>
    private const double ShareWorthProfiles = 0.02;

    /// <summary>
    /// Below this share of differing sites between nearest neighbours, a site almost never changes twice between them.
    /// </summary>
    private const double NearlyIdentical = 5e-4;

    /// <summary>
    /// Above this mean share between any two, deep branches are long enough to mislead a count of changes.
    /// </summary>
    private const double Shallow = 0.02;

    /// <summary>
    /// Up to here the likelihood's moves get many rounds, and the model is fitted again. Beyond, a few rounds find
    /// nearly all.
    /// </summary>
    private const int MostTaxaForManyRounds = 250_000;
    private const int ManyRounds = 6;
    private const int FewRounds = 3;

    /// <summary>How often a thorough search tries to leave a local optimum.</summary>
    private const double TriesPerTaxon = 2;
    private const double FewestTries = 100;

    /// <summary>
    /// The taxa times patterns on which a model's parameters are fitted: during a search, and when a given tree is
    /// scored.
    /// </summary>
    private const double UsualCells = 1.5e6;
    private const double CarefulCells = 1e7;

    /// <summary>The second round finds what the first has made room for; a third gains under 1%.</summary>
    private const int ParsimonyRounds = 2;

    private bool IsSmall => facts.Taxa <= MostTaxaForMatrix;

    private bool IsShallow => facts.Sequences is { ToAll: < Shallow };

    private bool IsOutbreak => facts.Sequences is { ToNeighbours: < NearlyIdentical, ToAll: < Shallow };

    private Placement Placement =>
        facts.Sequences is null ? Placement.BesideNearest
        : IsShallow ? Placement.ByChangesOnEdges
        : Placement.ByParsimony;

    private Effort ChosenEffort => options.Effort ?? (WhyUnrefined() is null ? Effort.Normal : Effort.Quick);

    private bool KeepsStart => options is { KeepTopology: true, StartTree: not null };

    private bool HasRefinableData => facts is { Taxa: >= 4, Sequences: not null };

    /// <summary>Our extensions may shape the data unless the published method or a rival is asked for.</summary>
    public static bool SetsAsideIdentical(InferenceOptions options) =>
        options
            is {
                Swaps: true,
                CostsExactly: false,
                Search: SearchStrategy.Greedy,
                StartTree: null,
                Start: StartMethod.Auto or StartMethod.Insert
            };

    public Plan ForDistances() => new([Distances(stores: IsSmall, mayRefine: false)], []);

    /// <summary>What the replicates of a tree share with it, which is its model.</summary>
    public Plan ForModel() => new([Distances(stores: false, mayRefine: WhyUnrefined() is null)], []);

    /// <summary>
    /// Replicates stop after the profiles, unless a greater effort is asked for by name; and none is thorough.
    /// </summary>
    public Plan ForReplicate()
    {
        IEnumerable<Stage> likelihood =
            options.ReplicateEffort == Effort.Normal ? Likelihood(Effort.Normal, scores: false) : [];
        return new Plan(
            [.. SearchStages(mayUseUpDistances: true), .. likelihood, new TreeStage(options.KeepNegativeLengths)],
            []
        );
    }

    public Plan ForTree()
    {
        List<Stage> assessments = [.. Assessments()];
        bool isOurs = facts.Sequences is not null || options.ConsumesMatrix;
        bool areReadLater = assessments.Exists(stage => stage is MarginsStage or FrustrationStage);
        IEnumerable<Stage> stages = KeepsStart
            ? KeptStages()
            : [.. SearchStages(isOurs && !areReadLater), .. Likelihood(ChosenEffort, scores: true)];
        return new Plan([.. stages, new TreeStage(options.KeepNegativeLengths), .. assessments], [.. Omissions()]);
    }

    /// <summary>For a tree that lacks <paramref name="added"/> of the taxa.</summary>
    public Plan ForAddition(int added)
    {
        bool areMany = added > ShareWorthProfiles * facts.Taxa;
        bool mayRefine = WhyUnrefined() is null,
            isWorthIt = IsSmall || areMany || options.Effort is not null;
        Stage? refinement = mayRefine ? Refinement() : null;
        if (refinement is ProfileStage && !isWorthIt)
            refinement = null;
        bool frees = !options.KeepTopology;
        var addition = new AdditionStage(
            Placement,
            RepairsRounds: Swaps(refinement),
            RepairsOldEdges: refinement is null && frees,
            FreesOldEdges: frees,
            FreesAllEdges: refinement is ProfileStage && frees && areMany
        );
        IEnumerable<Stage> likelihood = isWorthIt ? Likelihood(ChosenEffort, scores: false) : [];
        return new Plan(
            [
                Distances(IsSmall, mayRefine && isWorthIt),
                addition,
                refinement ?? Lengths(),
                .. likelihood,
                new TreeStage(false),
            ],
            []
        );
    }

    private IEnumerable<Stage> SearchStages(bool mayUseUpDistances)
    {
        StartStage start = Start(mayUseUpDistances);
        bool mayRefine = WhyUnrefined() is null;
        Stage? refinement = mayRefine ? Refinement() : null;
        bool swaps = options.Swaps && (start is not InsertionStage || Swaps(refinement));

        yield return Distances(
            IsSmall || options.CostsExactly || start is JoinStage or RoundJoinStage or MinimumEvolutionStage,
            mayRefine
        );
        if (facts.Taxa == 2)
        {
            yield return new PairStage();
            yield break;
        }
        yield return start is InsertionStage insertion ? insertion with { Repairs = swaps } : start;
        if (
            start is AncestorJoinStage
            || (refinement is ProfileStage && facts.Sequences!.HasFragments && start is not GivenStartStage)
        )
            yield return new ParsimonyStage(ParsimonyRounds);
        bool screens = facts.Taxa >= FewestTaxaToScreen;
        if (swaps)
            yield return new SwapStage(
                options.Search == SearchStrategy.Anneal,
                screens,
                refinement is null ? int.MaxValue : SweepsBeforeRefinement
            );

        // NJ and BIONJ keep their own lengths.
        if (refinement is not null || options.Method is not (Method.Nj or Method.Bionj))
            yield return refinement ?? Lengths();
    }

    private IEnumerable<Stage> KeptStages()
    {
        yield return Distances(IsSmall, mayRefine: true);
        yield return facts.Taxa == 2 ? new PairStage() : new GivenStartStage(options.StartTree!);
        if (facts.Taxa > 2)
            yield return Lengths();
        if (facts is { Taxa: > 2, Sequences: not null } && options.Effort != Effort.Quick)
            yield return new LikelihoodStage(
                Rounds: 0,
                TriesPerTaxon: 0,
                CarefulCells,
                Polishes: IsSmall ? 20 : 2,
                Scores: true
            );
    }

    private IEnumerable<Stage> Likelihood(Effort effort, bool scores)
    {
        if (effort == Effort.Quick || facts is not { Taxa: > 2, Sequences.VariableSites: > 0 })
            yield break;
        bool isThorough = effort == Effort.Thorough;

        // Among thousands of nearly identical genomes a site changes once at most, so the fewest changes are the
        // likeliest.
        bool keepsTopology = options.KeepTopology || (IsOutbreak && !IsSmall && !isThorough);
        bool isLeisurely = facts.Taxa <= MostTaxaForManyRounds || isThorough;
        int rounds =
            keepsTopology ? 0
            : isLeisurely ? ManyRounds
            : FewRounds;
        double tries = isThorough && rounds > 0 ? Math.Max(TriesPerTaxon, FewestTries / facts.Taxa) : 0;
        yield return new LikelihoodStage(
            rounds,
            tries,
            isThorough ? 4 * UsualCells : UsualCells,
            Polishes: isLeisurely ? 1 : 0,
            scores
        );
    }

    private DistancesStage Distances(bool stores, bool mayRefine) =>
        new(
            new ModelRequest(
                options.Model,
                options.Gamma,
                NeedsProcess: mayRefine,
                MustCountBits: mayRefine && !IsSmall
            ),
            stores
        );

    private StartStage Start(bool mayUseUpDistances) =>
        options switch
        {
            { Method: Method.Nj or Method.Bionj } => new JoinStage(
                options.Method == Method.Bionj,
                InPlace: mayUseUpDistances && WhyUnrefined() is not null
            ),
            { Method: Method.Bme } => new MinimumEvolutionStage(),
            { StartTree: { } tree } => new GivenStartStage(tree),
            { Start: StartMethod.Nj or StartMethod.Bionj } => new JoinStage(
                options.Start == StartMethod.Bionj,
                InPlace: false
            ),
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
    private string? WhyUnrefined() =>
        options switch
        {
            { Effort: not null } or { LikelihoodModel: not null, LocalSupport: false } => null,
            { Method: not Method.Sbix } => "another method is named",
            { Exact: true } => "exact costs are asked for",
            { Search: SearchStrategy.Anneal } => "annealing is asked for",
            { StartTree: not null } or { Start: not StartMethod.Auto } => "a start is named",
            { Model: not DistanceModel.Auto } => "a model is named",
            _ => null,
        };

    private Stage? Refinement() =>
        !HasRefinableData ? null
        : IsOutbreak ? new AncestorStage()
        : facts.Sequences!.VariableSites > 0 ? new ProfileStage()
        : null;

    private LengthsStage Lengths() =>
        new(
            FromAllDistances: IsSmall || options.CostsExactly || !options.Swaps,
            SparesNoise: options is { Swaps: true, KeepNegativeLengths: false }
        );

    private IEnumerable<Stage> Assessments()
    {
        bool needsMarks = options is { Report: true, Bootstrap: 0, Margins: false };
        if (facts.Sequences is not null && (options.LocalSupport || needsMarks))
            yield return new LocalSupportStage(IsPrinted: options.LocalSupport);
        else if (options.Margins || needsMarks)
            yield return new MarginsStage(IsPrinted: options.Margins);
        if (options.Bootstrap > 0)
            yield return new BootstrapStage(
                Effort: HasRefinableData && WhyUnrefined() is null ? options.ReplicateEffort : null
            );
        if (options.Root is { } root)
            yield return new RootStage(root);
        if (options.TaxonFrustration || options.Report)
            yield return new FrustrationStage();
    }

    private IEnumerable<Omission> Omissions()
    {
        if (KeepsStart || Refinement() is not { } refinement || ChosenEffort != Effort.Quick)
            yield break;
        string? reason = WhyUnrefined();
        if (reason is not null)
            yield return new Omission(
                refinement is AncestorStage ? "the regrafts on ancestors" : "the profile stage",
                reason,
                Remedy.StateEffort
            );
        yield return new Omission("the likelihood stage", reason ?? "a quick effort is asked for", Remedy.StateEffort);
    }
}
