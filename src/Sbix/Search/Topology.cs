using Sbix.Runtime;

namespace Sbix.Search;

/// <summary>The three ways to pair the subtrees A, B, C and D around an edge.</summary>
internal enum Pairing
{
    /// <summary>AB|CD, as the tree stands.</summary>
    Current,

    /// <summary>AC|BD.</summary>
    AWithC,

    /// <summary>AD|BC.</summary>
    AWithD,
}

/// <summary>
/// The subtree that starts at <paramref name="Node"/> when entered from its neighbour <paramref name="From"/>.
/// </summary>
internal readonly record struct Subtree(int Node, int From);

/// <summary>
/// An unrooted binary tree that is changed in place. Taxa are nodes 0 to N - 1 and inner nodes follow.
/// It hangs from one leaf, the anchor, so that each other node can name the edge above it. While it is
/// being grown, some taxa are not yet in it.
/// </summary>
internal sealed partial class Topology
{
    public const int None = -1;

    // Three links a node: parent, left child, right child. The anchor's "parent" is its only neighbour.
    private readonly int[] links;

    /// <summary>A tree of one edge between two taxa.</summary>
    public Topology(int taxonCount, int anchor, int second)
    {
        TaxonCount = NodeCount = taxonCount;
        Anchor = anchor;
        links = new int[3 * Capacity];
        Array.Fill(links, None);
        links[3 * anchor] = second;
        links[3 * second] = anchor;
    }

    private Topology(Topology other)
    {
        (TaxonCount, NodeCount, Anchor) = (other.TaxonCount, other.NodeCount, other.Anchor);
        links = (int[])other.links.Clone();
        CopyConstraintFrom(other);
    }

    public int TaxonCount { get; }

    /// <summary>One more than the highest node number in use.</summary>
    public int NodeCount { get; private set; }

    /// <summary>The node count once every taxon is in the tree.</summary>
    public int Capacity => (2 * TaxonCount) - 2;

    public int Anchor { get; }

    /// <summary>The anchor's neighbour; every other node is below it.</summary>
    public int Top => links[3 * Anchor];

    public Topology Clone() => new(this);

    /// <summary>Goes back to the state of a clone.</summary>
    public void CopyFrom(Topology clone)
    {
        clone.links.CopyTo(links, 0);
        CopyConstraintFrom(clone);
    }

    public bool IsLeaf(int node) => node < TaxonCount;

    public bool Contains(int node) => links[3 * node] != None;

    public int Parent(int node) => links[3 * node];

    public int Left(int node) => links[(3 * node) + 1];

    public int Right(int node) => links[(3 * node) + 2];

    public int Sibling(int node) => Left(Parent(node)) ^ Right(Parent(node)) ^ node;

    /// <summary>Neighbour 0 is the parent, 1 and 2 are the children.</summary>
    public int Neighbour(int node, int slot) => links[(3 * node) + slot];

    /// <summary>Whether the edge above <paramref name="node"/> joins two inner nodes.</summary>
    public bool IsInnerEdge(int node) => !IsLeaf(node) && node != Top;

    /// <summary>The edge between two neighbours, named by the lower one.</summary>
    public int Edge(int node, int neighbour) => node != Anchor && Parent(node) == neighbour ? node : neighbour;

    /// <summary>The three edges at an inner node, or the one at a leaf.</summary>
    public int[] EdgesAt(int node) => IsLeaf(node) ? [Edge(node, Parent(node))] : [node, Left(node), Right(node)];

    /// <summary>The two subtrees into which an inner <paramref name="subtree"/> divides.</summary>
    public (Subtree First, Subtree Second) Divide(Subtree subtree)
    {
        int node = subtree.Node;
        int first = Left(node) == subtree.From ? Parent(node) : Left(node);
        int second = Right(node) == subtree.From ? Parent(node) : Right(node);
        return (new Subtree(first, node), new Subtree(second, node));
    }

    /// <summary>
    /// Side 0 to 3 (A to D) of an inner edge: its node's children, its sibling, and the rest of the tree.
    /// </summary>
    public Subtree Side(int edge, int side) =>
        side switch
        {
            0 => new Subtree(Left(edge), edge),
            1 => new Subtree(Right(edge), edge),
            2 => new Subtree(Sibling(edge), Parent(edge)),
            _ => new Subtree(Parent(Parent(edge)), Parent(edge)),
        };

    /// <summary>The child of <paramref name="edge"/> that stays below it under a rival pairing.</summary>
    public int KeptChild(int edge, Pairing pairing) => pairing == Pairing.AWithC ? Left(edge) : Right(edge);

