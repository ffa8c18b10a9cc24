using Sbix.Distances;
using Sbix.Likelihood;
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

    /// <summary>Before a refinement, further sweeps would only move the edges that it decides anew.</summary>
    private const int SweepsBeforeRefinement = 2;

    /// <summary>
    /// A likelihood search of a large tree is worth its time only if more than this share of the taxa is new.
    /// </summary>
    private const double ShareWorthSearch = 0.02;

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
    private const double ThoroughTriesPerTaxon = 2;
    private const double FewestThoroughTries = 100;
    private const int ThoroughRounds = 3;

    /// <summary>On a tree this small, one round of tries looks at every part of it.</summary>
    private const int MostTaxaToStopEarly = 100;

    /// <summary>The default tries too, on a tree so small that it takes a moment.</summary>
    private const double UsualTries = 32;
    private const int MostTaxaForUsualTries = 500;

    /// <summary>
    /// From so many variable sites of DNA, or half as many of protein, tries are better made on samples of the sites.
    /// </summary>
    private const int FewestLongSites = 4000;

    /// <summary>
    /// A thorough search of so long an alignment still makes this share of its tries on all the sites.
    /// </summary>
    private const double LongTryShare = 0.25;

    /// <summary>
    /// The taxa times patterns on which a model's parameters are fitted: during a search, and when a given tree is
    /// scored.
    /// </summary>
    private const double UsualCells = 1.5e6;
    private const double CarefulCells = 1e7;

    private bool IsSmall => facts.Taxa <= MostTaxaForMatrix;

    private bool IsShallow => facts.Sequences is { ToAll: < Shallow };

    private bool IsOutbreak => facts.Sequences is { ToNeighbours: < NearlyIdentical, ToAll: < Shallow };

    private bool IsLong =>
        facts.Sequences is { } data && data.VariableSites * (data.States > 4 ? 2 : 1) >= FewestLongSites;

    private bool HasLikelihood => facts is { Taxa: > 2, Sequences.VariableSites: > 0 };

    /// <summary>Null for the distance method alone.</summary>
    private Effort? ChosenEffort => options.Effort ?? (WhyDistancesAlone is null ? Effort.Normal : null);

    /// <summary>
    /// An option of the distance method asks for that alone, unless an option of the likelihood is given too.
    /// </summary>
    private string? WhyDistancesAlone =>
        options switch
        {
            { Effort: not null } or { LikelihoodModel: not null } or { Partitions: not null } => null,
            { Method: not Method.Sbix } => "another method is named",
            { Exact: true } => "exact costs are asked for",
            { Search: SearchStrategy.Anneal } => "annealing is asked for",
            { StartTree: not null } or { Start: not StartMethod.Auto } => "a start is named",
            { Model: not DistanceModel.Auto } => "a model is named",
            _ => null,
        };

    private Refinement SuitedRefinement =>
        facts is not { Taxa: >= 4, Sequences: not null } ? Refinement.None
        : IsOutbreak ? Refinement.Ancestors
        : HasLikelihood ? Refinement.QuickClimb
        : Refinement.None;

    private LengthRule BalancedLengths =>
        facts.Taxa == 2 ? LengthRule.OfStart
        : IsSmall || options.CostsExactly || !options.Swaps ? LengthRule.FromAllDistances
        : LengthRule.FromRepresentatives;

    private LikelihoodPlan CarefulFit => new(Rounds: 0, CarefulCells, Polishes: IsSmall ? 20 : 2) { RestartAt = 2 };

    /// <summary>Our extensions may shape the data unless the published method or a rival is asked for.</summary>
    public static bool SetsAsideIdentical(InferenceOptions options) =>
        options
            is {
                Swaps: true,
                CostsExactly: false,
                Search: SearchStrategy.Greedy,
                StartTree: null,
                Constraint: null,
                Start: StartMethod.Auto or StartMethod.Insert
            };

    public DistancePlan ForDistances() => new(Stored: IsSmall, AreRefined: false);

    /// <summary>Replicates are quick, unless a greater effort is asked for by name; and none is thorough.</summary>
    public Plan ForReplicate() =>
        FromDistances() with
        {
            UsesUpDistances = ChosenEffort is null,
            Likelihood =
                options.Effort > Effort.Quick && Likelihood(Effort.Normal) is { } search
                    ? search with
                    {
                        Scores = false,
                    }
                    : null,
        };

    public Plan ForTree()
    {
        bool needsMarks = options is { Report: true, Replicates: 0, Margins: false };
        EdgeMarks marks =
            facts.Sequences is not null && (options.LocalSupport || needsMarks) ? EdgeMarks.LocalSupport
            : options.Margins || needsMarks ? EdgeMarks.Margins
            : EdgeMarks.None;
        bool areReadLater = marks == EdgeMarks.Margins || options.TaxonFrustration || options.Report;
        bool areOurs = facts.Sequences is not null || options.ConsumesMatrix;
        Plan plan = FromGivenTree()
            ?? FromDistances() with
            {
                Likelihood = Likelihood(ChosenEffort),
                Omissions = [.. Omissions()],
            };
        bool refinesReplicates =
            new Planner(options.OfReplicates, facts).ChosenEffort is not null
            && facts is { Taxa: >= 4, Sequences: not null };
        return plan with
        {
            UsesUpDistances = areOurs && !areReadLater && ChosenEffort is null,
            Marks = marks,
            ReplicateEffort =
                !refinesReplicates ? null
                : options.Effort > Effort.Quick ? Effort.Normal
                : Effort.Quick,
        };
    }

    /// <summary>For a tree that lacks <paramref name="added"/> of the taxa.</summary>
    public Plan ForAddition(int added)
    {
        bool areMany = added > ShareWorthSearch * facts.Taxa;
        bool isAskedFor = options is { Effort: not null } or { LikelihoodModel: not null } or { Partitions: not null };
        Effort? effort = IsSmall || areMany || isAskedFor ? ChosenEffort : null;
        Refinement refinement = (IsOutbreak ? ChosenEffort : effort) is null ? Refinement.None : SuitedRefinement;
        return Basis(new DistancePlan(IsSmall, AreRefined: effort is not null), StartKind.Given, refinement) with
        {
            MovesOnlyNearNew = !areMany || refinement != Refinement.QuickClimb,
            Likelihood = Likelihood(effort) is { } search ? search with { Scores = false } : null,
        };
    }

    /// <summary>
    /// Among thousands of nearly identical genomes, distances between leaves differ mostly by which sites are missing.
    /// Swaps on them would wander through the ties, so the ancestors alone decide.
    /// </summary>
    private Plan Basis(DistancePlan distances, StartKind start, Refinement refinement) =>
        new(distances, start)
        {
            Placement =
                facts.Sequences is null ? Placement.BesideNearest
                : IsShallow ? Placement.ByChangesOnEdges
                : Placement.ByParsimony,
            RepairsInsertions = IsSmall || refinement != Refinement.Ancestors,
            Refinement = refinement,
            Lengths = BalancedLengths,
        };

    /// <summary>
    /// The plan that goes straight from a given tree to its lengths or its likelihood, if the options ask for that.
    /// </summary>
    private Plan? FromGivenTree()
    {
        bool climbs = options.Swaps && ChosenEffort > Effort.Quick && HasLikelihood;
        if (options.StartTree is null || !(options.KeepTopology || climbs))
            return null;
        bool fits = facts is { Taxa: > 2, Sequences: not null } && options.Effort != Effort.Quick;
        return Basis(new DistancePlan(IsSmall, AreRefined: true), Start(), Refinement.None) with
        {
            Likelihood =
                !fits ? null
                : options.KeepTopology ? CarefulFit
                : Likelihood(ChosenEffort)! with { Floor = CarefulFit },
            Omissions = [.. Omissions().Where(_ => !fits)],
        };
    }

    private Plan FromDistances()
    {
        StartKind start = Start();
        bool joins = start is StartKind.Nj or StartKind.Bionj or StartKind.BionjInRounds or StartKind.MinimumEvolution;
        Refinement refinement = ChosenEffort is null ? Refinement.None : SuitedRefinement;
        Plan plan = Basis(
            new DistancePlan(IsSmall || options.CostsExactly || joins, ChosenEffort is not null),
            start,
            refinement
        );
        bool swaps = options.Swaps && facts.Taxa > 2 && (start != StartKind.Insertion || plan.RepairsInsertions);
        bool hasFragments = refinement == Refinement.QuickClimb && facts.Sequences!.HasFragments;
        return plan with
        {
            MovesByParsimony = start == StartKind.AncestorJoining || (hasFragments && start != StartKind.Given),
            SwapSweeps =
                !swaps ? 0
                : refinement == Refinement.None ? int.MaxValue
                : SweepsBeforeRefinement,
            Lengths = options is { Method: Method.Nj or Method.Bionj, Constraint: null }
                ? LengthRule.OfStart
                : plan.Lengths,
        };
    }

    private LikelihoodPlan? Likelihood(Effort? effort)
    {
        if (effort is null or Effort.Quick || !HasLikelihood)
            return null;
        bool isThorough = effort == Effort.Thorough;
        bool isLeisurely = facts.Taxa <= MostTaxaForManyRounds || isThorough;
        var fit = new LikelihoodPlan(
            Rounds: 0,
            isThorough ? 4 * UsualCells : UsualCells,
            Polishes: isLeisurely ? 1 : 0
        );

        // Among thousands of nearly identical genomes a site changes once at most, so the fewest changes are the
        // likeliest.
        if (options.KeepTopology || (IsOutbreak && !IsSmall && !isThorough))
            return fit;
        LikelihoodPlan search = fit with { Rounds = isLeisurely ? ManyRounds : FewRounds };
        if (isThorough)
        {
            return search with
            {
                TryRounds = ThoroughRounds,
                StartsWide = !IsLong,
                StopsWhenIdle = facts.Taxa <= MostTaxaToStopEarly && !IsLong,
                RestartAt = options.ModelRequest.Named is null ? 0 : 1,
                TriesPerTaxon =
                    Math.Max(ThoroughTriesPerTaxon, FewestThoroughTries / facts.Taxa) * (IsLong ? LongTryShare : 1),
                Ratchet = new RatchetPlan(Patience: IsLong ? 3 : 1, IsWide: true),
            };
        }
        return facts.Taxa > MostTaxaForUsualTries ? search
            : IsLong ? search with { TryRounds = 1, Ratchet = new RatchetPlan(Patience: 2, IsWide: false) }
            : search with { TryRounds = 1, TriesPerTaxon = UsualTries / facts.Taxa };
    }

    private StartKind Start() =>
        options switch
        {
            _ when facts.Taxa == 2 => StartKind.Pair,
            { StartTree: not null } and ({ Swaps: true } or { KeepTopology: true }) => StartKind.Given,
            { Method: Method.Nj } or { Swaps: true, Start: StartMethod.Nj } => StartKind.Nj,
            { Method: Method.Bionj } or { Swaps: true, Start: StartMethod.Bionj } => StartKind.Bionj,
            { Method: Method.Bme } or { Start: StartMethod.Bme } => StartKind.MinimumEvolution,
            { Start: StartMethod.Insert } => StartKind.Insertion,
            { Start: StartMethod.Random } or { Search: SearchStrategy.Anneal } => StartKind.Random,
            _ when facts.Taxa <= MostTaxaForBme => StartKind.MinimumEvolution,
            _ when IsSmall => StartKind.Bionj,
            _ when facts.Sequences is null => StartKind.BionjInRounds,
            _ => IsShallow ? StartKind.Insertion : StartKind.AncestorJoining,
        };

    private IEnumerable<Omission> Omissions()
    {
        if (SuitedRefinement == Refinement.None || ChosenEffort > Effort.Quick)
            yield break;
        if (WhyDistancesAlone is { } reason)
            yield return new Omission(IsOutbreak ? "the regrafts on ancestors" : "the quick likelihood search", reason);
        yield return new Omission("the likelihood stage", WhyDistancesAlone ?? "a quick effort is asked for");
    }
}
