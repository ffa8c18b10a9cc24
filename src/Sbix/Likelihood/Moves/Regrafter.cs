using Sbix.Search;
using Sbix.Vectors;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// Prunes a subtree and tries it on the edges around, walking outwards while it still fits. A place is first scored
/// lazily, in the middle of its edge with nothing fitted (after Stamatakis, Ludwig and Meier 2005); only a promising
/// one gets its three lengths fitted. A score is the log-likelihood with the subtree less that without it, in which the
/// scales of the vectors cancel.
/// </summary>
internal sealed unsafe class Regrafter(LikelihoodTree tree)
{
    private const int Radius = 10;

    /// <summary>The most places tried for one subtree in one direction; among ties, all are within reach.</summary>
    private const int MostPlaces = 40;

    /// <summary>The walk goes on from places that are at most this much worse than the best so far.</summary>
    private const double Reach = 15;

    /// <summary>Fitting three lengths seldom gains more than this.</summary>
    private const double FittingGain = 4;

    private readonly LikelihoodKernel kernel = tree.Kernel;
    private readonly Topology topology = tree.Topology;
    private readonly AlignedFloats[] behind = [.. Enumerable.Range(0, Radius).Select(_ => tree.Borrow())];
    private readonly AlignedFloats fromRear = tree.Borrow(),
        fromAhead = tree.Borrow(),
        fromMoving = tree.Borrow(),
        refitted = tree.Borrow();
    private readonly int[] path = new int[Radius + 1];
    private Partial movingTop;
    private double movingLength;
    private int placesLeft;
    private Place best = new([], 0, 0, 0, 0);

    /// <summary>
    /// Moves the subtree if that gains, and then gives the nodes whose edges changed. No walk starts across an edge
    /// that <paramref name="isClear"/>.
    /// </summary>
    public int[] TryMove(Subtree moving, bool[] isClear)
    {
        var (first, second) = topology.Divide(new Subtree(moving.From, moving.Node));
        bool IsOpen(Subtree ahead) => !topology.IsLeaf(ahead.Node) && !isClear[topology.Edge(ahead.Node, ahead.From)];
        if (!IsOpen(first) && !IsOpen(second))
            return [];

        movingTop = tree.At(moving);
        movingLength = tree.LengthTo(moving);
        kernel.Propagate(movingTop, movingLength, fromMoving.Pointer);
        var (without, with) = kernel.AtNode(tree.Message(first), tree.Message(second), fromMoving.Pointer);
        best = new Place([], with - without + kernel.LeastGain, 0, 0, 0);
        foreach (var (ahead, origin) in (ReadOnlySpan<(Subtree, Subtree)>)[(first, second), (second, first)])
        {
            placesLeft = MostPlaces;
            if (IsOpen(ahead))
                Explore(new Partial(tree.Message(origin), kernel.Layout.Ones.Pointer), ahead, 0);
        }
        return best.Path.Length == 0 ? [] : Move(moving);
    }

    /// <summary>
    /// Tries the two edges beyond <paramref name="ahead"/>, and goes on the more promising way first. The recursion
    /// ends at the radius.
    /// </summary>
    private void Explore(Partial rear, Subtree ahead, int depth)
    {
        path[depth] = ahead.Node;
        float* arrived = behind[depth].Pointer;
        kernel.Propagate(rear, tree.LengthTo(ahead), arrived);
        kernel.Normalise(arrived);
        var (left, right) = topology.Divide(ahead);
        var toLeft = new Partial(arrived, tree.Message(right));
        var toRight = new Partial(arrived, tree.Message(left));
        double onLeft = Try(toLeft, left, depth),
            onRight = Try(toRight, right, depth);
        void GoOn(Partial passed, Subtree toward, double score)
        {
            if (depth + 1 < Radius && placesLeft > 0 && !topology.IsLeaf(toward.Node) && score > best.Score - Reach)
                Explore(passed, toward, depth + 1);
        }

        if (onLeft >= onRight)
            GoOn(toLeft, left, onLeft);
        GoOn(toRight, right, onRight);
        if (onLeft < onRight)
            GoOn(toLeft, left, onLeft);
    }

    private double Try(Partial rear, Subtree toward, int depth)
    {
        placesLeft--;
        Partial ahead = tree.At(toward);
        double half = tree.LengthTo(toward) / 2;
        kernel.Propagate(rear, half, fromRear.Pointer);
        kernel.Propagate(ahead, half, fromAhead.Pointer);
        var (without, with) = kernel.AtNode(fromRear.Pointer, fromAhead.Pointer, fromMoving.Pointer);

        // One step away is a swap, which has been tried with five lengths fitted.
        if (with - without < best.Score - FittingGain || depth == 0)
            return with - without;

        double own = kernel.BestLength(movingTop, new Partial(fromRear.Pointer, fromAhead.Pointer), movingLength);
        kernel.Propagate(movingTop, own, refitted.Pointer);
        double toAhead = kernel.BestLength(ahead, new Partial(fromRear.Pointer, refitted.Pointer), half);
        kernel.Propagate(ahead, toAhead, fromAhead.Pointer);
        double toRear = kernel.BestLength(
            rear,
            new Partial(fromAhead.Pointer, refitted.Pointer),
            Math.Max(half / 4, (2 * half) - toAhead)
        );
        double score = kernel.LogLikelihood(toRear) - without;
        if (score > best.Score)
            best = new Place([.. path.AsSpan(..(depth + 1)), toward.Node], score, own, toRear, toAhead);
        return score;
    }

    /// <summary>
    /// A regraft is a chain of swaps, in which the four outer edges keep their names. Each edge that is passed adds its
    /// length to the one behind.
    /// </summary>
    private int[] Move(Subtree moving)
    {
        int[] route = best.Path,
            changed = [moving.From, .. route.AsSpan(..^1)];
        double[] lengths = tree.Lengths;
        int crossed = Topology.None,
            target = Topology.None;
        for (int step = 0; step + 1 < route.Length; step++)
        {
            var (first, second) = topology.Divide(new Subtree(moving.From, moving.Node));
            int rear = topology.Edge(first.Node == route[step] ? second.Node : first.Node, moving.From);
            (crossed, target) = (topology.Edge(moving.From, route[step]), topology.Edge(route[step], route[step + 1]));
            (lengths[rear], lengths[crossed]) = (lengths[rear] + lengths[crossed], 0);
            moving = topology.Carry(moving, route[step], route[step + 1]);
        }
        (lengths[crossed], lengths[target], lengths[topology.Edge(moving.Node, moving.From)]) = (
            best.ToRear,
            best.ToAhead,
            best.Own
        );
        Array.ForEach(changed, tree.InvalidateAround);
        return changed;
    }

    /// <summary>
    /// The edge that leads to the last node of the path, and the three lengths at the new node on it.
    /// </summary>
    private sealed record Place(int[] Path, double Score, double Own, double ToRear, double ToAhead);
}