    /// <summary>Rearranges the subtrees around an inner edge. Every edge keeps its name.</summary>
    public void Swap(int edge, Pairing pairing)
    {
        if (!MaySwap(edge))
            throw new InvalidOperationException("The swap would break the constraint.");
        int kept = KeptChild(edge, pairing);
        int raised = Left(edge) ^ Right(edge) ^ kept;
        int lowered = Sibling(edge);
        ReplaceChild(Parent(edge), lowered, raised);
        ReplaceChild(edge, raised, lowered);
        UpdateKeys(edge, alsoAbove: false);
    }

    /// <summary>
    /// One step of a regraft: the swap that carries <paramref name="moving"/> across the edge to
    /// <paramref name="across"/>, and pairs it with that node's neighbour <paramref name="target"/>.
    /// An owner that must know of the swap makes it itself, as <paramref name="swap"/>.
    /// </summary>
    /// <returns>The moving subtree, with the node that it now hangs from.</returns>
    public Subtree Carry(Subtree moving, int across, int target, Action<int, Pairing>? swap = null)
    {
        int edge = Edge(moving.From, across);
        var (child, outer) = edge == across ? (target, moving.Node) : (moving.Node, target);
        bool joinsSibling = outer == Sibling(edge);
        (swap ?? Swap)(edge, (child == Left(edge)) == joinsSibling ? Pairing.AWithC : Pairing.AWithD);
        return new Subtree(moving.Node, joinsSibling ? edge : Parent(edge));
    }

    /// <summary>
    /// Hangs <paramref name="taxon"/> on the edge above <paramref name="edge"/>, and returns the new inner node.
    /// </summary>
    public int Attach(int taxon, int edge)
    {
        int joint = NodeCount++;
        Interpose(joint, taxon, edge);
        return joint;
    }

    /// <summary>
    /// Moves <paramref name="node"/>, which must not be the top, with all below it to an edge outside that subtree.
    /// </summary>
    public void Regraft(int node, int edge)
    {
        int joint = Parent(node);
        int sibling = Sibling(node);
        bool wereStale = areKeysStale;
        ReplaceChild(Parent(joint), joint, sibling);
        Interpose(joint, node, edge == joint ? sibling : edge);
        areKeysStale = wereStale;
        UpdateKeys(Parent(sibling), alsoAbove: true);
        UpdateKeys(joint, alsoAbove: true);
    }

    /// <summary>
    /// Makes two nodes the children of an inner node, whatever they were linked to. For building whole trees.
    /// </summary>
    public void SetChildren(int node, int left, int right)
    {
        (links[(3 * node) + 1], links[(3 * node) + 2]) = (left, right);
        links[3 * left] = links[3 * right] = node;
        NodeCount = Math.Max(NodeCount, node + 1);
        areKeysStale = required is not null;
    }

    /// <summary>Every node but the anchor, parents before children. Each is also the name of an edge.</summary>
    public int[] Preorder()
    {
        var order = new int[(2 * (NodeCount - TaxonCount)) + 1];

        // The unused end of the result serves as the stack.
        int pending = order.Length - 1;
        order[pending] = Top;
        for (int count = 0; count < order.Length; count++)
        {
            int node = order[pending++];
            order[count] = node;
            if (!IsLeaf(node))
            {
                order[--pending] = Right(node);
                order[--pending] = Left(node);
            }
        }
        return order;
    }

    /// <summary>The number of leaves below each node.</summary>
    public int[] CladeSizes(int[] preorder)
    {
        var sizes = new int[Capacity];
        for (int i = preorder.Length - 1; i >= 0; i--)
        {
            int node = preorder[i];
            sizes[node] = IsLeaf(node) ? 1 : sizes[Left(node)] + sizes[Right(node)];
        }
        return sizes;
    }

    /// <summary>
    /// For each node, the exclusive or of the keys of the leaves below it. Keys are random unless given.
    /// </summary>
    public ulong[] CladeHashes(int[] preorder, Func<int, ulong>? keyOfLeaf = null)
    {
        var hashes = new ulong[Capacity];
        for (int i = preorder.Length - 1; i >= 0; i--)
        {
            int node = preorder[i];
            hashes[node] = IsLeaf(node)
                ? keyOfLeaf?.Invoke(node) ?? SeededRandom.Derive(0, node)
                : hashes[Left(node)] ^ hashes[Right(node)];
        }
        return hashes;
    }

    private void Interpose(int joint, int child, int edge)
    {
        ReplaceChild(Parent(edge), edge, joint);
        SetChildren(joint, edge, child);
    }

    private void ReplaceChild(int node, int old, int replacement)
    {
        links[
            (3 * node)
                + (
                    node == Anchor ? 0
                    : Left(node) == old ? 1
                    : 2
                )
        ] = replacement;
        links[3 * replacement] = node;
    }
}
