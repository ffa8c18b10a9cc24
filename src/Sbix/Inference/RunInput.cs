using Sbix.Distances;
using Sbix.Distances.Kinds;
using Sbix.Inference.Planning;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Quartets;
using Sbix.Sequences;

namespace Sbix.Inference;

/// <summary>What every stage of a run may read, and none changes: the data, the options and the threads.</summary>
internal sealed class RunInput
{
    public RunInput(Evidence evidence, InferenceOptions options, bool setsAsideIdentical, RunContext context)
    {
        Evidence = evidence;
        Options = options;
        Context = context;
        (Searched, Identical) = setsAsideIdentical ? evidence.WithoutRepeats() : (evidence, null);
    }

    public Evidence Evidence { get; }

    /// <summary>The evidence without the taxa that were set aside. Taxa are numbered as they are here.</summary>
    public Evidence Searched { get; }

    public IdenticalTaxa? Identical { get; }

    public InferenceOptions Options { get; }

    public RunContext Context { get; }

    /// <summary>With one, no taxon is set aside.</summary>
    public Constraint? Constraint =>
        field ??= Options.Constraint is { } tree ? new Constraint(tree, Searched.Data) : null;

    public int TaxonCount => Searched.Data.TaxonCount;

    public string Source => Evidence.Data.Source;

    public ulong Seed => (ulong)Options.Seed;

    public static RunInput ForTree(Evidence evidence, InferenceOptions options, RunContext context) =>
        new(evidence, options, Planner.SetsAsideIdentical(options), context);

    public Planner NewPlanner() => new(Options, DataFacts.Of(Searched));

    public EdgeCoster Coster(Topology topology, DistanceSource distances, bool screens) =>
        Options.CostsExactly
            ? new ExactCoster(topology, distances, Options.Exponent, Options.Method != Method.Nq, Context)
            : new RepresentativeCoster(topology, distances, Options.Exponent, Seed, Context) { Screens = screens };

    public IPlacer Placer(Topology topology, DistanceSource distances, Placement placement) =>
        placement switch
        {
            Placement.ByChangesOnEdges => new AncestorPlacer(Searched.Sequences!.Bits, topology, Context),
            Placement.ByParsimony => new ParsimonyPlacer(Searched.Sequences!, topology, Context),
            _ => new NearestTaxonPlacer(distances.Store(), topology, Context),
        };

    /// <summary>
    /// Whether an edge of this length stands for no change at all, and so only resolves a tie. A hundredth of one
    /// change covers what the curvature of a distance correction leaves on such an edge.
    /// </summary>
    public bool IsNoLength(double length) => Math.Abs(length) <= (Evidence.Units is { } units ? 0.01 / units : 0);

    /// <summary>The taxon of <see cref="Searched"/> that stands for a taxon of <see cref="Evidence"/>.</summary>
    public int SearchedTaxon(int taxon) => Identical?.StandIns[taxon] ?? taxon;
}
