using Sbix.Runtime;

namespace Sbix.Search.Starts;

internal static class RandomTree
{
    /// <summary>
    /// A topology drawn uniformly from all unrooted binary ones: each taxon in turn goes on a random edge.
    /// </summary>
    public static Topology Build(int taxonCount, SeededRandom random)
    {
        var topology = new Topology(taxonCount, 0, 1);
        for (int taxon = 2; taxon < taxonCount; taxon++)
        {
            int leafEdges = taxon - 1;
            int pick = random.Next((2 * taxon) - 3);
            topology.Attach(taxon, pick < leafEdges ? pick + 1 : taxonCount + pick - leafEdges);
        }
        return topology;
    }
}
