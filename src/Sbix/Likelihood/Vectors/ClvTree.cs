using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>
/// A region's tree with its conditional likelihoods, through which every change to that tree passes. Each node has one
/// message: what its subtree says to the neighbour that it faces, at that neighbour's end of their edge. If a node
/// faces a neighbour, so does everything behind it. One instance serves one caller at a time.
/// </summary>
internal sealed unsafe class ClvTree(RunContext context, VectorWidth width)
{
    private readonly Stack<Subtree> pending = new();
    private Clv[] tips = [];
    private int[] facing = [];
    private LikelihoodKernel? kernel;

    public LikelihoodKernel Kernel => kernel!;

    public SiteLayout Layout => Kernel.Layout;

    public ClvStore Store { get; } = new();

    /// <summary>To be changed only by this class.</summary>
    public Topology Topology { get; private set; } = new(2, 0, 1);

    /// <summary>To be changed only by this class.</summary>
    public double[] Lengths { get; private set; } = [];

    /// <summary>The nodes that have taken part in a swap.</summary>
    public bool[] Rearranged { get; private set; } = [];

    /// <summary>
    /// Takes on a region, and changes it in place. <paramref name="beyondTip"/> gives the vector of a tip that is no
    /// taxon.
    /// </summary>
    public ClvTree Load(Region region, Alignment alignment, SiteLayout layout, Func<int, AlignedFloats?> beyondTip)
    {
        Reset(layout, region.Topology, region.Lengths);
        tips = new Clv[Topology.TaxonCount];
        facing = new int[Topology.Capacity];
        Array.Fill(facing, Topology.None);
        context.ForRanges(tips.Length, 16, (start, end, _) =>
        {
            for (int tip = start; tip < end; tip++)
            {
                tips[tip] = region.IsTaxon(tip)
                    ? new Clv(layout.Encode(alignment.Rows[region.Nodes[tip]]))
                    : new Clv((beyondTip(tip) ?? layout.Ones).Pointer, layout.Ones.Pointer);
            }
        });
        return this;
    }

    /// <summary>
    /// Becomes a copy of <paramref name="source"/> that can be changed freely. It reads the source's vectors for as
    /// long as they hold, so the source must rest meanwhile.
    /// </summary>
    public ClvTree Fork(ClvTree source)
    {
        Reset(source.Layout, source.Topology.Clone(), [.. source.Lengths]);
        tips = source.tips;
        facing = [.. source.facing];
        Store.Borrow(source.Store);
        return this;
    }

    public double LengthTo(Subtree subtree) => Lengths[Topology.Edge(subtree.Node, subtree.From)];

    public void SetLength(int edge, double length)
    {
        if (length == Lengths[edge])
            return;
        Lengths[edge] = length;
        int parent = Topology.Parent(edge);
        if (facing[edge] == parent)
            Invalidate(edge);
        if (facing[parent] == edge)
            Invalidate(parent);
    }

    /// <summary>A nearest-neighbour interchange (NNI). Every change of topology is a chain of these.</summary>
    public void Swap(int edge, Pairing pairing)
    {
        int parent = Topology.Parent(edge);
        int lowered = Topology.Sibling(edge);
        Invalidate(edge);
        Invalidate(parent);
        Topology.Swap(edge, pairing);
        Rearranged[edge] = Rearranged[parent] = true;
        int raised = Topology.Sibling(edge);

        // The two subtrees keep their edges, so what they say still holds at their new nodes.
        if (facing[lowered] == parent)
            facing[lowered] = edge;
        if (facing[raised] == edge)
            facing[raised] = parent;
    }

    /// <summary>Takes on the topology and lengths of a fork, or of several.</summary>
    public void Adopt(Topology topology, double[] lengths)
    {
        for (int node = 1; node < lengths.Length; node++)
        {
            SetLength(node, lengths[node]);
            for (int slot = 0; slot < 3; slot++)
            {
                if (topology.Neighbour(node, slot) != Topology.Neighbour(node, slot))
                    Invalidate(node);
            }
        }
        Topology.CopyFrom(topology);
    }

