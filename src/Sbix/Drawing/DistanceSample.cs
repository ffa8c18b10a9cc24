using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>Two leaf nodes, with their distance in the input and along the tree.</summary>
internal readonly record struct PairDistance(int First, int Second, double Input, double OnTree);

/// <summary>
/// Sets tree distances beside input distances: for all pairs of a small tree, and a fixed random sample of a large one.
/// </summary>
internal sealed class DistanceSample
{
    public const int MaxPairs = 2000;

    private readonly Tree tree;
    private readonly double[] depths;
    private readonly int[] jumps;

    private DistanceSample(Tree tree)
    {
        this.tree = tree;
        depths = new double[tree.NodeCount];
        jumps = new int[tree.NodeCount];
        var levels = new int[tree.NodeCount];
        for (int node = 1; node < tree.NodeCount; node++)
        {
            int parent = tree.Parent(node),
                jump = jumps[parent];
            depths[node] = depths[parent] + (tree.Length(node) ?? 0);
            levels[node] = levels[parent] + 1;

            // Skew-binary jumps: two of equal length merge, so any ancestor is O(log N) steps away.
            jumps[node] = levels[parent] - levels[jump] == levels[jump] - levels[jumps[jump]] ? jumps[jump] : parent;
        }
    }

    public static List<PairDistance> Take(Tree tree, Func<string, string, double> inputDistance)
    {
        var sample = new DistanceSample(tree);
        int[] leaves = [.. tree.Leaves()];
        var pairs = new List<PairDistance>();
        foreach (var (earlier, later) in ChoosePairs(leaves.Length))
        {
            int first = leaves[earlier],
                second = leaves[later];
            double input = inputDistance(tree.Label(first) ?? "", tree.Label(second) ?? "");
            if (double.IsFinite(input))
                pairs.Add(new PairDistance(first, second, input, sample.PathLength(first, second)));
        }
        return pairs;
    }

    private static IEnumerable<(int Earlier, int Later)> ChoosePairs(int count)
    {
        long wanted = Math.Min(MaxPairs, (long)count * (count - 1) / 2);
        var random = new SeededRandom(1);
        var chosen = new HashSet<(int, int)>();
        while (chosen.Count < wanted)
        {
            int earlier = random.Next(count),
                later = random.Next(count);
            if (earlier < later && chosen.Add((earlier, later)))
                yield return (earlier, later);
        }
    }

    /// <summary>
    /// In preorder, the common ancestor is the first ancestor of the later leaf that does not come after the earlier
    /// one.
    /// </summary>
    private double PathLength(int earlier, int later)
    {
        int ancestor = later;
        while (ancestor > earlier)
            ancestor = jumps[ancestor] > earlier ? jumps[ancestor] : tree.Parent(ancestor);
        return depths[earlier] + depths[later] - (2 * depths[ancestor]);
    }
}
