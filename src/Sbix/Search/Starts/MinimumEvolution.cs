using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Starts;

/// <summary>
/// Balanced minimum evolution (Desper and Gascuel 2002): shortens the Pauplin length by nearest-neighbour
/// interchanges, then by pruning and regrafting subtrees, until no move of either kind shortens it.
/// </summary>
internal sealed class MinimumEvolution(Topology topology, DistanceSource distances, RunContext context)
{
    /// <summary>A gain below this share of the averages involved is rounding noise.</summary>
    private const double Noise = 2e-7;

    private readonly SubtreeAverages averages = new(topology, distances, context);

    public void Optimise()
    {
        if (topology.TaxonCount < 4)
            return;
        averages.Recompute();
        Descend(radius: 1);
        Descend(radius: int.MaxValue);
    }

    private void Descend(int radius)
    {
        int firstCount = 0;
        while (FindMoves(radius) is { Count: > 0 } moves)
        {
            firstCount = Math.Max(firstCount, moves.Count);
            context.Report("minimum evolution", 1 - (Math.Log(moves.Count) / Math.Log(firstCount + 1)));

            // Moves on separate paths barely interact, so many are made for each O(N^2) recomputation.
            // Should they fail to shorten the tree together, fewer are tried, down to the best alone.
            int limit = moves.Count;
            while (!TryMoves(moves, limit))
            {
                if (limit == 1)
                    return;
                limit = Math.Max(1, limit / 4);
            }
        }
    }

    private bool TryMoves(List<Move> moves, int limit)
    {
        double lengthBefore = averages.TreeLength;
        Topology before = topology.Clone();
        var touched = new bool[topology.Capacity];
        foreach (Move move in moves.Take(limit))
        {
            int[] nodes = [move.Moving.From, move.Moving.Node, .. move.Path];
            if (Array.Exists(nodes, node => touched[node]))
                continue;
            Array.ForEach(nodes, node => touched[node] = true);
            Subtree moving = move.Moving;
            for (int step = 0; step + 1 < move.Path.Length; step++)
                moving = topology.Carry(moving, move.Path[step], move.Path[step + 1]);
        }
        averages.Recompute();
        if (averages.TreeLength < lengthBefore)
            return true;
        topology.CopyFrom(before);
        averages.Recompute();
        return false;
    }

    private List<Move> FindMoves(int radius)
    {
        var best = new Move?[3 * (topology.TaxonCount - 2)];
        context.ForRanges(best.Length, 96, (start, end, _) =>
        {
            var (pending, path) = (new Step[topology.TaxonCount], new int[topology.TaxonCount]);
            for (int i = start; i < end; i++)
            {
                int joint = topology.TaxonCount + (i / 3);
                best[i] = BestMove(new Subtree(topology.Neighbour(joint, i % 3), joint), radius, pending, path);
            }
        });
        return [.. best.OfType<Move>().OrderByDescending(move => move.Gain)];
    }

    /// <summary>
    /// Walks S outwards. Passing a subtree Y towards Z, with H behind, changes the length by
    /// (HY + SZ - SH - YZ) / 4. The table's H still holds S, with half the weight of the subtree O left at the origin.
    /// </summary>
    private Move? BestMove(Subtree moving, int radius, Step[] pending, int[] path)
    {
        float[] fromMoving = averages.Row(averages.PositionOf(moving));
        var (first, second) = topology.Divide(new Subtree(moving.From, moving.Node));
        Move? best = null;
        foreach (var (ahead, origin) in (ReadOnlySpan<(Subtree, Subtree)>)[(first, second), (second, first)])
        {
            float[] fromOrigin = averages.Row(averages.PositionOf(origin));
            int waiting = 0;
            pending[waiting++] = new Step(
                ahead,
                averages.PositionOf(ahead),
                0,
                0.5,
                fromMoving[averages.PositionOf(origin)],
                0
            );
            while (waiting > 0)
            {
                Step step = pending[--waiting];
                path[step.Depth] = step.Ahead.Node;
                if (step.Gain > (best?.Gain ?? 0) && step.Gain > Noise * step.MovingToBehind * step.Depth)
                    best = new Move(moving, path[..(step.Depth + 1)], step.Gain);
                if (topology.IsLeaf(step.Ahead.Node) || step.Depth == radius || !topology.MayCross(moving, step.Ahead))
                    continue;

                var (left, right) = topology.Divide(step.Ahead);
                int leftAt = averages.PositionOf(left),
                    rightAt = averages.PositionOf(right);
                var (behindToLeft, behindToRight, between) = averages.AtNode(step.Position, leftAt, rightAt);
                double before = step.MovingToBehind + between;
                Step Pass(Subtree toward, int towardAt, int asideAt, double behindToAside)
                {
                    behindToAside += step.OriginShare * (fromOrigin[asideAt] - fromMoving[asideAt]);
                    double gain = step.Gain + (0.25 * (before - behindToAside - fromMoving[towardAt]));
                    return new Step(
                        toward,
                        towardAt,
                        step.Depth + 1,
                        0.5 * step.OriginShare,
                        0.5 * (step.MovingToBehind + fromMoving[asideAt]),
                        gain
                    );
                }
                pending[waiting++] = Pass(right, rightAt, leftAt, behindToLeft);
                pending[waiting++] = Pass(left, leftAt, rightAt, behindToRight);
            }
        }
        return best;
    }

    private readonly record struct Step(
        Subtree Ahead,
        int Position,
        int Depth,
        double OriginShare,
        double MovingToBehind,
        double Gain
    );

    /// <summary>The subtree ends up on the edge that leads to the last node of the path.</summary>
    private sealed record Move(Subtree Moving, int[] Path, double Gain);
}
