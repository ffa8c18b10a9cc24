using System.Diagnostics;
using Sbix.Distances;
using Sbix.Distances.Kinds;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Likelihood;
using Sbix.Likelihood.Profiles;
using Sbix.Likelihood.Scoring;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Quartets;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>One data set on its way to one tree: what the stages of a plan share, and their reports.</summary>
internal sealed class InferenceRun
{
    private readonly List<StageReport> reports = [];
    private readonly IdenticalTaxa? identical;
    private long lastFinished = Stopwatch.GetTimestamp();

    public InferenceRun(Evidence evidence, InferenceOptions options, bool setsAsideIdentical, RunContext context)
    {
        (Evidence, Options, Context) = (evidence, options, context);
        (Searched, identical) = setsAsideIdentical ? evidence.WithoutRepeats() : (evidence, null);
    }

    public Evidence Evidence { get; }

    /// <summary>The evidence without the taxa that were set aside. Taxa are numbered as they are here.</summary>
    public Evidence Searched { get; }

    public InferenceOptions Options { get; }

    public RunContext Context { get; }

    public Plan Plan { get; private set; } = new([], []);

    public IReadOnlyList<StageReport> Reports => reports;

    /// <summary>The model of the sequences, if there are any. A replicate is given that of its main run.</summary>
    public ChosenModel? Model { get; set; }

    /// <summary>The search that left the tree as it is, if one did.</summary>
    public LikelihoodSearch? LikelihoodSearch { get; set; }

    public DistanceSource Distances
    {
        get => field ?? throw NotYet();
        set;
    }

    public Topology Topology
    {
        get => field ?? throw NotYet();
        set;
    }

    /// <summary>By edge of <see cref="Topology"/>.</summary>
    public double[] Lengths
    {
        get => field ?? throw NotYet();
        set;
    }

    /// <summary>The nodes at which a refinement may start a move.</summary>
    public Predicate<int> MayMove { get; set; } = static _ => true;

    /// <summary>A tree whose root is to be kept and, if the options keep its topology, also its polytomies.</summary>
    public Tree? Original { get; set; }

    /// <summary>The result, with all taxa.</summary>
    public Tree Tree
    {
        get => field ?? throw NotYet();
        set;
    }

    /// <summary>The tree for a report, if it has support that <see cref="Tree"/> lacks.</summary>
    public Tree? ReportTree { get; set; }

    public int TaxonCount => Searched.Data.TaxonCount;

    public string Source => Evidence.Data.Source;

    public ulong Seed => (ulong)Options.Seed;

    /// <summary>A run of all that the options ask for.</summary>
    public static InferenceRun Complete(Dataset data, InferenceOptions options, RunContext context)
    {
        var evidence = Evidence.Of(data, options.DistanceSettings, context);
        if (options.Bootstrap > 0)
            Bootstrap.RequireResampling(evidence);
        options.Root?.Check(data);
        CheckLikelihood(evidence, options, context);
        return new InferenceRun(evidence, options, Planner.SetsAsideIdentical(options), context).Follow(planner =>
            planner.ForTree()
        );
    }

    public InferenceRun Follow(Func<Planner, Plan> choose)
    {
        Plan = choose(new Planner(Options, DataFacts.Of(Searched)));
        foreach (Stage stage in Plan.Stages)
        {
            StageReport report = stage.Run(this);
            long now = Stopwatch.GetTimestamp();
            reports.Add(report with { Seconds = Stopwatch.GetElapsedTime(lastFinished, now).TotalSeconds });
            lastFinished = now;
        }
        return this;
    }

    /// <summary>The report of a kind of stage, if one ran.</summary>
    public T? Report<T>()
        where T : StageReport => reports.OfType<T>().LastOrDefault();

    public EdgeCoster Coster(bool screens) =>
        Options.CostsExactly
            ? new ExactCoster(Topology, Distances, Options.Exponent, Options.Method != Method.Nq, Context)
            : new RepresentativeCoster(Topology, Distances, Options.Exponent, Seed, Context) { Screens = screens };

    public IPlacer Placer(Placement placement) =>
        placement switch
        {
            Placement.ByChangesOnEdges => new AncestorPlacer(Searched.Sequences!.Bits, Topology, Context),
            Placement.ByParsimony => new ParsimonyPlacer(Searched.Sequences!, Topology, Context),
            _ => new NearestTaxonPlacer(Distances.Store(), Topology, Context),
        };

    /// <summary>
    /// Whether an edge of this length stands for no change at all, and so only resolves a tie. A hundredth of one
    /// change covers what the curvature of a distance correction leaves on such an edge.
    /// </summary>
    public bool IsNoLength(double length) => Math.Abs(length) <= (Evidence.Units is { } units ? 0.01 / units : 0);

    /// <summary>The taxon of <see cref="Searched"/> that stands for a taxon of <see cref="Evidence"/>.</summary>
    public int SearchedTaxon(int taxon) => identical?.StandIns[taxon] ?? taxon;

    /// <summary>The tree of all taxa, with support on the inner edges of <see cref="Topology"/>.</summary>
    public Tree TreeWith(Func<int, EdgeSupport>? supportOfEdge)
    {
        Tree tree = TopologyConversion.ToTree(Topology, Searched.Data.Names, Lengths, supportOfEdge);
        tree = identical?.Restore(tree, Seed) ?? tree;
        if (Original is { } old)
            tree = OldTree.RootLike(
                Options.KeepTopology ? OldTree.CollapseLike(tree, old) : tree,
                old,
                Source,
                Context
            );
        return tree.From(Source);
    }

    /// <summary>By edge of <see cref="Topology"/>, whether it resolves a polytomy that is to be kept.</summary>
    public bool[] UnresolvedEdges() =>
        Original is { } old && Options.KeepTopology
            ? OldTree.EdgesNotIn(old, Topology, Searched.Data.Names)
            : new bool[Topology.Capacity];

    /// <summary>
    /// Says before a long run, and not after it, that what is asked of the likelihood does not suit the data.
    /// </summary>
    private static void CheckLikelihood(Evidence evidence, InferenceOptions options, RunContext context)
    {
        const string Lack = "a likelihood needs aligned sequences, which these data are not";
        string source = evidence.Data.Source;
        if (evidence.Alignment is null && options.LocalSupport)
            throw new InputException(
                source,
                $"{Lack}; give an alignment, or rank the edges by their margins",
                Remedy.Margins
            );
        if (evidence.Alignment is null && (options.LikelihoodModel is not null || options.Effort > Effort.Quick))
            context.Warn($"{source}: {Lack}, so the effort and the likelihood's model have no effect");
        if (evidence.Alignment is { } alignment && options.LikelihoodSpec is { } spec)
            Part.RequireSuitable(spec, alignment);
    }

    private static InvalidOperationException NotYet() => new("No stage of the plan has made this yet.");
}
