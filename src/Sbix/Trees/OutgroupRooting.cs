using Sbix.Runtime;

namespace Sbix.Trees;

/// <summary>Finds the place of an outgroup in an unrooted tree.</summary>
internal sealed class OutgroupRooting
{
    private readonly Tree tree;
    private readonly HashSet<string> outgroup;
    private readonly LeafSpans spans;
    private readonly int[] membersBelow;

    public OutgroupRooting(Tree tree, HashSet<string> outgroup)
    {
        this.tree = tree;
        this.outgroup = outgroup;
        spans = new LeafSpans(tree);
        membersBelow = new int[tree.NodeCount];
        for (int node = tree.NodeCount - 1; node > 0; node--)
        {
            if (IsMember(node))
                membersBelow[node] = 1;
            membersBelow[tree.Parent(node)] += membersBelow[node];
        }
    }

    public Tree Root(string source, RunContext context)
    {
        int best = 1;
        for (int node = 2; node < tree.NodeCount; node++)
        {
            if (Misplaced(node) < Misplaced(best))
                best = node;
        }
        if (Misplaced(best) == 0)
            return Rerooting.OnEdge(tree, best, 0.5);
        if (PartingPolytomy() is { } polytomy)
            return RootWithin(polytomy);

        bool outgroupIsBelow = Misplaced(best) == MisplacedIfBelow(best);
        string[] strays =
        [
            .. tree.Leaves()
                .Where(leaf => IsMember(leaf) != (IsBelow(leaf, best) == outgroupIsBelow))
                .Select(leaf => tree.Label(leaf) ?? ""),
        ];
        context.Warn(
            $"{source}: the outgroup is not a clade; "
                + $"the best root leaves {TaxonIndex.Describe(strays)} on the wrong side"
        );
        return Rerooting.OnEdge(tree, best, 0.5);
    }

    private bool IsMember(int node) => tree.IsLeaf(node) && outgroup.Contains(tree.Label(node) ?? "");

    private bool IsBelow(int node, int ancestor) => node >= ancestor && node < tree.SubtreeEnd(ancestor);

    private int MisplacedIfBelow(int node) => spans.Size(node) + membersBelow[0] - (2 * membersBelow[node]);

    private int Misplaced(int node) => Math.Min(MisplacedIfBelow(node), tree.LeafCount - MisplacedIfBelow(node));

    /// <summary>
    /// A node at which every branch leads to only outgroup or only ingroup taxa: the tree is silent, not in conflict.
    /// </summary>
    private int? PartingPolytomy()
    {
        static bool IsPure(int members, int size) => members == 0 || members == size;

        for (int node = 0; node < tree.NodeCount; node++)
        {
            if (
                !tree.IsLeaf(node)
                && IsPure(membersBelow[0] - membersBelow[node], tree.LeafCount - spans.Size(node))
                && tree.Children(node).All(child => IsPure(membersBelow[child], spans.Size(child)))
            )
            {
                return node;
            }
        }
        return null;
    }

    /// <summary>Gathers one group's branches of the polytomy under a new edge of length 0, and roots there.</summary>
    private Tree RootWithin(int polytomy)
    {
        var builder = TreeBuilder.CopyOf(tree);
        int group = builder.Add(polytomy, length: tree.Length(polytomy + 1) is null ? null : 0);
        bool outgroupIsAbove = membersBelow[polytomy] < membersBelow[0];
        foreach (int child in tree.Children(polytomy))
        {
            if (membersBelow[child] > 0 != outgroupIsAbove)
                builder.SetParent(child, group);
        }
        Tree resolved = builder.Build(out int[] numbers);
        return Rerooting.OnEdge(resolved, numbers[group], 0.5);
    }
}
