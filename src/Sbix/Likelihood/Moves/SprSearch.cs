using Sbix.Likelihood.Vectors;
using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// Subtree pruning and regrafting (SPR). The subtree is tried on the edges around, outwards for as long as it still
/// fits. A place is first scored lazily, with nothing fitted (after Stamatakis, Ludwig and Meier 2005), and with the
/// stored message from ahead, which saves half the work; only the most promising get their three lengths fitted.
/// </summary>
internal sealed unsafe class SprSearch(ClvTree tree, ClimbLimits limits)
{
    private readonly LikelihoodKernel kernel = tree.Kernel;
    private readonly Topology topology = tree.Topology;
    private readonly List<Place> promising = [];
    private readonly int[] path = new int[limits.Radius + 1];
    private double bestScore;
    private int placesLeft;

    // What each of the three subtrees says at the joint on the edge that is tried.
    private float* FromMoving => tree.Store.Scratch(0);
    private float* FromRear => tree.Store.Scratch(1);
    private float* FromAhead => tree.Store.Scratch(2);

    /// <summary>
    /// Moves the subtree if that gains, and then gives the nodes whose edges changed. No walk starts across an edge
    /// whose NNI <paramref name="margins"/> show it to be clear. With an <paramref name="allowedLoss"/>, it also moves
    /// if that loses less.
    /// </summary>
    public int[] TryMove(Subtree moving, double[] margins, double allowedLoss = 0)
    {
        var (first, second) = topology.Divide(new Subtree(moving.From, moving.Node));
        bool IsOpen(Subtree ahead) =>
            !topology.IsLeaf(ahead.Node) && margins[topology.Edge(ahead.Node, ahead.From)] < limits.Clear;
        if (!IsOpen(first) && !IsOpen(second))
            return [];

        double now = bestScore = tree.LogLikelihood(moving.From) - allowedLoss;
        promising.Clear();
        foreach (var (ahead, origin) in (ReadOnlySpan<(Subtree, Subtree)>)[(first, second), (second, first)])
        {
            placesLeft = limits.MostPlaces;
            if (IsOpen(ahead))
                Explore(moving, new Clv(tree.Message(origin), tree.Layout.Ones.Pointer), ahead, 0);
        }

        Place? best = null;
        promising.Sort((one, other) => other.Score.CompareTo(one.Score));
        foreach (Place place in promising.Take(limits.MostFitted))
        {
            double toBeat = best?.Score ?? now + tree.Layout.LeastGain;
            if (
                place.Score > toBeat - limits.FittingGain
                && Fit(moving, place.Path) is var fitted
                && fitted.Score > toBeat
            )
                best = fitted;
        }
        return best is null ? [] : Move(moving, best);
    }

    /// <summary>What the pruned tree says from behind, at the node that a walk has reached.</summary>
    private float* Arrive(Clv rear, Subtree ahead, int depth)
    {
        float* arrived = tree.Store.Scratch(3 + depth);
        kernel.Propagate(rear, tree.LengthTo(ahead), arrived);
        return arrived;
    }

    /// <summary>
    /// Tries the two edges beyond <paramref name="ahead"/>, and goes on the more promising way first. The recursion
    /// ends at the radius.
    /// </summary>
    private void Explore(Subtree moving, Clv rear, Subtree ahead, int depth)
    {
        if (!topology.MayCross(moving, ahead))
            return;
        path[depth] = ahead.Node;
        float* arrived = Arrive(rear, ahead, depth);
        var (left, right) = topology.Divide(ahead);
        Clv Passing(Subtree aside) => new(arrived, tree.Message(aside));
        double onLeft = Try(moving, Passing(right), left, depth);
        double onRight = Try(moving, Passing(left), right, depth);
        void GoOn(Subtree toward, Subtree aside, double score)
        {
            bool mayGoOn = depth + 1 < limits.Radius && placesLeft > 0 && !topology.IsLeaf(toward.Node);
            if (mayGoOn && score > bestScore - limits.Reach)
                Explore(moving, Passing(aside), toward, depth + 1);
        }

        if (onLeft >= onRight)
            GoOn(left, right, onLeft);
        GoOn(right, left, onRight);
        if (onLeft < onRight)
            GoOn(left, right, onLeft);
    }

