using Sbix.Search;

namespace Sbix.Likelihood;

/// <summary>
/// A connected part of a tree, copied out as a small tree of its own. Its tips are taxa, or stand for what lies
/// beyond a cut edge. Tip 0 is the anchor, and stands for everything above the part.
/// </summary>
internal sealed class Region
{
    private readonly Topology whole;

    public Region(Topology whole, double[] lengths, int top, bool[] isCut)
    {
        this.whole = whole;
        var (tips, inner) = (new List<int> { whole.Parent(top) }, new List<int> { top });
        var children = new List<int>();
        for (int i = 0; i < inner.Count; i++)
        {
            for (int slot = 1; slot <= 2; slot++)
            {
                int child = whole.Neighbour(inner[i], slot);
                bool isTip = whole.IsLeaf(child) || isCut[child];
                children.Add(isTip ? tips.Count : ~inner.Count);
                (isTip ? tips : inner).Add(child);
            }
        }

        Nodes = [.. tips, .. inner];
        Top = top;
        Topology = new Topology(tips.Count, 0, tips.Count);
        int Local(int child) => child >= 0 ? child : tips.Count + ~child;
        for (int i = 0; i < inner.Count; i++)
            Topology.SetChildren(tips.Count + i, Local(children[2 * i]), Local(children[(2 * i) + 1]));
        Topology.ConstrainLike(whole, Nodes);
        Lengths = Array.ConvertAll(Nodes, node => lengths[node]);
    }

    /// <summary>The part's top node in the whole tree. Swaps never move it.</summary>
    public int Top { get; }

    public Topology Topology { get; private set; }

    /// <summary>The node of the whole tree that each local node is.</summary>
    public int[] Nodes { get; }

    public double[] Lengths { get; private set; }

    public static Region Whole(Topology topology, double[] lengths) =>
        new(topology, lengths, topology.Top, new bool[topology.Capacity]);

    /// <summary>Divides a tree into regions, lower ones first.</summary>
    public static Region[] Divide(Topology topology, double[] lengths, int size, bool[]? avoid = null, int most = 0)
    {
        int[] cuts = TreePartition.Cuts(topology, topology.Preorder(), size, avoid, most);
        var isCut = new bool[topology.Capacity];
        foreach (int cut in cuts)
            isCut[cut] = true;
        return Array.ConvertAll(cuts, cut => new Region(topology, lengths, cut, isCut));
    }

    /// <summary>The region as it stands, to be changed apart from this one.</summary>
    public Region Copy()
    {
        var copy = (Region)MemberwiseClone();
        copy.Topology = Topology.Clone();
        copy.Lengths = [.. Lengths];
        return copy;
    }

    public bool IsTaxon(int tip) => whole.IsLeaf(Nodes[tip]);

    /// <summary>The tips that stand for regions below this one.</summary>
    public IEnumerable<int> LowerCuts() => Enumerable.Range(1, Topology.TaxonCount - 1).Where(tip => !IsTaxon(tip));

    /// <summary>A value for each edge of the whole tree, as one for each of the region's.</summary>
    public bool[] Local(bool[] byEdge) => [.. Nodes.Select((edge, local) => local > 0 && byEdge[edge])];

    /// <summary>Whether a node is within three edges of a tip that stands for another region.</summary>
    public bool IsNearBorder(int node)
    {
        bool Reaches(Subtree subtree, int steps)
        {
            if (Topology.IsLeaf(subtree.Node) || steps == 0)
                return Topology.IsLeaf(subtree.Node) && !IsTaxon(subtree.Node);
            var (first, second) = Topology.Divide(subtree);
            return Reaches(first, steps - 1) || Reaches(second, steps - 1);
        }
        int parent = Topology.Parent(node);
        return Reaches(new Subtree(node, parent), 3) || Reaches(new Subtree(parent, node), 3);
    }

    /// <summary>
    /// Copies the part back. A cut edge takes its length from whichever of its two regions is written last.
    /// </summary>
    public void WriteBack(double[] lengths)
    {
        for (int node = 1; node < Nodes.Length; node++)
        {
            lengths[Nodes[node]] = Lengths[node];
            if (!Topology.IsLeaf(node))
                whole.SetChildren(Nodes[node], Nodes[Topology.Left(node)], Nodes[Topology.Right(node)]);
        }
    }
}
