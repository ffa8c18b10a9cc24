using System.Globalization;
using Sbix.Trees;

namespace Sbix.Aligning.Guide;

/// <summary>
/// A rooted binary tree that is built from its leaves up. Leaves are numbered as the sequences are, and a node comes
/// after its children.
/// </summary>
internal sealed class GuideTree
{
    private readonly (int Left, int Right)[] children;
    private int nodeCount;

    public GuideTree(int leaves)
    {
        LeafCount = nodeCount = leaves;
        children = new (int, int)[(2 * leaves) - 1];
        (Lengths, Heights) = (new double[children.Length], new double[children.Length]);
        (Parents, Sizes) = (new int[children.Length], new int[children.Length]);
        Array.Fill(Sizes, 1);
    }

    public int LeafCount { get; }

    public int Root => children.Length - 1;

    /// <summary>Of the branch above each node, in substitutions per site.</summary>
    public double[] Lengths { get; }

    /// <summary>Half the mean distance across each node.</summary>
    public double[] Heights { get; }

    public int[] Parents { get; }

    /// <summary>The leaves below each node.</summary>
    public int[] Sizes { get; }

    /// <summary>The tree's leaves are named by their numbers.</summary>
    public static GuideTree Of(Tree tree)
    {
        var guide = new GuideTree(tree.LeafCount);
        var tops = new (int Node, double Length)[tree.NodeCount];
        for (int node = tree.NodeCount - 1; node >= 0; node--)
        {
            var (top, length) = tree.IsLeaf(node)
                ? (int.Parse(tree.Name(node)!, CultureInfo.InvariantCulture), 0.0)
                : tree.Children(node)
                    .Select(child => tops[child])
                    .Aggregate((left, right) => (guide.Join(left.Node, left.Length, right.Node, right.Length), 0));
            tops[node] = (top, length + (tree.Length(node) ?? 0));
        }
        return guide;
    }

    public bool IsLeaf(int node) => node < LeafCount;

    public (int Left, int Right) Children(int node) => children[node];

    public int Join(int left, double leftLength, int right, double rightLength)
    {
        int node = nodeCount++;
        children[node] = (left, right);
        (Lengths[left], Lengths[right]) = (Math.Max(0, leftLength), Math.Max(0, rightLength));
        Heights[node] = (Heights[left] + Lengths[left] + Heights[right] + Lengths[right]) / 2;
        Sizes[node] = Sizes[left] + Sizes[right];
        Parents[left] = Parents[right] = node;
        return node;
    }

    /// <summary>The nodes that are marked, and all below them.</summary>
    public bool[] WithDescendants(bool[] areMarked)
    {
        bool[] all = [.. areMarked];
        for (int node = Root - 1; node >= 0; node--)
            all[node] |= all[Parents[node]];
        return all;
    }

    public double Distance(int first, int second)
    {
        double distance = 0;
        while (first != second)
        {
            ref int lower = ref first < second ? ref first : ref second;
            distance += Lengths[lower];
            lower = Parents[lower];
        }
        return distance;
    }

    /// <summary>
    /// Parts the tree in up to so many clades, by opening the highest one while it is higher than given.
    /// </summary>
    public int[] Clades(int most, double leastHeight)
    {
        List<int> clades = [Root];
        while (
            clades.Count < most && clades.MaxBy(node => Heights[node]) is var highest && Heights[highest] > leastHeight
        )
        {
            clades.Remove(highest);
            clades.AddRange([children[highest].Left, children[highest].Right]);
        }
        return [.. clades.Order()];
    }
}
