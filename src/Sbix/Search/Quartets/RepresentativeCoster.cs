using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Quartets;

/// <summary>
/// Estimates an edge's costs from at most 16 representatives a side, in a time that does not grow with the
/// tree. An edge whose representatives have not changed is not summed again.
/// </summary>
internal sealed class RepresentativeCoster(
    Topology topology,
    DistanceSource distances,
    double k,
    ulong seed,
    RunContext context
) : EdgeCoster(topology)
{
    public const int Representatives = 16;

    /// <summary>An edge on which this few representatives give <see cref="ClearMargin"/> needs no more.</summary>
    private const int ScreeningRepresentatives = 4;
    private const double ClearMargin = 0.9;

    private readonly (WeightedLeaves[] Sides, QuartetSummer Summer)?[] workers = new (WeightedLeaves[], QuartetSummer)?[
        context.Threads
    ];
    private readonly Remembered[] remembered = new Remembered[topology.TaxonCount];

    /// <summary>Whether clear edges are settled by few representatives. That pays on large trees.</summary>
    public bool Screens { get; init; }

    public override bool AllowsConcurrentEdges => true;

    public override EdgeCosts Cost(int edge, int worker)
    {
        var (sides, summer) = workers[worker] ??= (
            WeightedLeaves.FourSides(),
            new QuartetSummer(distances, k, context.ForJob())
        );
        ref Remembered last = ref remembered[edge - Topology.TaxonCount];
        if (Screens)
        {
            ulong screened = Collect(edge, sides, ScreeningRepresentatives);
            if (screened != last.ScreeningSignature)
            {
                last.Costs = summer.Sum(sides);
                (last.Signature, last.ScreeningSignature, last.IsClear) = (
                    screened,
                    screened,
                    last.Costs.Margin >= ClearMargin
                );
            }
            if (last.IsClear)
                return last.Costs;
        }
        ulong signature = Collect(edge, sides, Representatives);
        if (signature != last.Signature)
            (last.Costs, last.Signature) = (summer.Sum(sides), signature);
        return last.Costs;
    }

    private ulong Collect(int edge, WeightedLeaves[] sides, int limit)
    {
        for (int side = 0; side < 4; side++)
            sides[side].Collect(Topology, Topology.Side(edge, side), limit, seed);
        return SignatureOf(sides);
    }

    private struct Remembered
    {
        public EdgeCosts Costs;
        public ulong Signature;
        public ulong ScreeningSignature;
        public bool IsClear;
    }
}
