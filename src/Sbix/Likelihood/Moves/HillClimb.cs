using Sbix.Likelihood.Vectors;
using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// Raises a tree's likelihood by NNI, SPR and new lengths. It starts at some edges, and follows each move outwards over
/// the edges that are its own. For each inner edge, <paramref name="margins"/> has how far its better NNI was behind
/// when it was last looked at.
/// </summary>
internal sealed class HillClimb(ClvTree tree, ClimbLimits limits, double[] margins, Predicate<int> isOwn)
{
    /// <summary>A pass revisits only the edges near a move, so little is left after this many.</summary>
    private const int MostNniPasses = 10;
    private const int MostSprPasses = 4;

    private readonly Topology topology = tree.Topology;
    private readonly NniFitter nni = new(tree);
    private readonly SprSearch spr = new(tree, limits);

    public ClvTree Tree => tree;

    public double[] Margins => margins;

    /// <summary>Sees each NNI that is fitted.</summary>
    public NniListener? Listener
    {
        init => nni.Listener = value;
    }

    /// <summary>The edges near a move that have not had another look.</summary>
    public bool[] Unsettled { get; } = new bool[tree.Topology.Capacity];

    public void Run(bool[] active) => MoveSubtrees(SwapUntilQuiet(active));

    /// <summary>SPR from the <paramref name="visited"/> nodes, and NNI around each move, in turn.</summary>
    public void MoveSubtrees(bool[] visited)
    {
        for (int pass = 0; pass < MostSprPasses && visited.AsSpan().Contains(true); pass++)
        {
            foreach (int node in topology.Preorder())
            {
                for (int slot = 0; slot < 3 && visited[node] && !topology.IsLeaf(node); slot++)
                    Disturb(spr.TryMove(new Subtree(topology.Neighbour(node, slot), node), margins));
            }
            visited = SwapUntilQuiet(TakeOwnUnsettled());
        }
    }

    public void FitLengths(bool[] active)
    {
        foreach (int edge in topology.Preorder())
        {
            if (active[edge])
                tree.FitLength(edge);
        }
    }

    private bool[] TakeOwnUnsettled()
    {
        var taken = new bool[Unsettled.Length];
        for (int edge = 0; edge < taken.Length; edge++)
        {
            taken[edge] = Unsettled[edge] && isOwn(edge);
            Unsettled[edge] &= !taken[edge];
        }
        return taken;
    }

    /// <summary>NNI alone. Gives the edges that it has visited.</summary>
    public bool[] SwapUntilQuiet(bool[] active)
    {
        var visited = new bool[active.Length];
        for (int pass = 0; pass < MostNniPasses && active.AsSpan().Contains(true); pass++)
        {
            foreach (int edge in topology.Preorder())
            {
                if (!active[edge])
                    continue;
                visited[edge] = true;
                Unsettled[edge] = false;
                if (topology.IsInnerEdge(edge))
                    TryNni(edge);
                else
                    tree.FitLength(edge);
            }
            active = TakeOwnUnsettled();
        }
        return visited;
    }

    private void TryNni(int edge)
    {
        NniFit best = nni.FitMiddle(edge, Pairing.Current);
        if (!topology.MaySwap(edge))
        {
            margins[edge] = double.PositiveInfinity;
            nni.Adopt(edge, best);
            return;
        }
        Span<NniFit> rivals = [nni.FitMiddle(edge, Pairing.AWithC), nni.FitMiddle(edge, Pairing.AWithD)];
        double threshold = best.LogLikelihood - limits.Doubtful;
        margins[edge] = best.LogLikelihood - Math.Max(rivals[0].LogLikelihood, rivals[1].LogLikelihood);
        if (margins[edge] < limits.Doubtful)
        {
            NniFit Refined(NniFit fit) => limits.Doubtful > 0 ? nni.FitAll(edge, fit) : fit;
            best = Refined(best);
            foreach (NniFit rival in rivals)
            {
                if (
                    rival.LogLikelihood > threshold
                    && Refined(rival) is var fit
                    && fit.LogLikelihood > best.LogLikelihood + tree.Layout.LeastGain
                )
                    best = fit;
            }
        }
        nni.Adopt(edge, best);
        if (best.Pairing != Pairing.Current)
            Disturb([edge, topology.Parent(edge)]);
    }

    /// <summary>Marks the edges at rearranged nodes, and those that touch them, for another look.</summary>
    private void Disturb(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            for (int slot = 0; slot < 3; slot++)
            {
                foreach (int edge in topology.EdgesAt(topology.Neighbour(node, slot)))
                {
                    Unsettled[edge] = true;
                    margins[edge] = 0;
                }
            }
        }
    }
}
