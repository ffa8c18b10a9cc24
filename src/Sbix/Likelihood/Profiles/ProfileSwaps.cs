using Sbix.Search;
using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>
/// Big-quartet swaps with each of the four subtrees standing as its profile. An edge then has a single quartet, and
/// whatever k is, the pairing without frustration is the one with the least pair sum. A regraft is a chain of such
/// swaps that carries one subtree along a path; it is taken if the changes add up to an improvement.
/// </summary>
internal sealed class ProfileSwaps(ProfileTree tree, CancellationToken cancellation)
{
    /// <summary>A pass revisits only the edges near a move, so what still moves after this many is a cycle.</summary>
    private const int MostSwapPasses = 8;
    private const int RegraftPasses = 2;
    private const int Radius = 8;

    /// <summary>A chain is followed while it is less than this many units of noise uphill.</summary>
    private const double Reach = 0.8;

    /// <summary>
    /// The most quartets tried for one subtree in one direction; among ties, every chain is within reach.
    /// </summary>
    private const int MostQuartets = 24;

    private readonly Topology topology = tree.Topology;
    private readonly ProfileQuartets quartets = new(tree.Kernel);
    private readonly double leastGain = tree.Kernel.Shortest;
    private readonly AlignedFloats[] behind = [.. Enumerable.Range(0, Radius).Select(_ => tree.Borrow())];
    private readonly int[] path = new int[Radius + 1];

    // Edges whose rivals are out of reach, so that no chain starts across them.
    private readonly bool[] isClear = new bool[tree.Topology.Capacity];
    private bool[] disturbed = new bool[tree.Topology.Capacity];
    private (double Change, int[] Path) best = (0, []);
    private int quartetsLeft;

    /// <summary>Starts at the <paramref name="active"/> edges, and follows each move outwards.</summary>
    public void Run(bool[] active)
    {
        bool[] visited = SwapUntilQuiet(active);
        for (int pass = 0; pass < RegraftPasses; pass++)
        {
            foreach (int node in topology.Preorder())
            {
                for (int slot = 0; slot < 3 && visited[node] && !topology.IsLeaf(node); slot++)
                    Regraft(new Subtree(topology.Neighbour(node, slot), node));
            }
            visited = SwapUntilQuiet(TakeDisturbed());
        }
    }

    private bool[] TakeDisturbed()
    {
        bool[] taken = disturbed;
        disturbed = new bool[taken.Length];
        return taken;
    }

    private Arm ArmOf(Subtree subtree) => new(tree.Profile(subtree), tree.LengthTo(subtree));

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
                if (!topology.IsInnerEdge(edge) || !TrySwap(edge))
                    tree.MeasureEdge(edge);
            }
        }
        return visited;
    }

    private bool TrySwap(int edge)
    {
        ProfileQuartet quartet = quartets.Measure(
            [
                ArmOf(topology.Side(edge, 0)),
                ArmOf(topology.Side(edge, 1)),
                ArmOf(topology.Side(edge, 2)),
                ArmOf(topology.Side(edge, 3)),
            ],
            tree.Lengths[edge]
        );
        double change = Math.Min(quartet.ChangeToC, quartet.ChangeToD);
        isClear[edge] = change > Reach * quartet.Noise;
        if (change > -leastGain)
            return false;
        topology.Swap(edge, quartet.ChangeToC <= quartet.ChangeToD ? Pairing.AWithC : Pairing.AWithD);
        tree.Lengths[edge] = -change / 2;
        Remeasure([edge, topology.Parent(edge)]);
        return true;
    }

    private void Regraft(Subtree moving)
    {
        cancellation.ThrowIfCancellationRequested();
        var (first, second) = topology.Divide(new Subtree(moving.From, moving.Node));
        best = (-leastGain, []);
        foreach (var (ahead, origin) in (ReadOnlySpan<(Subtree, Subtree)>)[(first, second), (second, first)])
        {
            quartetsLeft = MostQuartets;
            if (!topology.IsLeaf(ahead.Node) && !isClear[topology.Edge(ahead.Node, ahead.From)])
                Explore(ArmOf(moving), ArmOf(origin), ahead, 0, 0);
        }
        if (best.Path.Length == 0)
            return;

        // With all profiles facing the joint, only the nodes on the path go stale.
        _ = (tree.Profile(first), tree.Profile(second));
        int joint = moving.From;
        for (int step = 0; step + 1 < best.Path.Length; step++)
            moving = topology.Carry(moving, best.Path[step], best.Path[step + 1]);
        Remeasure([joint, .. best.Path.AsSpan(..^1)]);
    }

    /// <summary>
    /// Tries the moving subtree beyond <paramref name="ahead"/>, the more promising way first. The recursion ends at
    /// the radius.
    /// </summary>
    private void Explore(Arm moving, Arm rear, Subtree ahead, int depth, double change)
    {
        quartetsLeft--;
        path[depth] = ahead.Node;
        var (left, right) = topology.Divide(ahead);
        double middle = tree.LengthTo(ahead);
        ProfileQuartet quartet = quartets.Measure([moving, rear, ArmOf(left), ArmOf(right)], middle);
        (Subtree Toward, Subtree Aside, double Change) toLeft = (left, right, change + quartet.ChangeToC),
            toRight = (right, left, change + quartet.ChangeToD);
        foreach (
            var (toward, aside, total) in toLeft.Change <= toRight.Change
                ? [toLeft, toRight]
                : (ReadOnlySpan<(Subtree, Subtree, double)>)[toRight, toLeft]
        )
        {
            path[depth + 1] = toward.Node;
            if (total < best.Change)
                best = (total, path[..(depth + 2)]);
            if (
                depth + 1 < Radius
                && quartetsLeft > 0
                && !topology.IsLeaf(toward.Node)
                && total < Reach * quartet.Noise
            )
            {
                tree.Kernel.Merge(
                    rear.Profile,
                    rear.Length + middle,
                    tree.Profile(aside),
                    tree.LengthTo(aside),
                    behind[depth]
                );
                Explore(
                    moving with
                    {
                        Length = quartet.FirstToFarNode,
                    },
                    new Arm(behind[depth], 0),
                    toward,
                    depth + 1,
                    total
                );
            }
        }
    }

    /// <summary>
    /// Brings the edges at rearranged nodes up to date, and marks them and their neighbours for another look.
    /// </summary>
    private void Remeasure(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
            tree.Invalidate(node);
        foreach (int node in nodes)
        {
            for (int slot = 0; slot < 3; slot++)
            {
                int neighbour = topology.Neighbour(node, slot);
                tree.MeasureEdge(topology.Edge(node, neighbour));
                foreach (int edge in topology.EdgesAt(neighbour))
                    (disturbed[edge], isClear[edge]) = (true, false);
            }
        }
    }
}
