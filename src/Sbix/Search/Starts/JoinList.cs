using Sbix.Runtime;

namespace Sbix.Search.Starts;

/// <summary>The joins of a clustering. A clade is named by one of its taxa.</summary>
internal sealed class JoinList(int taxa)
{
    private readonly int[] nodes = [.. Enumerable.Range(0, taxa)];
    private readonly List<(int, int)> joins = [];

    public void Add(int kept, int absorbed)
    {
        joins.Add((nodes[kept], nodes[absorbed]));
        nodes[kept] = taxa + joins.Count - 1;
    }

    /// <summary>
    /// The whole tree, once BIONJ has joined the last three or more <paramref name="clades"/>. Their triangle is used
    /// up.
    /// </summary>
    public Topology Finish(int[] clades, float[][] triangle, RunContext context)
    {
        Topology top = NeighbourJoining.Build(triangle, bionj: true, context).Topology;
        var cladeOf = new int[top.Capacity];
        clades.CopyTo(cladeOf, 0);
        foreach (int node in top.Preorder().Reverse().Where(node => !top.IsLeaf(node)))
        {
            cladeOf[node] = cladeOf[top.Left(node)];
            Add(cladeOf[node], cladeOf[top.Right(node)]);
        }
        Add(cladeOf[top.Top], cladeOf[top.Anchor]);
        return TopologyConversion.FromJoins(taxa, joins);
    }
}
