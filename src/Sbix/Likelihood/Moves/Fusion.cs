using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// A connected set of nodes that a rival tree arranges in another way, as in tree fusing (Goloboff 1999).
/// </summary>
/// <param name="Nodes">Top first, each with its children and its length in the rival.</param>
/// <param name="Key">Is the same for the same arrangement of the same clades.</param>
internal sealed record Fusion((int Node, int Left, int Right, double Length)[] Nodes, ulong Key)
{
    /// <summary>The sets by which a rival differs from a tree, in the tree's numbers. Both have one anchor.</summary>
    public static IEnumerable<Fusion> Between(Topology tree, Topology rival, double[] rivalLengths)
    {
        ulong[] clades = tree.CladeHashes(tree.Preorder());
        ulong[] rivalClades = rival.CladeHashes(rival.Preorder());
        Dictionary<ulong, Queue<int>> spare = Sets(tree, clades, rivalClades)
            .ToDictionary(set => clades[set.Key], set => new Queue<int>(set));
        var own = new int[tree.Capacity];
        IGrouping<int, int>[] sets = [.. Sets(rival, rivalClades, clades)];
        foreach (IGrouping<int, int> set in sets)
        {
            foreach (int node in set)
                own[node] = spare[rivalClades[set.Key]].Dequeue();
        }
        return sets.Where(set => set.Count() > 1)
            .Select(set => new Fusion(
                [.. set.Select(node => (own[node], own[rival.Left(node)], own[rival.Right(node)], rivalLengths[node]))],
                set.Aggregate(0UL, (key, node) => key ^ SeededRandom.Derive(rivalClades[node], 0))
            ));
    }

    /// <summary>Gives a tree this arrangement, and marks the edges at its nodes.</summary>
    public bool[] ApplyTo(ClvTree tree)
    {
        Topology topology = tree.Topology.Clone();
        double[] lengths = [.. tree.Lengths];
        var touched = new bool[lengths.Length];
        foreach (var (node, left, right, length) in Nodes)
        {
            topology.SetChildren(node, left, right);
            lengths[node] = node == Nodes[0].Node ? lengths[node] : length;
            tree.Rearranged[node] = touched[node] = touched[left] = touched[right] = true;
        }
        tree.Adopt(topology, lengths);
        return touched;
    }

    /// <summary>The nodes, by the nearest at or above them whose clade the other tree has too.</summary>
    private static IEnumerable<IGrouping<int, int>> Sets(Topology tree, ulong[] clades, ulong[] otherClades)
    {
        HashSet<ulong> shared = [.. otherClades];
        int[] preorder = tree.Preorder();
        var tops = new int[tree.Capacity];
        foreach (int node in preorder)
            tops[node] = shared.Contains(clades[node]) ? node : tops[tree.Parent(node)];
        return preorder.GroupBy(node => tops[node]);
    }
}
