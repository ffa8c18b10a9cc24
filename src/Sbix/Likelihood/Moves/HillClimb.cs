using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// Raises a region's likelihood by swaps, regrafts and new lengths, starting at some edges and following each move
/// outwards.
/// </summary>
internal sealed class HillClimb(LikelihoodTree tree, CancellationToken cancellation)
{
    /// <summary>A pass revisits only the edges near a move, so little is left after this many.</summary>
    private const int MostSwapPasses = 10;
    private const int MostRegraftPasses = 4;

    /// <summary>A rival that is this far behind with only its middle edge fitted will not win with all five.</summary>
    private const double Doubtful = 5;

    /// <summary>An edge whose rivals are this far behind is one that no subtree gains by crossing.</summary>
    private const double Clear = 15;

    private readonly Topology topology = tree.Topology;
    private readonly QuartetFitter quartets = new(tree);
    private readonly Regrafter regrafter = new(tree);
    private readonly bool[] isClear = new bool[tree.Topology.Capacity];
    private bool[] disturbed = new bool[tree.Topology.Capacity];

    /// <summary>The edges near any move so far.</summary>
    public bool[] Moved { get; } = new bool[tree.Topology.Capacity];

    /// <summary>For each inner edge, how far its better rival was behind when it was last looked at.</summary>
    public double[] Margins { get; } = new double[tree.Topology.Capacity];

    public void Run(bool[] active)
    {
        bool[] visited = SwapUntilQuiet(active);
        for (int pass = 0; pass < MostRegraftPasses && visited.AsSpan().Contains(true); pass++)
        {
            foreach (int node in topology.Preorder())
            {
                for (int slot = 0; slot < 3 && visited[node] && !topology.IsLeaf(node); slot++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Disturb(regrafter.TryMove(new Subtree(topology.Neighbour(node, slot), node), isClear));
                }
            }
            visited = SwapUntilQuiet(TakeDisturbed());
        }
    }

    /// <summary>After the tree was changed by others, no edge is known to be clear but by its margin.</summary>
    public void Forget()
    {
        Array.Clear(disturbed);
        for (int edge = 0; edge < isClear.Length; edge++)
            isClear[edge] = Margins[edge] > Clear;
    }

    private bool[] TakeDisturbed()
    {
        bool[] taken = disturbed;
        disturbed = new bool[taken.Length];
        return taken;
    }

    private bool[] SwapUntilQuiet(bool[] active)
    {
        var visited = new bool[active.Length];
        for (int pass = 0; pass < MostSwapPasses && active.AsSpan().Contains(true); pass++, active = TakeDisturbed())
        {
            foreach (int edge in topology.Preorder())
            {
                if (!active[edge])
                    continue;
                cancellation.ThrowIfCancellationRequested();
                visited[edge] = true;
                if (topology.IsInnerEdge(edge))
                    TrySwap(edge);
                else
                    tree.FitEdge(edge);
            }
        }
        return visited;
    }

    private void TrySwap(int edge)
    {
        QuartetFit current = quartets.Quick(edge, Pairing.Current);
        Span<QuartetFit> rivals = [quartets.Quick(edge, Pairing.AWithC), quartets.Quick(edge, Pairing.AWithD)];
        double threshold = current.LogLikelihood - Doubtful;
        Margins[edge] = current.LogLikelihood - Math.Max(rivals[0].LogLikelihood, rivals[1].LogLikelihood);
        isClear[edge] = Margins[edge] > Clear;
        if (Margins[edge] >= Doubtful)
        {
            tree.Lengths[edge] = current.Middle;
            tree.Invalidate(edge);
            tree.Invalidate(topology.Parent(edge));
            return;
        }

        QuartetFit best = FitFully(edge, current);
        foreach (QuartetFit rival in rivals)
        {
            if (
                rival.LogLikelihood > threshold
                && FitFully(edge, rival) is var fit
                && fit.LogLikelihood > best.LogLikelihood + tree.Kernel.LeastGain
            )
                best = fit;
        }
        quartets.Adopt(edge, best);
        if (best.Pairing != Pairing.Current)
            Disturb([edge, topology.Parent(edge)]);
    }

    private unsafe QuartetFit FitFully(int edge, QuartetFit start) => quartets.Full(edge, start);

    /// <summary>Marks the edges at rearranged nodes, and those that touch them, for another look.</summary>
    private void Disturb(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            for (int slot = 0; slot < 3; slot++)
            {
                int neighbour = topology.Neighbour(node, slot);
                foreach (int edge in topology.EdgesAt(neighbour))
                    (disturbed[edge], Moved[edge], isClear[edge]) = (true, true, false);
            }
        }
    }
}
