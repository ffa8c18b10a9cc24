using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Support;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood;

/// <summary>What one sweep of a search does, after it has fitted the lengths if it is to.</summary>
/// <param name="Name">For the progress bar.</param>
/// <param name="Limits">How hard its climbs look.</param>
internal sealed record Sweep(string Name, ClimbLimits Limits)
{
    public bool FitsLengthsFirst { get; init; }

    /// <summary>How often it then tries to leave the local optimum.</summary>
    public double TriesPerTaxon { get; init; }

    public RatchetPlan? Ratchet { get; init; }

    public ulong Seed { get; init; }
}

/// <summary>Runs the likelihood's moves, lengths and support over a tree of any size, changing it in place.</summary>
internal sealed class LikelihoodSearch(PartitionedModel model, RunContext context)
{
    /// <summary>A region has at least this many tips and at most twice as many.</summary>
    private const int RegionTips = 256;

    /// <summary>Up to so many taxa, a tree with small vectors is not cut.</summary>
    private const int MostUncutTaxa = 2000;

    /// <summary>The changes on a typical edge up to which the limits of a climb hold as they are.</summary>
    private const double ChangesInGene = 20;

    private readonly Topology topology = model.Topology;
    private readonly RegionSweeps sweeps = new(model.Alignment, model.Topology, model.Lengths, context);

    /// <summary>The edges that lay near a cut in the last climb, and so must not in the next.</summary>
    private bool[] wasHeld = new bool[model.Topology.Capacity];

    private int sweepCount;

    public PartitionedModel Model => model;

    public void FitLengths(int passes)
    {
        InRegions("branch lengths", (region, search) =>
        {
            for (int pass = 0; pass < passes; pass++)
                FitLengths(region, search);
        });
    }

    /// <summary>
    /// Climbs from the edges that are <paramref name="active"/>. Gives those that deserve another look, because a cut
    /// kept them from moving freely.
    /// </summary>
    public bool[] Climb(Sweep sweep, bool[] active)
    {
        var held = new bool[topology.Capacity];
        double scale = LimitScale();
        InRegions(
            sweep.Name,
            (region, search) =>
            {
                if (sweep.FitsLengthsFirst)
                    FitLengths(region, search);
                bool[] own = region.Local(active);
                int[] parents = [.. Enumerable.Range(0, own.Length).Select(region.Topology.Parent)];
                search.Scale = scale;
                search.Climb(own, sweep.Limits);
                if (sweep.Ratchet is { } ratchet && own.Length == topology.Capacity)
                    new Ratchet(model, region, search, context).Run(ratchet, own, SeededRandom.Derive(sweep.Seed, 0));
                int tries = (int)Math.Round(sweep.TriesPerTaxon * region.Topology.TaxonCount);
                search.Perturb(own, tries, SeededRandom.Derive(sweep.Seed, region.Top));
                for (int node = 1; node < own.Length; node++)
                {
                    int edge = region.Nodes[node];
                    bool hasMoved = parents[node] != region.Topology.Parent(node);
                    held[edge] |= (hasMoved || (own[node] && !wasHeld[edge])) && region.IsNearBorder(node);
                }
            },
            region => sweep.FitsLengthsFirst || region.Local(active).AsSpan().Contains(true),
            wasHeld
        );
        return wasHeld = held;
    }

    /// <summary>
    /// The SH-aLRT support of some edges, from 0 to 1. An edge that one sweep cuts is inside a region of the next.
    /// </summary>
    public double[] LocalSupport(Predicate<int> isWanted, float[][]? draws = null)
    {
        var support = new double[topology.Capacity];
        var isPending = new bool[topology.Capacity];
        foreach (int edge in topology.Preorder())
            isPending[edge] = isWanted(edge);
        bool[] PendingIn(Region region) =>
            [
                .. region
                    .Local(isPending)
                    .Select(
                        (isOpen, local) =>
                            isOpen && (region.Topology.IsInnerEdge(local) || !topology.IsInnerEdge(region.Nodes[local]))
                    ),
            ];
        Action<int> Tester(Region region, ShAlrt test) =>
            edge =>
            {
                support[region.Nodes[edge]] = test.Of(edge);
                isPending[region.Nodes[edge]] = false;
            };
        void Test(Region region, RegionSearch search) =>
            search.Visit(PendingIn(region), tree => Tester(region, new ShAlrt(tree, draws)));
        for (bool[]? avoid = null; isPending.AsSpan().Contains(true); avoid = isPending)
            InRegions("local support", Test, region => PendingIn(region).AsSpan().Contains(true), avoid);
        return support;
    }

    /// <summary>
    /// Shows each of some regions, which together are the tree, to a <paramref name="look"/> that leaves it as it is.
    /// </summary>
    public void Visit(Region[] regions, Action<Region, RegionSearch> look, string stage)
    {
        double scale = LimitScale();
        sweeps.Run(
            regions,
            model.Layout,
            (region, search) =>
            {
                search.Scale = scale;
                look(region, search);
            },
            stage,
            _ => true
        );
    }

    /// <summary>
    /// The noise in a difference of log-likelihoods grows as the root of the changes on an edge, and so do the limits.
    /// </summary>
    private double LimitScale()
    {
        double median = topology
            .Preorder()
            .Select(edge => model.Lengths[edge])
            .Order()
            .ElementAt(topology.TaxonCount - 1);
        return Math.Sqrt(Math.Max(1, model.Layout.Sites * median / ChangesInGene));
    }

    private void FitLengths(Region region, RegionSearch search) =>
        search.FitLengths([.. region.Nodes.Select((edge, local) => local > 0 && !model.IsUnresolved[edge])]);

    private void InRegions(
        string stage,
        Action<Region, RegionSearch> work,
        Predicate<Region>? wanted = null,
        bool[]? avoid = null
    )
    {
        SiteLayout layout = model.Layout;
        bool isUncut =
            topology.TaxonCount <= 2 * RegionTips
            || (topology.TaxonCount <= MostUncutTaxa && RegionSweeps.AreSmall(layout, topology));

        // Smaller regions leave room to grow past the edges that must not be cut.
        Region[] regions =
            isUncut ? [Region.Whole(topology, model.Lengths)]
            : avoid?.AsSpan().Contains(true) == true
                ? Region.Divide(topology, model.Lengths, RegionTips / 2, avoid, most: 2 * (RegionTips + sweepCount))
            : Region.Divide(topology, model.Lengths, RegionTips);
        sweepCount++;
        sweeps.Run(regions, layout, work, stage, wanted ?? (_ => true));
    }
}
