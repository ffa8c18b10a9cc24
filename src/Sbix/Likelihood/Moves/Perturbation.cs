using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// A try at leaving a local optimum, as in IQ-TREE (Nguyen et al. 2015): random NNIs, and then a new climb. The NNIs
/// are among doubtful edges near each other, so a gain in one part of the tree is not lost to bad luck in another.
/// </summary>
internal sealed class Perturbation(HillClimb climb, double marginScale, SeededRandom random)
{
    private const int SmallestPatch = 4;
    private const int LargestPatch = 36;

    /// <summary>
    /// SPR follows the NNIs unless they have led back to the old tree, or far below it; in log units.
    /// </summary>
    private const double Same = 0.1;
    private const double Hopeless = 15;

    private readonly Topology topology = climb.Tree.Topology;

    /// <summary>
    /// The chance with which an edge is swapped: a half at a margin of the scale, and ever less beyond.
    /// </summary>
    public static double Doubt(double margin, double scale) => scale / (scale + Math.Max(0, margin));

    /// <summary>
    /// Around the edge <paramref name="centre"/> of a tree whose log-likelihood is <paramref name="before"/>.
    /// </summary>
    public void Run(int centre, double before)
    {
        List<int> patch = Patch(centre, SmallestPatch + random.Next(LargestPatch - SmallestPatch));
        var active = new bool[topology.Capacity];
        for (int swap = 0; swap < patch.Count; swap++)
        {
            int edge = swap == 0 ? centre : patch[random.Next(patch.Count)];
            if (swap == 0 || random.NextDouble() < Doubt(climb.Margins[edge], marginScale))
                SwapAtRandom(climb.Tree, edge, random, active);
        }
        bool[] visited = climb.SwapUntilQuiet(active);
        double gain = climb.Tree.LogLikelihood(centre) - before;
        if (Math.Abs(gain) > Same && gain > -Hopeless)
            climb.MoveSubtrees(visited);
    }

    /// <summary>Makes one of an edge's two NNIs, if the tree may, and marks the edges that it touches.</summary>
    public static void SwapAtRandom(ClvTree tree, int edge, SeededRandom random, bool[] touched)
    {
        if (!tree.Topology.MaySwap(edge))
            return;
        tree.Swap(edge, random.Next(2) == 0 ? Pairing.AWithC : Pairing.AWithD);
        foreach (int other in Touching(tree.Topology, edge))
            touched[other] = true;
    }

    private static int[] Touching(Topology topology, int edge) =>
        [.. topology.EdgesAt(edge), .. topology.EdgesAt(topology.Parent(edge))];

    /// <summary>About so many connected inner edges.</summary>
    private List<int> Patch(int centre, int size)
    {
        List<int> patch = [centre];
        for (int next = 0; next < patch.Count && patch.Count < size; next++)
            patch.AddRange([
                .. Touching(topology, patch[next]).Where(edge => topology.IsInnerEdge(edge) && !patch.Contains(edge)),
            ]);
        return patch;
    }
}
