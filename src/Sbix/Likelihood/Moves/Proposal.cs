using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>A copy of a tree after a climb, and what it gained in log-likelihood.</summary>
internal sealed record Proposal(
    double Gain,
    Topology Topology,
    double[] Lengths,
    double[] Margins,
    bool[] Rearranged,
    bool[] Unsettled
);

/// <summary>
/// Puts together proposals that were made from one tree. NNIs within a connected set of nodes leave its top and the
/// subtrees that hang from it as they are. So sets that share no node can be taken from different proposals.
/// </summary>
internal sealed class MergedProposals(Topology topology, double[] lengths, double[] margins)
{
    private readonly bool[] isTaken = new bool[topology.Capacity];

    public Topology Topology { get; } = topology.Clone();

    public double[] Lengths { get; } = [.. lengths];

    public double[] Margins { get; } = [.. margins];

    /// <summary>The edges that need another look, such as those of a set that came too late.</summary>
    public bool[] Unsettled { get; } = new bool[topology.Capacity];

    public void Add(Proposal proposal)
    {
        Topology proposed = proposal.Topology;
        int[] preorder = proposed.Preorder();
        bool[] isRearranged = proposal.Rearranged;
        var topOfSet = new int[isTaken.Length];
        var clashes = new bool[isTaken.Length];
        foreach (int node in preorder)
        {
            int parent = proposed.Parent(node);
            topOfSet[node] = isRearranged[node] && isRearranged[parent] ? topOfSet[parent] : node;
            clashes[topOfSet[node]] |= isTaken[node];
        }

        foreach (int node in preorder)
        {
            int parent = proposed.Parent(node);
            bool IsAccepted(int end) => isRearranged[end] && !clashes[topOfSet[end]];
            bool isContested = clashes[topOfSet[node]] || clashes[topOfSet[parent]];
            if (IsAccepted(node))
            {
                Topology.SetChildren(node, proposed.Left(node), proposed.Right(node));
                isTaken[node] = true;
            }
            if (!isContested || IsAccepted(node) || IsAccepted(parent))
            {
                if (proposal.Lengths[node] != lengths[node])
                    Lengths[node] = proposal.Lengths[node];
                if (proposal.Margins[node] != margins[node])
                    Margins[node] = proposal.Margins[node];
            }
            Unsettled[node] |=
                proposal.Unsettled[node] || (isContested && (isRearranged[node] || isRearranged[parent]));
        }
    }
}
