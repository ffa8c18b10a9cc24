using Sbix.Search;
using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>
/// The profiles of a region's subtrees. Each inner node holds one profile, of the subtree seen from the neighbour that
/// it faces, and is recomputed when asked for another side. If a node faces a neighbour, so does everything behind it;
/// so once the subtrees around a change have been asked for, only the nodes between them go stale.
/// </summary>
internal sealed class ProfileTree : IRegionTree
{
    private readonly List<AlignedFloats> buffers = [];
    private readonly Stack<Subtree> pending = new();
    private AlignedFloats[] profiles = [];
    private int[] facing = [];
    private int buffersInUse;
    private (Region Region, ProfileKernel Kernel)? loaded;

    public ProfileKernel Kernel => loaded!.Value.Kernel;

    /// <summary>Space for the kernel to add up the scales of merges, by slot.</summary>
    public AlignedFloats LogScales { get; private set; } = new(0);

    public Topology Topology => loaded!.Value.Region.Topology;

    public double[] Lengths => loaded!.Value.Region.Lengths;

    /// <summary>
    /// Takes on a region. <paramref name="beyondTip"/> gives the profile of a tip that is no taxon, or null for no
    /// information.
    /// </summary>
    public void Load(Region region, ProfileKernel kernel, Func<int, AlignedFloats?>? beyondTip = null)
    {
        loaded = (region, kernel);
        if (buffers.Count > 0 && buffers[0].Length < kernel.Layout.Length)
            buffers.Clear();
        if (LogScales.Length < kernel.Layout.SlotWeights.Length)
            LogScales = new AlignedFloats(kernel.Layout.SlotWeights.Length);
        buffersInUse = 0;
        profiles = new AlignedFloats[region.Nodes.Length];
        facing = new int[profiles.Length];
        Array.Fill(facing, Topology.None);
        for (int node = 0; node < profiles.Length; node++)
        {
            if (!Topology.IsLeaf(node))
                profiles[node] = Borrow();
            else if (region.IsTaxon(node))
                Kernel.Layout.FillLeaf(region.Nodes[node], profiles[node] = Borrow());
            else if (beyondTip?.Invoke(node) is { } beyond)
                profiles[node] = beyond;
            else
                (profiles[node] = Borrow()).Span.Clear();
        }
    }

    /// <summary>Space for a profile, until the next <see cref="Load"/>.</summary>
    public AlignedFloats Borrow()
    {
        if (buffersInUse == buffers.Count)
            buffers.Add(new AlignedFloats(buffers.Count > 0 ? buffers[0].Length : Kernel.Layout.LengthWithAnyRates));
        return buffers[buffersInUse++];
    }

    public double LengthTo(Subtree subtree) => Lengths[Topology.Edge(subtree.Node, subtree.From)];

    public void Invalidate(int node) => facing[node] = Topology.None;

    public AlignedFloats Profile(Subtree subtree)
    {
        if (!IsReady(subtree))
            pending.Push(subtree);
        while (pending.TryPeek(out Subtree next))
        {
            var (first, second) = Topology.Divide(next);
            if (!IsReady(first))
            {
                pending.Push(first);
            }
            else if (!IsReady(second))
            {
                pending.Push(second);
            }
            else
            {
                Kernel.Merge(
                    profiles[first.Node],
                    LengthTo(first),
                    profiles[second.Node],
                    LengthTo(second),
                    profiles[next.Node]
                );
                facing[next.Node] = pending.Pop().From;
            }
        }
        return profiles[subtree.Node];
    }

    public AlignedFloats Export(Subtree subtree)
    {
        var copy = new AlignedFloats(Kernel.Layout.Length);
        Profile(subtree).Span[..copy.Length].CopyTo(copy.Span);
        return copy;
    }

    /// <summary>Sets an edge's length to the distance between the profiles on its two sides.</summary>
    public void MeasureEdge(int edge)
    {
        int parent = Topology.Parent(edge);
        Lengths[edge] = Kernel
            .Distance(Profile(new Subtree(edge, parent)), Profile(new Subtree(parent, edge)), Lengths[edge])
            .Distance;
    }

    public void MeasureAllEdges()
    {
        foreach (int edge in Topology.Preorder())
            MeasureEdge(edge);
    }

    /// <summary>
    /// Each site's log-likelihood with all lengths multiplied by <paramref name="rate"/>, less the log-frequencies of
    /// the tips' states.
    /// </summary>
    public double[] SiteLogLikelihoods(double rate)
    {
        LogScales.Span.Clear();
        int[] preorder = Topology.Preorder();
        for (int i = preorder.Length - 1; i >= 0; i--)
        {
            int node = preorder[i],
                left = Topology.Left(node),
                right = Topology.Right(node);
            if (!Topology.IsLeaf(node))
                Kernel.Merge(
                    profiles[left],
                    rate * Lengths[left],
                    profiles[right],
                    rate * Lengths[right],
                    profiles[node],
                    LogScales
                );
        }
        int top = Topology.Top;
        Kernel.Merge(profiles[top], 0, profiles[Topology.Anchor], rate * Lengths[top], profiles[top], LogScales);
        Array.Fill(facing, Topology.None);
        return LogScalesBySite();
    }

    public double[] LogScalesBySite() =>
        Array.ConvertAll(Kernel.Layout.Slots, slot => Math.Log(2) * LogScales.Span[slot]);

    private bool IsReady(Subtree subtree) => Topology.IsLeaf(subtree.Node) || facing[subtree.Node] == subtree.From;
}
