using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood;

/// <summary>
/// Works on a tree of any size in bounded memory. The tree is cut into regions, and the vectors on both sides of each
/// cut are computed first. Regions are then independent: they run in parallel, and only one a thread is in memory.
/// </summary>
internal sealed class RegionSweeps(Alignment alignment, Topology topology, double[] lengths, RunContext context)
{
    /// <summary>
    /// The memory for vectors: in all, and for one of many regions. What does not fit is computed again.
    /// </summary>
    private const double MostBytes = 2.4e9;
    private const double MostRegionBytes = 3e8;

    /// <summary>A tree's moves need so many vectors, beside its messages.</summary>
    private const int WorkingVectors = 16;
    private const int FewestMessages = 2 * ClvStore.SafeMessages;

    /// <summary>For each worker, its region and the forks of that.</summary>
    private readonly ClvTree[]?[] trees = new ClvTree[context.Threads][];

    /// <summary>Whether all of a tree's vectors take at most 1 GB.</summary>
    public static bool AreSmall(SiteLayout layout, Topology tree) => 4.0 * layout.Length * tree.Capacity <= 1e9;

    /// <summary>
    /// Does the <paramref name="work"/> on each region that is <paramref name="wanted"/>, and writes the regions back.
    /// </summary>
    public void Run(
        Region[] regions,
        SiteLayout layout,
        Action<Region, RegionSearch> work,
        string stage,
        Predicate<Region> wanted
    )
    {
        var (workers, forks, capacity) = Allot(regions, layout);

        // Each patch would compute again what memory does not hold, and so long a vector keeps the threads busy itself.
        bool isDivided = regions.Length == 1 && AreSmall(layout, topology);
        var below = new AlignedFloats?[topology.Capacity];
        var above = new AlignedFloats?[topology.Capacity];
        ClvTree Open(Region region, int worker)
        {
            ClvTree[] own = trees[worker] ??= [
                .. Enumerable.Range(0, 1 + context.Threads).Select(_ => new ClvTree(context, LaneMath.Widest)),
            ];
            foreach (ClvTree tree in own)
                tree.Store.Capacity = tree == own[0] ? capacity : Math.Max(FewestMessages, capacity / forks);
            return own[0]
                .Load(region, alignment, layout, tip => tip == 0 ? above[region.Top] : below[region.Nodes[tip]]);
        }
        void ForEach(Region[] some, Action<Region, ClvTree, int> body, string? name = null) =>
            context.For(some.Length, (i, worker) => body(some[i], Open(some[i], worker), worker), name, workers);

        List<Region[]> levels = Levels(regions);
        foreach (Region[] level in levels.Skip(1).Reverse())
            ForEach(level, (region, tree, _) => below[region.Top] = tree.Export(new Subtree(region.Topology.Top, 0)));
        foreach (Region[] level in levels)
        {
            ForEach(Array.FindAll(level, region => region.LowerCuts().Any()), (region, tree, _) =>
            {
                foreach (int tip in region.LowerCuts())
                    above[region.Nodes[tip]] = tree.Export(new Subtree(region.Topology.Parent(tip), tip));
            });
        }

        // The largest go first, so that the threads finish together.
        Region[] chosen = Array.FindAll(regions, wanted);
        ForEach(
            [.. chosen.OrderByDescending(region => region.Nodes.Length)],
            (region, tree, worker) =>
                work(region, new RegionSearch(tree, trees[worker]![1..(1 + forks)], isDivided, context)),
            stage
        );
        foreach (Region region in chosen)
            region.WriteBack(lengths);
    }

    /// <summary>The regions by their depth below the top one.</summary>
    private static List<Region[]> Levels(Region[] regions)
    {
        Dictionary<int, Region> byTop = regions.ToDictionary(region => region.Top);
        IEnumerable<Region> Below(Region region) => region.LowerCuts().Select(tip => byTop[region.Nodes[tip]]);
        List<Region[]> levels =
        [
            [regions[^1]],
        ];
        while (levels[^1].Length > 0)
            levels.Add([.. levels[^1].SelectMany(Below)]);
        return levels;
    }

    /// <summary>
    /// How many regions and forks are open at a time, and how many messages a region holds. Threads that get no tree of
    /// their own share the sites of the others'. None of this changes a result.
    /// </summary>
    private (int Workers, int Forks, int Capacity) Allot(Region[] regions, SiteLayout layout)
    {
        const int LeastVectors = WorkingVectors + FewestMessages;
        double vectorBytes = sizeof(float) * 1.07 * layout.Length;
        double vectors = Math.Min(MostBytes, MemoryBudget.Available / 2) / vectorBytes;
        int open = (int)Math.Clamp(vectors / (2 * LeastVectors), 1, context.Threads);
        var (workers, forks) = regions.Length == 1 ? (1, open) : (Math.Min(open, regions.Length), 1);
        double share =
            regions.Length == 1 ? vectors / 2 : Math.Min(vectors / (2 * workers), MostRegionBytes / vectorBytes);
        int nodes = regions.Max(region => region.Nodes.Length);
        int capacity = (int)Math.Min(nodes, Math.Max(FewestMessages, share - WorkingVectors));

        double needed = (2.0 * (regions.Length - 1)) + (workers * (capacity + WorkingVectors + (forks * LeastVectors)));
        double held = trees.Sum(own => own?.Sum(tree => tree.Store.BytesHeld) ?? 0);
        MemoryBudget.Require(
            (needed * vectorBytes) - held,
            alignment.Source,
            "the search",
            "stop after the distances, which need less",
            Remedy.SwapsOnly
        );
        return (workers, forks, capacity);
    }
}