    private double Try(Subtree moving, Clv rear, Subtree toward, int depth)
    {
        placesLeft--;
        kernel.Propagate(rear, tree.LengthTo(toward) / 4, FromRear);
        double score = kernel.AtNode(FromRear, tree.Message(toward), tree.Message(moving));

        // One step away is an NNI, which has been tried with five lengths fitted.
        if (depth > 0 && score > bestScore - limits.FittingGain)
            promising.Add(new Place([.. path.AsSpan(..(depth + 1)), toward.Node], score));
        bestScore = Math.Max(bestScore, score);
        return score;
    }

    private Place Fit(Subtree moving, int[] route)
    {
        var (first, second) = topology.Divide(new Subtree(moving.From, moving.Node));
        var (toward, origin) = first.Node == route[0] ? (first, second) : (second, first);
        var rear = new Clv(tree.Message(origin), tree.Layout.Ones.Pointer);
        for (int step = 1; step < route.Length; step++)
        {
            float* arrived = Arrive(rear, toward, 0);
            var (left, right) = topology.Divide(toward);
            (toward, Subtree aside) = left.Node == route[step] ? (left, right) : (right, left);
            rear = new Clv(arrived, tree.Message(aside));
        }

        Clv ahead = tree.At(toward);
        Clv top = tree.At(moving);
        double half = tree.LengthTo(toward) / 2;
        kernel.Propagate(rear, half, FromRear);
        kernel.Propagate(ahead, half, FromAhead);
        double own = kernel.BestLength(top, new Clv(FromRear, FromAhead), tree.LengthTo(moving));
        kernel.Propagate(top, own, FromMoving);
        double toAhead = kernel.BestLength(ahead, new Clv(FromRear, FromMoving), half);
        kernel.Propagate(ahead, toAhead, FromAhead);
        double toRear = kernel.BestLength(
            rear,
            new Clv(FromAhead, FromMoving),
            Math.Max(half / 4, (2 * half) - toAhead)
        );
        return new Place(route, kernel.LogLikelihood(toRear), own, toRear, toAhead);
    }

    /// <summary>
    /// A regraft is a chain of NNIs, in which the four outer edges keep their names. Each edge that is passed adds its
    /// length to the one behind.
    /// </summary>
    private int[] Move(Subtree moving, Place place)
    {
        int[] route = place.Path;
        int[] changed = [moving.From, .. route.AsSpan(..^1)];
        for (int step = 0; step + 1 < route.Length; step++)
        {
            var (first, second) = topology.Divide(new Subtree(moving.From, moving.Node));
            int rear = topology.Edge(first.Node == route[step] ? second.Node : first.Node, moving.From);
            int crossed = topology.Edge(moving.From, route[step]);
            bool isLast = step + 2 == route.Length;
            tree.SetLength(rear, tree.Lengths[rear] + tree.Lengths[crossed]);
            tree.SetLength(crossed, isLast ? place.ToRear : 0);
            if (isLast)
                tree.SetLength(topology.Edge(route[step], route[step + 1]), place.ToAhead);
            moving = topology.Carry(moving, route[step], route[step + 1], tree.Swap);
        }
        tree.SetLength(topology.Edge(moving.Node, moving.From), place.Own);
        return changed;
    }

    /// <summary>
    /// The edge that leads to the last node of the path, its log-likelihood, and the three lengths at the joint on it.
    /// </summary>
    private sealed record Place(int[] Path, double Score, double Own = 0, double ToRear = 0, double ToAhead = 0);
}