    /// <summary>What a subtree says at its top node.</summary>
    public Clv At(Subtree subtree)
    {
        if (Topology.IsLeaf(subtree.Node))
            return tips[subtree.Node];
        var (first, second) = Topology.Divide(subtree);
        return new Clv(Message(first), Message(second));
    }

    /// <summary>What a subtree says at the far end of its edge. The last few that were asked for stay valid.</summary>
    public float* Message(Subtree subtree)
    {
        if (!IsReady(subtree))
            pending.Push(subtree);
        while (pending.TryPeek(out Subtree next))
        {
            if (Topology.IsLeaf(next.Node))
            {
                Send(pending.Pop(), tips[next.Node]);
                continue;
            }

            // A tip goes last, so that few results wait at a time.
            var (first, second) = Topology.Divide(next);
            if (Topology.IsLeaf(first.Node))
                (first, second) = (second, first);
            if (!IsReady(first))
            {
                pending.Push(first);
                continue;
            }
            Store.Hold(first.Node, true);
            if (!IsReady(second))
            {
                pending.Push(second);
                continue;
            }
            Store.Hold(second.Node, true);
            Send(pending.Pop(), new Clv(Store[first.Node], Store[second.Node]));
            Store.Hold(first.Node, false);
            Store.Hold(second.Node, false);
        }
        return Store.HandOut(subtree.Node);
    }

    /// <summary>A copy of what a subtree says at its top node, up to a factor for each site.</summary>
    public AlignedFloats Export(Subtree subtree)
    {
        var copy = new AlignedFloats(Layout.Length, zeroed: false);
        Kernel.Propagate(At(subtree), 0, copy.Pointer);
        Layout.ClearExponents(copy);
        return copy;
    }

    /// <summary>Gives an edge its best length.</summary>
    public void FitLength(int edge)
    {
        int parent = Topology.Parent(edge);
        SetLength(edge, Kernel.BestLength(At(new Subtree(edge, parent)), At(new Subtree(parent, edge)), Lengths[edge]));
    }

    /// <summary>
    /// The region's log-likelihood, but for a constant that comes from beyond its borders. All messages then face the
    /// inner <paramref name="node"/>.
    /// </summary>
    public double LogLikelihood(int node)
    {
        float* From(int slot) => Message(new Subtree(Topology.Neighbour(node, slot), node));
        return Kernel.AtNode(From(0), From(1), From(2));
    }

    /// <summary>The same, and that of each site.</summary>
    public double LogLikelihood(double[] bySite)
    {
        int top = Topology.Top;
        Kernel.Prepare(At(new Subtree(top, Topology.Anchor)), At(new Subtree(Topology.Anchor, top)));
        return Kernel.LogLikelihood(Math.Max(Lengths[top], Layout.Shortest), bySite);
    }

    private void Reset(SiteLayout layout, Topology topology, double[] lengths)
    {
        if (kernel?.Layout != layout)
            kernel = new LikelihoodKernel(layout, context, width);
        Topology = topology;
        Lengths = lengths;
        Rearranged = new bool[topology.Capacity];
        pending.Clear();
        Store.Reset(topology.Capacity, layout.Length);
    }

    /// <summary>Drops a node's message, and those that were made from it.</summary>
    private void Invalidate(int node)
    {
        for (int before = Topology.None; facing[node] != Topology.None && facing[node] != before; )
        {
            int next = facing[node];
            facing[node] = Topology.None;
            Store.Release(node);
            (before, node) = (node, next);
        }
    }

    private void Send(Subtree subtree, Clv top)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        Kernel.Propagate(top, Math.Max(LengthTo(subtree), Layout.Shortest), Store.Claim(subtree.Node));
        facing[subtree.Node] = subtree.From;
    }

    private bool IsReady(Subtree subtree) => facing[subtree.Node] == subtree.From && Store[subtree.Node] is not null;
}
