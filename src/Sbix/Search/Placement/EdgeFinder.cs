using System.Runtime.CompilerServices;
using Sbix.Sequences;

namespace Sbix.Search.Placement;

/// <summary>
/// Finds the edge from which a sequence differs least, without comparing it with every taxon. It is compared with
/// the map's landmarks, and from there a best-first walk follows the edges on which its differences fall.
/// Ancestors guide far better than leaves, whose own branches add noise. One instance a thread.
/// </summary>
internal sealed class EdgeFinder(MutationMap map)
{
    /// <summary>
    /// The most nodes that one walk opens, which bounds its time on plateaus of near-identical sequences.
    /// </summary>
    private const int Budget = 2000;

    /// <summary>
    /// The walk goes uphill by up to one difference and this many standard deviations of the best count so far.
    /// </summary>
    private const double Slack = 1.5;

    private readonly Topology topology = map.Topology;
    private readonly PriorityQueue<int, int> frontier = new();
    private readonly int[] openedIn = new int[map.Topology.Capacity];
    private readonly byte[] states = new byte[64 * map.Bits.Words];
    private int walk;

    /// <summary>
    /// The best edge for <paramref name="node"/>, which is a taxon outside the tree or, if <paramref name="isWithin"/>
    /// tells the nodes of its clade, a node to be moved. The edge is <see cref="Topology.None"/> unless it has fewer
    /// differences than <paramref name="toBeat"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Edge, int Differences) Find(int node, int toBeat = int.MaxValue, Predicate<int>? isWithin = null)
    {
        int joint = Begin(node, isWithin);
        int bestEdge = Topology.None,
            fewest = toBeat,
            bound = BoundFor(fewest),
            opened = 0;
        while (opened < Budget && frontier.TryDequeue(out int at, out int differences) && differences <= bound)
        {
            if (openedIn[at] == walk)
                continue;
            (openedIn[at], opened) = (walk, opened + 1);
            for (int slot = 0; slot < 3; slot++)
            {
                int next = topology.Neighbour(at, slot),
                    edge = slot == 0 ? at : next;
                if (openedIn[next] == walk)
                    continue;
                int withUpper = 0,
                    withLower = 0;
                foreach (Mutation mutation in map.On(edge))
                {
                    byte state = states[mutation.Site];
                    withUpper += state == mutation.Upper ? 1 : 0;
                    withLower += state == mutation.Lower ? 1 : 0;
                }

                // On the edge itself the sequence can take the better side of every change.
                var (gained, lost) = slot == 0 ? (withUpper, withLower) : (withLower, withUpper);
                if (differences - gained < fewest && at != joint && next != joint)
                    (fewest, bestEdge, bound) = (differences - gained, edge, BoundFor(differences - gained));
                if (!topology.IsLeaf(next) && differences - gained + lost <= bound)
                    frontier.Enqueue(next, differences - gained + lost);
            }
        }
        return (bestEdge, fewest);
    }

    private static int BoundFor(int fewest) => (int)Math.Min(int.MaxValue, fewest + 1.0 + (Slack * Math.Sqrt(fewest)));

    /// <summary>Starts a walk, and gives the inner node that <paramref name="node"/> hangs from, if any.</summary>
    private int Begin(int node, Predicate<int>? isWithin)
    {
        ulong[] sequence = map.Sequences[node];
        map.Bits.Unpack(sequence, states);
        frontier.Clear();
        openedIn[node] = ++walk;
        foreach (var (landmark, ancestor) in map.Landmarks)
        {
            if (isWithin?.Invoke(landmark) != true)
                frontier.Enqueue(landmark, SiteCounter.Compare(sequence, ancestor, map.Bits.Words).Different);
        }
        int joint = topology.Parent(node);
        if (joint != Topology.None)
            frontier.Enqueue(
                joint,
                SiteCounter.Compare(sequence, map.Sequences.Complete(joint), map.Bits.Words).Different
            );
        return joint;
    }
}
