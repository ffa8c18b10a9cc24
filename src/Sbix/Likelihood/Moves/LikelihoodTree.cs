using Sbix.Search;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// The likelihood vectors of a region. Each node holds one message: what its subtree says to the neighbour that it
/// faces, at that neighbour's end of their edge. If a node faces a neighbour, so does everything behind it; so once the
/// subtrees around a change have been asked for, only the nodes at the change go stale. One instance a thread.
/// </summary>
internal sealed unsafe class LikelihoodTree(Alignment alignment) : IRegionTree
{
    private readonly List<AlignedFloats> buffers = [];
    private readonly Stack<Subtree> pending = new();
    private AlignedFloats[] messages = [];
    private AlignedFloats?[] borders = [];
    private Partial[] tips = [];
    private int[] facing = [];
    private int buffersInUse;
    private LikelihoodKernel? kernel;

    public LikelihoodKernel Kernel => kernel!;

    public Topology Topology { get; private set; } = new(2, 0, 1);

    public double[] Lengths { get; private set; } = [];

    public int VectorsHeld => buffers.Count;

    public LikelihoodTree Load(
        Region region,
        SiteLayout layout,
        Func<int, AlignedFloats?> beyondTip,
        VectorWidth? width = null
    )
    {
        if (kernel?.Layout != layout)
            kernel = LikelihoodKernel.For(layout, width);
        if (buffers.Count > 0 && buffers[0].Length < layout.Length)
            buffers.Clear();
        (Topology, Lengths, buffersInUse) = (region.Topology, region.Lengths, 0);
        messages = Array.ConvertAll(region.Nodes, _ => Borrow());
        (tips, borders, facing) = (
            new Partial[Topology.TaxonCount],
            new AlignedFloats?[Topology.TaxonCount],
            new int[messages.Length]
        );
        InvalidateAll();
        for (int tip = 0; tip < tips.Length; tip++)
        {
            // A sequence's vector is zeros and ones, so it is its own square.
            if (region.IsTaxon(tip))
            {
                float* own = Borrow().Pointer;
                layout.FillTip(alignment.Rows[region.Nodes[tip]], own);
                tips[tip] = new Partial(own, own);
            }
            else
            {
                borders[tip] = beyondTip(tip) ?? layout.Ones;
                tips[tip] = new Partial(borders[tip]!.Pointer, layout.Ones.Pointer);
            }
        }
        return this;
    }

    /// <summary>
    /// Space for a vector, until the next <see cref="Load"/>. It has room to spare, as layouts vary a little.
    /// </summary>
    public AlignedFloats Borrow()
    {
        if (buffersInUse == buffers.Count)
            buffers.Add(
                new AlignedFloats(
                    buffers.Count > 0 ? buffers[0].Length : Kernel.Layout.Length + (Kernel.Layout.Length / 8)
                )
            );
        return buffers[buffersInUse++];
    }

    public double LengthTo(Subtree subtree) => Lengths[Topology.Edge(subtree.Node, subtree.From)];

    public void Invalidate(int node) => facing[node] = Topology.None;

    public void InvalidateAll() => Array.Fill(facing, Topology.None);

    /// <summary>After a change to the edges at a node.</summary>
    public void InvalidateAround(int node)
    {
        Invalidate(node);
        for (int slot = 0; slot < 3; slot++)
            Invalidate(Topology.Neighbour(node, slot));
    }

    /// <summary>What a subtree says at its top node.</summary>
    public Partial At(Subtree subtree)
    {
        if (Topology.IsLeaf(subtree.Node))
            return tips[subtree.Node];
        var (first, second) = Topology.Divide(subtree);
        return new Partial(Message(first), Message(second));
    }

    /// <summary>What a subtree says at the far end of its edge.</summary>
    public float* Message(Subtree subtree)
    {
        if (!IsReady(subtree))
            pending.Push(subtree);
        while (pending.TryPeek(out Subtree next))
        {
            bool isTip = Topology.IsLeaf(next.Node);
            var (first, second) = isTip ? default : Topology.Divide(next);
            if (!isTip && !IsReady(first))
                pending.Push(first);
            else if (!isTip && !IsReady(second))
                pending.Push(second);
            else
                Send(pending.Pop(), counts: false);
        }
        return messages[subtree.Node].Pointer;
    }

    public AlignedFloats Export(Subtree subtree)
    {
        var copy = new AlignedFloats(Kernel.Layout.Length);
        Kernel.Propagate(At(subtree), 0, copy.Pointer);
        Kernel.Normalise(copy.Pointer);
        return copy;
    }

    /// <summary>Gives an edge its best length.</summary>
    public void FitEdge(int edge)
    {
        int parent = Topology.Parent(edge);
        Lengths[edge] = Kernel.BestLength(At(new Subtree(edge, parent)), At(new Subtree(parent, edge)), Lengths[edge]);
        Invalidate(edge);
        Invalidate(parent);
    }

    /// <summary>The region's log-likelihood, but for a constant that comes from beyond its borders.</summary>
    public double LogLikelihood()
    {
        InvalidateAll();
        int[] preorder = Topology.Preorder();
        double total = 0;
        for (int i = preorder.Length - 1; i >= 0; i--)
            total += Send(new Subtree(preorder[i], Topology.Parent(preorder[i])), counts: true);
        Partial anchor = tips[Topology.Anchor];
        return total + Kernel.AtNode(anchor.First, anchor.Second, messages[Topology.Top].Pointer).With;
    }

    /// <summary>The messages from behind must be ready.</summary>
    private double Send(Subtree subtree, bool counts)
    {
        float* message = messages[subtree.Node].Pointer;
        bool isTip = Topology.IsLeaf(subtree.Node);
        var (first, second) = isTip ? default : Topology.Divide(subtree);
        Partial top = isTip
            ? tips[subtree.Node]
            : new Partial(messages[first.Node].Pointer, messages[second.Node].Pointer);
        Kernel.Propagate(top, Math.Max(LengthTo(subtree), Kernel.Shortest), message);
        facing[subtree.Node] = subtree.From;

        // One sequence cannot leave the range of a float.
        return isTip ? 0 : Kernel.Normalise(message, counts);
    }

    private bool IsReady(Subtree subtree) => facing[subtree.Node] == subtree.From;
}
