using System.Numerics;
using Sbix.Sequences;

namespace Sbix.Search.Placement;

/// <summary>
/// A parsimonious sequence for each inner node, by Fitch's two passes on bit planes. A set of several states is
/// kept simply as "unknown" until the downward pass settles it, which is exact for sites with two states.
/// </summary>
internal sealed class AncestralSequences(BitPlanes leaves, int taxonCount)
{
    private readonly BitPlanes inner = new(taxonCount - 2, leaves.SiteCount, leaves.StateCount);
    private readonly int words = leaves.Words;

    /// <summary>
    /// An inner node has a state at every site. Its first plane marks those that its clade alone decides.
    /// </summary>
    public ulong[] this[int node] => node < taxonCount ? leaves[node] : inner[node - taxonCount];

    /// <summary>The sites of one word at which a node has a state.</summary>
    public ulong Stated(int node, int word) => node < taxonCount ? leaves[node][word] : ulong.MaxValue;

    public void Reconstruct(Topology topology, int[] preorder)
    {
        for (int i = preorder.Length - 1; i >= 0; i--)
        {
            if (!topology.IsLeaf(preorder[i]))
                Merge(this[topology.Left(preorder[i])], this[topology.Right(preorder[i])], this[preorder[i]]);
        }
        foreach (int node in preorder)
        {
            if (!topology.IsLeaf(node))
                Settle(
                    this[node],
                    this[topology.Parent(node)],
                    node == topology.Top,
                    this[topology.Left(node)],
                    this[topology.Right(node)]
                );
        }
    }

    /// <summary>Copies an inner node's sequence as one that is known at every site.</summary>
    public ulong[] Complete(int node)
    {
        ulong[] copy = [.. this[node]];
        copy.AsSpan(0, words).Fill(ulong.MaxValue);
        return copy;
    }

    private Vector<ulong> Unequal(ulong[] first, ulong[] second, int word)
    {
        Vector<ulong> unequal = default;
        for (int at = word + words; at < first.Length; at += words)
            unequal |= new Vector<ulong>(first, at) ^ new Vector<ulong>(second, at);
        return unequal;
    }

    private void Merge(ulong[] left, ulong[] right, ulong[] parent)
    {
        for (int word = 0; word < words; word += Vector<ulong>.Count)
        {
            Vector<ulong> conflict =
                new Vector<ulong>(left, word) & new Vector<ulong>(right, word) & Unequal(left, right, word);
            for (int at = word; at < parent.Length; at += words)
                ((new Vector<ulong>(left, at) | new Vector<ulong>(right, at)) & ~conflict).CopyTo(parent, at);
        }
    }

    /// <summary>An open site takes the parent's state if a child could have it, and otherwise a child's.</summary>
    private void Settle(ulong[] node, ulong[] parent, bool parentIsLeaf, ulong[] left, ulong[] right)
    {
        for (int word = 0; word < words; word += Vector<ulong>.Count)
        {
            Vector<ulong> open = ~new Vector<ulong>(node, word);
            Vector<ulong> neitherChild =
                new Vector<ulong>(left, word)
                & new Vector<ulong>(right, word)
                & Unequal(parent, left, word)
                & Unequal(parent, right, word);
            Vector<ulong> fromLeft = parentIsLeaf ? neitherChild | ~new Vector<ulong>(parent, word) : neitherChild;
            for (int at = word + words; at < node.Length; at += words)
                (
                    new Vector<ulong>(node, at)
                    | (
                        open
                        & Vector.ConditionalSelect(fromLeft, new Vector<ulong>(left, at), new Vector<ulong>(parent, at))
                    )
                ).CopyTo(node, at);
        }
    }
}
