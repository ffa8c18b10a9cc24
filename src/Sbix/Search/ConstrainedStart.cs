using Sbix.Trees;

namespace Sbix.Search;

/// <summary>
/// Builds a tree that has a constraint's splits, and otherwise follows a guide tree. The guide resolves each polytomy,
/// as it arranges one taxon of each child. Its clades of taxa that the constraint lacks then go where they hung.
/// </summary>
internal sealed class ConstrainedStart
{
    private readonly Tree constraint;
    private readonly int[] taxonOf;
    private readonly int taxa;
    private readonly int root;

    // The guide as it hangs from the root taxon: its nodes in preorder, and by node, its place there and its parent.
    private readonly List<int> order = [];
    private readonly int[] places;
    private readonly int[] parents;
    private readonly int[] depths;

    // The new tree: the children of each inner node, and by node, its key and the clades that hang on its edge.
    private readonly List<(int First, int Second)> inner = [];
    private readonly List<ulong> keys;
    private readonly Dictionary<int, List<int>> hanging = [];

    /// <summary>The <paramref name="constraint"/> has a leaf and a clade at its root.</summary>
    public ConstrainedStart(Tree constraint, int[] taxonOf, ulong[] keysOfTaxa, Topology guide)
    {
        (this.constraint, this.taxonOf, taxa, keys) = (constraint, taxonOf, guide.TaxonCount, [.. keysOfTaxa]);
        root = taxonOf[constraint.Children(0).First(constraint.IsLeaf)];
        (places, parents, depths) = (new int[guide.Capacity], new int[guide.Capacity], new int[guide.Capacity]);
        var pending = new Stack<Subtree>([new Subtree(guide.Parent(root), root)]);
        while (pending.TryPop(out Subtree next))
        {
            (places[next.Node], parents[next.Node], depths[next.Node]) = (
                order.Count,
                next.From,
                depths[next.From] + 1
            );
            order.Add(next.Node);
            if (guide.IsLeaf(next.Node))
                continue;
            var (first, second) = guide.Divide(next);
            pending.Push(second);
            pending.Push(first);
        }
    }

    public Topology Build()
    {
        int top = Resolve();
        int constrained = inner.Count;
        HangFreeClades();

        // Each join takes nodes that are already made, so the free clades come first.
        List<(int, int)> joins = [];
        var made = new int[taxa + inner.Count];
        int Made(int first, int second)
        {
            joins.Add((first, second));
            return taxa + joins.Count - 1;
        }
        int Final(int node) => node < taxa ? node : made[node];
        int Laden(int node) =>
            hanging.GetValueOrDefault(node, []).Aggregate(Final(node), (below, free) => Made(below, Final(free)));
        foreach (
            int index in Enumerable
                .Range(constrained, inner.Count - constrained)
                .Concat(Enumerable.Range(0, constrained))
        )
            made[taxa + index] = Made(Laden(inner[index].First), Laden(inner[index].Second));
        Made(Laden(top), root);
        return TopologyConversion.FromJoins(taxa, joins);
    }

    private int Join(int first, int second)
    {
        inner.Add((first, second));
        keys.Add(keys[first] ^ keys[second]);
        return keys.Count - 1;
    }

    /// <summary>Gives the top of the binary tree of the constraint's taxa.</summary>
    private int Resolve()
    {
        var clades = new Clade[constraint.NodeCount];
        for (int node = constraint.NodeCount - 1; node > 0; node--)
        {
            if (constraint.IsLeaf(node))
            {
                clades[node] = new Clade(taxonOf[node], taxonOf[node], 1);
                continue;
            }
            Clade[] children =
            [
                .. constraint.Children(node).Select(child => clades[child]).OrderBy(child => places[child.Taxon]),
            ];
            int size = children.Sum(child => child.Size);
            int passed = 0;

            // The median taxon in the guide's order is not one that the guide has far from the others.
            clades[node] = new Clade(
                Arrange(children),
                children.First(child => 2 * (passed += child.Size) >= size).Taxon,
                size
            );
        }
        return clades[constraint.Children(0).First(child => !constraint.IsLeaf(child))].Node;
    }

    /// <summary>Joins neighbours in the guide's order, those first whose common ancestor there is lowest.</summary>
    private int Arrange(Clade[] children)
    {
        var waiting = new Stack<(int Node, int Depth)>();
        for (int i = 0; ; i++)
        {
            int node = children[i].Node;
            int depth =
                i + 1 == children.Length ? -1
                : children.Length == 2 ? 0
                : DepthOfAncestor(children[i].Taxon, children[i + 1].Taxon);
            while (waiting.TryPeek(out var last) && last.Depth >= depth)
                node = Join(waiting.Pop().Node, node);
            if (depth < 0)
                return node;
            waiting.Push((node, depth));
        }
    }

    private int DepthOfAncestor(int earlier, int later)
    {
        while (places[later] > places[earlier])
            later = parents[later];
        return depths[later];
    }

    /// <summary>
    /// A free clade hangs above the constraint's taxa beside it in the guide; or, if those are no clade here, above
    /// their larger part.
    /// </summary>
    private void HangFreeClades()
    {
        Dictionary<ulong, int> nodeOfKey = keys.Index()
            .Where(node => node.Item != 0)
            .ToDictionary(node => node.Item, node => node.Index);
        var below = new (ulong Key, int Size, int Node)[places.Length];
        var hasChild = new bool[places.Length];
        foreach (int node in Enumerable.Reverse(order))
        {
            var own = node < taxa ? (Key: keys[node], Size: keys[node] == 0 ? 0 : 1, Node: node) : below[node];
            int parent = parents[node];
            if (!hasChild[parent])
            {
                (below[parent], hasChild[parent]) = (own, true);
                continue;
            }
            var (larger, smaller) = own.Size >= below[parent].Size ? (own, below[parent]) : (below[parent], own);
            if (larger.Size > 0 && smaller.Size == 0)
                hanging[larger.Node] = [.. hanging.GetValueOrDefault(larger.Node, []), smaller.Node];
            ulong key = larger.Key ^ smaller.Key;
            below[parent] = (
                key,
                larger.Size + smaller.Size,
                larger.Size == 0 ? Join(larger.Node, smaller.Node) : nodeOfKey.GetValueOrDefault(key, larger.Node)
            );
        }
    }

    /// <summary>A node of the new tree, the taxon that stands for it in the guide, and its number of taxa.</summary>
    private readonly record struct Clade(int Node, int Taxon, int Size);
}
