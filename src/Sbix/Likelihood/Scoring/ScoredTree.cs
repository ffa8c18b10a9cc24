using Sbix.Search;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// A tree as a list of steps from its tips to its anchor. The larger child comes first, so at most log2 N results wait
/// at a time.
/// </summary>
internal sealed class ScoredTree
{
    /// <summary><paramref name="rowOf"/> gives the sequence of a tip, or null if nothing is known of it.</summary>
    public ScoredTree(Topology topology, double[] lengths, Func<int, byte[]?> rowOf)
    {
        int[] sizes = topology.CladeSizes(topology.Preorder());
        Steps = new Step[(2 * sizes[topology.Top]) - 1];
        var pending = new Stack<int>([topology.Top]);
        for (int place = Steps.Length - 1; pending.TryPop(out int node); place--)
        {
            Steps[place] = new Step(topology.IsLeaf(node), topology.IsLeaf(node) ? rowOf(node) : null, lengths[node]);
            if (topology.IsLeaf(node))
                continue;
            var (left, right) = (topology.Left(node), topology.Right(node));
            pending.Push(sizes[left] >= sizes[right] ? left : right);
            pending.Push(sizes[left] >= sizes[right] ? right : left);
        }
        AnchorRow = rowOf(topology.Anchor);
        Depth = 2 + int.Log2(sizes[topology.Top]);
    }

    public Step[] Steps { get; }

    public byte[]? AnchorRow { get; }

    /// <summary>The sequences of the tips that have one.</summary>
    public IEnumerable<byte[]> Rows => Steps.Select(step => step.Row).Append(AnchorRow).OfType<byte[]>();

    /// <summary>The most results that wait at a time.</summary>
    public int Depth { get; }

    public static ScoredTree Of(Topology topology, double[] lengths, Alignment alignment) =>
        new(topology, lengths, taxon => alignment.Rows[taxon]);

    /// <summary>A region as a tree of its own.</summary>
    public static ScoredTree Of(Region region, Alignment alignment) =>
        new(region.Topology, region.Lengths, tip => region.IsTaxon(tip) ? alignment.Rows[region.Nodes[tip]] : null);

    /// <summary>A tip, or the node above the last two results; and the length of the edge above it.</summary>
    internal readonly record struct Step(bool IsTip, byte[]? Row, double Length);
}
