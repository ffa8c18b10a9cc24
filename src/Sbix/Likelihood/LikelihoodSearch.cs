using Sbix.Likelihood.Moves;
using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood;

/// <summary>
/// Runs the likelihood's moves, lengths and support over a tree of any size, region by region, changing it in place.
/// </summary>
internal sealed class LikelihoodSearch(TreeModel model, RunContext context)
{
    /// <summary>
    /// A region has at least this many tips and at most twice as many, unless its vectors would take more than about
    /// these bytes.
    /// </summary>
    private const int RegionTips = 256;
    private const long RegionBytes = 256 << 20;
    private const int FewestRegionTips = 8;

    /// <summary>
    /// A tip has its own vector, its message and that of one inner node; and the moves need some more.
    /// </summary>
    private const int VectorsPerTip = 3;
    private const int WorkingVectors = 25;

    private readonly Topology topology = model.Topology;
    private readonly RegionSweeps sweeps = new(model.Topology, model.Lengths, context);
    private readonly LikelihoodTree[] trees =
    [
        .. Enumerable.Range(0, context.Threads).Select(_ => new LikelihoodTree(model.Alignment)),
    ];
    private SiteLayout? layout;

    /// <summary>The edges that lay near a cut in the last climb, and so must not in the next.</summary>
    private bool[] wasHeld = new bool[model.Topology.Capacity];

    private int sweepCount;

    private SiteLayout Layout => layout ??= model.Layout();

    /// <summary>The length that stands for none.</summary>
    public double Shortest => LikelihoodKernel.ShortestFor(Layout);

    /// <summary>Fits the model again, after which the sites may have other rates.</summary>
    public void Refit(double cells, int mostSweeps, double tolerance)
    {
        model.Refit(cells, mostSweeps, tolerance);
        layout = null;
    }

    public void FitLengths(int passes) => Sweep("branch lengths", (region, tree) =>
        {
            for (int pass = 0; pass < passes; pass++)
                FitLengths(region, tree);
        });

    /// <summary>
    /// Climbs from the edges that are <paramref name="active"/>, with some <paramref name="triesPerTip"/> at leaving
    /// local optima. Gives the edges that deserve another look: those near a move, and the active ones that a cut kept
    /// from moving freely.
    /// </summary>
    public bool[] Climb(bool[] active, bool fitsLengthsFirst, string stage, double triesPerTip = 0, ulong seed = 0)
    {
        var (again, held) = (new bool[topology.Capacity], new bool[topology.Capacity]);
        Sweep(
            stage,
            (region, tree) =>
            {
                if (fitsLengthsFirst)
                    FitLengths(region, tree);
                var climb = new HillClimb(tree, context.Cancellation);
                climb.Run(Array.ConvertAll(region.Nodes, node => active[node]));
                if (triesPerTip > 0)
                    new Perturbation(tree, climb, new SeededRandom(SeededRandom.Derive(seed, region.Top))).Run(
                        (int)(triesPerTip * region.Topology.TaxonCount)
                    );
                for (int node = 1; node < region.Nodes.Length; node++)
                {
                    int edge = region.Nodes[node];
                    if (climb.Moved[node])
                        again[edge] = true;
                    if ((active[edge] || climb.Moved[node]) && !wasHeld[edge] && IsNearBorder(region, node))
                        again[edge] = held[edge] = true;
                }
            },
            region => fitsLengthsFirst || Array.Exists(region.Nodes, node => active[node]),
            wasHeld
        );
        wasHeld = held;
        return again;
    }

    /// <summary>
    /// The support of each inner edge, from 0 to 1. An edge that one sweep cuts is inside a region of the next.
    /// </summary>
    public double[] LocalSupport()
    {
        var support = new double[topology.Capacity];
        var isPending = new bool[topology.Capacity];
        foreach (int edge in topology.Preorder())
            isPending[edge] = topology.IsInnerEdge(edge);
        IEnumerable<int> Pending(Region region) =>
            region
                .Topology.Preorder()
                .Where(edge => region.Topology.IsInnerEdge(edge) && isPending[region.Nodes[edge]]);
        for (int sweep = 0; isPending.AsSpan().Contains(true); sweep++)
        {
            Sweep(
                "local support",
                (region, tree) =>
                {
                    var test = new LocalSupport(tree);
                    foreach (int edge in Pending(region))
                    {
                        context.Cancellation.ThrowIfCancellationRequested();
                        (support[region.Nodes[edge]], isPending[region.Nodes[edge]]) = (test.Of(edge), false);
                    }
                },
                region => Pending(region).Any(),
                sweep == 0 ? null : isPending
            );
        }
        return support;
    }

    /// <summary>Whether a node is within three edges of a tip that stands for another region.</summary>
    private static bool IsNearBorder(Region region, int node)
    {
        bool Reaches(Subtree subtree, int steps)
        {
            if (region.Topology.IsLeaf(subtree.Node) || steps == 0)
                return region.Topology.IsLeaf(subtree.Node) && !region.IsTaxon(subtree.Node);
            var (first, second) = region.Topology.Divide(subtree);
            return Reaches(first, steps - 1) || Reaches(second, steps - 1);
        }
        int parent = region.Topology.Parent(node);
        return Reaches(new Subtree(node, parent), 3) || Reaches(new Subtree(parent, node), 3);
    }

    private void FitLengths(Region region, LikelihoodTree tree)
    {
        foreach (int edge in region.Topology.Preorder())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (!model.IsUnresolved[region.Nodes[edge]])
                tree.FitEdge(edge);
        }
    }

    private void Sweep(
        string stage,
        Action<Region, LikelihoodTree> work,
        Predicate<Region>? wanted = null,
        bool[]? avoid = null
    )
    {
        SiteLayout sites = Layout;
        double vectorBytes = sizeof(float) * 1.125 * sites.Length;
        int tips = (int)Math.Clamp(RegionBytes / (2 * VectorsPerTip * vectorBytes), FewestRegionTips, RegionTips);

        // Smaller regions leave room to grow past the edges that must not be cut.
        Region[] regions =
            avoid?.AsSpan().Contains(true) == true
                ? Region.Divide(topology, model.Lengths, tips / 2, avoid, most: 2 * (tips + sweepCount))
                : Region.Divide(topology, model.Lengths, tips);
        sweepCount++;
        double perThread = (VectorsPerTip * regions.Max(region => region.Topology.TaxonCount)) + WorkingVectors;
        MemoryBudget.Require(
            (
                (2.0 * (regions.Length - 1))
                + (perThread * Math.Min(regions.Length, context.Threads))
                - trees.Sum(tree => tree.VectorsHeld)
            ) * vectorBytes,
            model.Alignment.Source,
            "the likelihood stage",
            "use fewer threads, or leave the stage out",
            Remedy.QuickEffort
        );
        sweeps.Run(
            regions,
            (region, worker, beyondTip) => trees[worker].Load(region, sites, beyondTip),
            work,
            stage,
            wanted
        );
    }
}
