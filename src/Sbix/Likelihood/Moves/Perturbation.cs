using Sbix.Runtime;
using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// Leaves local optima, as IQ-TREE does (Nguyen et al. 2015): random swaps, then a new climb, which is kept if it ends
/// no lower. The swaps are among doubtful edges near each other, so a gain in one part of the tree is not lost to bad
/// luck in another.
/// </summary>
internal sealed class Perturbation(LikelihoodTree tree, HillClimb climb, SeededRandom random)
{
    private const int LargestPatch = 24;

    /// <summary>
    /// Edges with a smaller margin than this are doubtful. A clearer one is swapped ever more seldom.
    /// </summary>
    private const double MarginScale = 10;

    private readonly Topology topology = tree.Topology;

    public void Run(int tries)
    {
        int[] edges = Array.FindAll(topology.Preorder(), topology.IsInnerEdge);
        double best = tree.LogLikelihood();
        for (int attempt = 0; attempt < tries && edges.Length > 0; attempt++)
        {
            var (kept, keptLengths, keptMargins) = (topology.Clone(), tree.Lengths.ToArray(), climb.Margins.ToArray());
            bool[] active = Shake(Patch(Array.FindAll(edges, IsDrawn) is { Length: > 0 } doubtful ? doubtful : edges));
            climb.Run(active);
            double found = tree.LogLikelihood();
            if (found >= best)
            {
                best = found;
                continue;
            }
            topology.CopyFrom(kept);
            keptLengths.CopyTo(tree.Lengths, 0);
            keptMargins.CopyTo(climb.Margins, 0);
            climb.Forget();
            tree.InvalidateAll();
        }
    }

    private bool IsDrawn(int edge) =>
        random.NextDouble() * (MarginScale + Math.Max(0, climb.Margins[edge])) < MarginScale;

    /// <summary>Connected inner edges, around one of the <paramref name="centres"/>.</summary>
    private List<int> Patch(int[] centres)
    {
        List<int> patch = [centres[random.Next(centres.Length)]];
        int size = 4 + random.Next(LargestPatch);
        for (int next = 0; next < patch.Count && patch.Count < size; next++)
        {
            int[] touching = [.. topology.EdgesAt(patch[next]), .. topology.EdgesAt(topology.Parent(patch[next]))];
            patch.AddRange([.. touching.Where(edge => topology.IsInnerEdge(edge) && !patch.Contains(edge))]);
        }
        return patch;
    }

    private bool[] Shake(List<int> patch)
    {
        var active = new bool[topology.Capacity];
        for (int swap = 0; swap < patch.Count; swap++)
        {
            int edge = patch[random.Next(patch.Count)];
            if (!IsDrawn(edge))
                continue;
            topology.Swap(edge, random.Next(2) == 0 ? Pairing.AWithC : Pairing.AWithD);
            foreach (int touched in (int[])[.. topology.EdgesAt(edge), .. topology.EdgesAt(topology.Parent(edge))])
                active[touched] = true;
        }
        tree.InvalidateAll();
        return active;
    }
}
