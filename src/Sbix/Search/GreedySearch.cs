using Sbix.Runtime;
using Sbix.Search.Quartets;

namespace Sbix.Search;

/// <summary>
/// What a search did. <paramref name="CyclingEdges"/> could still be improved, but only by going round a cycle.
/// </summary>
internal readonly record struct SearchOutcome(long Swaps, int Sweeps, int CyclingEdges);

/// <summary>The paper's zero-temperature search: take a swap if and only if it lowers the edge's cost.</summary>
internal sealed class GreedySearch
{
    private const int EdgesPerTask = 64;

    private readonly EdgeCoster coster;
    private readonly Topology topology;
    private readonly RunContext context;
    private readonly CycleGuard guard;
    private readonly EdgeQueue disturbed;
    private readonly ulong seed;
    private long swaps;
    private int refusedEdges;

    public GreedySearch(EdgeCoster coster, ulong seed, RunContext context)
    {
        (this.coster, this.seed, this.context) = (coster, seed, context);
        topology = coster.Topology;
        guard = new CycleGuard(topology, topology.Preorder());
        disturbed = new EdgeQueue(topology);
    }

    /// <summary>
    /// Sweeps until neither swap improves any edge, cycles apart, or until <paramref name="mostSweeps"/> are done.
    /// </summary>
    public SearchOutcome Converge(int mostSweeps = int.MaxValue)
    {
        for (int sweep = 1; ; sweep++)
        {
            long swapsBefore = swaps;
            refusedEdges = 0;
            int[] edges = Array.FindAll(topology.Preorder(), topology.IsInnerEdge);
            edges.AsSpan().Reverse();
            string stage = FormattableString.Invariant($"swaps, sweep {sweep}");
            if (coster.AllowsConcurrentEdges)
            {
                ImproveConcurrently(edges, stage);
                Settle();
            }
            else
            {
                ImproveInTurn(edges, stage);
            }
            if (swaps == swapsBefore || sweep == mostSweeps)
                return new SearchOutcome(swaps, sweep, refusedEdges);
        }
    }

    /// <summary>
    /// Improves the edges around <paramref name="edges"/>, and follows each swap outwards until all is quiet.
    /// </summary>
    public void RepairAround(IEnumerable<int> edges)
    {
        foreach (int edge in edges)
            disturbed.AddAround(edge);
        Settle();
    }

    private void Settle()
    {
        while (disturbed.Count > 0)
            ImproveConcurrently(disturbed.TakeAll(), null);
    }

    private void ImproveInTurn(int[] edges, string stage)
    {
        double[] quartets = ExactCoster.QuartetsPerEdge(topology);
        double all = quartets.Sum(),
            done = 0;
        foreach (int edge in edges)
        {
            context.Report(stage, done / all);
            Improve(edge);
            done += quartets[edge];
        }
    }

    /// <summary>
    /// All threads look for improvable edges in the unchanged tree. One thread then takes those in order, on their
    /// costs at that moment, so every swap is a true greedy step and the thread count cannot matter.
    /// </summary>
    private void ImproveConcurrently(int[] edges, string? stage)
    {
        var improvable = new bool[edges.Length];
        context.ForRanges(
            edges.Length,
            EdgesPerTask,
            (start, end, worker) =>
            {
                for (int i = start; i < end; i++)
                    improvable[i] = coster.Cost(edges[i], worker).Margin < 0;
            },
            stage
        );
        for (int i = 0; i < edges.Length; i++)
        {
            if (improvable[i] && Improve(edges[i]))
                disturbed.AddAround(edges[i]);
        }
    }

    /// <summary>Draws one of the two swaps, as published, and tries the other if that one does not help.</summary>
    private bool Improve(int edge)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (!topology.MaySwap(edge))
            return false;
        EdgeCosts costs = coster.Cost(edge, 0);
        var (drawn, other) =
            SeededRandom.Derive(seed, edge) >> 63 == 0
                ? (Pairing.AWithC, Pairing.AWithD)
                : (Pairing.AWithD, Pairing.AWithC);
        bool swapped =
            (costs.Change(drawn) < 0 && guard.TrySwap(edge, drawn))
            || (costs.Change(other) < 0 && guard.TrySwap(edge, other));
        if (swapped)
            swaps++;
        else if (costs.Margin < 0)
            refusedEdges++;
        return swapped;
    }
}
