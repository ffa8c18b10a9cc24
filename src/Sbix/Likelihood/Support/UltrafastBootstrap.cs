using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood.Support;

/// <summary>
/// The replicate trees of the ultrafast bootstrap (Minh et al. 2013; Hoang et al. 2018), for a tree that stays as it
/// is. Distant moves are nearly independent, so a large tree is cut at well-supported edges, and a replicate
/// keeps its best arrangement of each region.
/// </summary>
internal sealed class UltrafastBootstrap
{
    /// <summary>
    /// A sample of larger trees holds too few of the combinations of rivals, and overrates false splits.
    /// </summary>
    private const int MostUncutTaxa = 200;

    /// <summary>
    /// A region is cut off at the first certain edge from the fewest tips on, and at any from the most.
    /// </summary>
    private const int FewestTips = 60;
    private const int MostTips = 150;
    private const double Certain = 0.98;
    private const double TieYield = 0.2;

    private readonly Topology topology;
    private readonly Region[] regions;
    private readonly double[] localSupport = [];
    private readonly ulong seed;

    /// <summary>As [region][replicate]: the two children of each inner node.</summary>
    private readonly ushort[][][] arrangements;

    public UltrafastBootstrap(LikelihoodSearch search, int replicates, ulong seed, RunContext context)
    {
        PartitionedModel model = search.Model;
        (topology, this.seed) = (model.Topology, seed);
        regions = [Region.Whole(topology, model.Lengths)];
        if (topology.TaxonCount > MostUncutTaxa)
        {
            localSupport = search.LocalSupport(topology.IsInnerEdge);
            regions = Region.Divide(
                topology,
                model.Lengths,
                FewestTips,
                Array.ConvertAll(localSupport, support => support < Certain),
                MostTips
            );
        }
        MemoryBudget.Require(
            2.0 * replicates * (model.Layout.Weights.Length + (2 * topology.TaxonCount)),
            model.Alignment.Source,
            "the ultrafast bootstrap",
            "use local support",
            Remedy.LocalSupport
        );
        var sites = new ResampledSites(model.Layout, replicates, SeededRandom.Derive(seed, 0), context);
        arrangements = new ushort[regions.Length][][];
        var outcomes = new (double Gain, bool HasConverged)[regions.Length];
        search.Visit(
            regions,
            (region, inRegion) =>
            {
                int index = Array.IndexOf(regions, region);
                var random = new SeededRandom(SeededRandom.Derive(seed, 1 + index));
                (VisitedTree[] trees, outcomes[index].Gain, outcomes[index].HasConverged) = new TreeSampler(
                    inRegion,
                    sites,
                    random.NextBits()
                ).Run();
                arrangements[index] = Array.ConvertAll(trees, tree =>
                    Arrangement(tree, 2 * model.Layout.Shortest, random)
                );
            },
            "ultrafast bootstrap"
        );
        Gain = outcomes.Sum(outcome => Math.Max(0, outcome.Gain));
        HasConverged = Array.TrueForAll(outcomes, outcome => outcome.HasConverged);
    }

    /// <summary>How much likelier than the tree the best visited one was, in log units.</summary>
    public double Gain { get; }

    public bool HasConverged { get; }

    /// <summary>
    /// No sample sees the rivals of a cut edge, so it gives way as often as its local support is short of 1.
    /// </summary>
    public Topology Replicate(int number)
    {
        Topology replicate = topology.Clone();
        foreach (var (index, region) in regions.Index())
        {
            int[] nodes = region.Nodes;
            ushort[] children = arrangements[index][number];
            for (int inner = 0; 2 * inner < children.Length; inner++)
                replicate.SetChildren(
                    nodes[region.Topology.TaxonCount + inner],
                    nodes[children[2 * inner]],
                    nodes[children[(2 * inner) + 1]]
                );
        }
        var random = new SeededRandom(SeededRandom.Derive(seed, ~number));
        foreach (Region region in regions.AsSpan(..^1))
        {
            if (random.NextDouble() > localSupport[region.Top])
                SwapAtRandom(replicate, region.Top, random);
        }
        return replicate;
    }

    /// <summary>
    /// A sample leans towards the ties of the tree that it starts from. So an edge without length gives way now and
    /// then, and never gets a support that would be called strong.
    /// </summary>
    private static ushort[] Arrangement(VisitedTree tree, double noLength, SeededRandom random)
    {
        Topology arranged = tree.Topology.Clone();
        for (int edge = arranged.TaxonCount; edge < arranged.Capacity; edge++)
        {
            if (tree.Lengths[edge] <= noLength && arranged.IsInnerEdge(edge) && random.NextDouble() < TieYield)
                SwapAtRandom(arranged, edge, random);
        }
        return
        [
            .. Enumerable
                .Range(2 * arranged.TaxonCount, 2 * (arranged.Capacity - arranged.TaxonCount))
                .Select(place => (ushort)arranged.Neighbour(place / 2, 1 + (place % 2))),
        ];
    }

    private static void SwapAtRandom(Topology tree, int edge, SeededRandom random)
    {
        if (tree.MaySwap(edge))
            tree.Swap(edge, random.Next(2) == 0 ? Pairing.AWithC : Pairing.AWithD);
    }
}
