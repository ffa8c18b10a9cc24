using Sbix.Runtime;
using Sbix.Search;
using Sbix.Vectors;

namespace Sbix.Likelihood;

/// <summary>A region with a vector for each of its subtrees.</summary>
internal interface IRegionTree
{
    /// <summary>A copy of what a subtree says at its top node.</summary>
    AlignedFloats Export(Subtree subtree);
}

/// <summary>
/// Loads a region into a worker's space. <paramref name="beyondTip"/> gives the vector of a tip that is no taxon, if it
/// is known.
/// </summary>
internal delegate T RegionLoader<out T>(Region region, int worker, Func<int, AlignedFloats?> beyondTip);

/// <summary>
/// Works on a tree of any size in bounded memory. The tree is cut into regions, and the vectors on both sides of each
/// cut are computed first. Regions are then independent: they run in parallel, and only one a thread is in memory.
/// </summary>
internal sealed class RegionSweeps(Topology topology, double[] lengths, RunContext context)
{
    /// <summary>
    /// Does the <paramref name="work"/> on each region that is <paramref name="wanted"/>, and writes the regions back.
    /// </summary>
    public void Run<T>(
        Region[] regions,
        RegionLoader<T> load,
        Action<Region, T> work,
        string stage,
        Predicate<Region>? wanted = null
    )
        where T : class, IRegionTree
    {
        var (below, above) = (new AlignedFloats?[topology.Capacity], new AlignedFloats?[topology.Capacity]);
        T Open(Region region, int worker) =>
            load(region, worker, tip => tip == 0 ? above[region.Top] : below[region.Nodes[tip]]);

        List<Region[]> levels = Levels(regions);
        foreach (Region[] level in levels.Skip(1).Reverse())
            context.For(level.Length, (i, worker) =>
                below[level[i].Top] = Open(level[i], worker).Export(new Subtree(level[i].Topology.Top, 0))
            );
        foreach (Region[] level in levels)
        {
            context.For(level.Length, (i, worker) =>
            {
                T? tree = null;
                foreach (int tip in level[i].LowerCuts())
                {
                    tree ??= Open(level[i], worker);
                    above[level[i].Nodes[tip]] = tree.Export(new Subtree(level[i].Topology.Parent(tip), tip));
                }
            });
        }

        // The largest go first, so that the threads finish together.
        Region[] chosen = Array.FindAll(regions, wanted ?? (_ => true));
        Region[] bySize = [.. chosen.OrderByDescending(region => region.Nodes.Length)];
        context.For(bySize.Length, (i, worker) => work(bySize[i], Open(bySize[i], worker)), stage);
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
}
