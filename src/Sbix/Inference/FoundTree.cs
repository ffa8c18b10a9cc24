using Sbix.Inference.Stages;
using Sbix.Likelihood;
using Sbix.Search;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>
/// A tree of the searched taxa, with the reports of the stages that made it. <paramref name="Original"/> is a tree
/// whose root is to be kept and, if the options keep its topology, also its polytomies.
/// </summary>
internal sealed record FoundTree(RunInput Input, MeasuredDistances Distances, Topology Topology, Tree? Original)
{
    /// <summary>By edge.</summary>
    public double[] Lengths { get; init; } = [];

    public StartReport? Start { get; init; }

    public SwapReport? Swaps { get; init; }

    public RefinementReport? Refinement { get; init; }

    public LikelihoodReport? Likelihood { get; init; }

    /// <summary>The likelihood search that holds this topology, if there is one.</summary>
    public LikelihoodSearch? Search { get; init; }

    /// <summary>
    /// Whether an edge is an inner one in the tree of all taxa, as is that above identical sequences.
    /// </summary>
    public bool TakesSupport(int edge) =>
        Topology.IsInnerEdge(edge)
        || (Input.TaxonCount > 2 && Input.Identical?.HasCopies(Topology.IsLeaf(edge) ? edge : Topology.Anchor) == true);

    /// <summary>The tree of all taxa.</summary>
    public Tree ToTree(Func<int, EdgeSupport>? supportOfEdge)
    {
        Tree tree = TopologyConversion.ToTree(Topology, Input.Searched.Data.Names, Lengths, edge =>
            supportOfEdge is not null && TakesSupport(edge) ? supportOfEdge(edge) : null
        );
        tree = Input.Identical?.Restore(tree, Input.Seed) ?? tree;
        if (Original is { } old)
        {
            tree = Input.Options.KeepTopology ? OldTree.CollapseLike(tree, old) : tree;
            tree = OldTree.RootLike(tree, old, Input.Source, Input.Context);
        }
        return tree.From(Input.Source);
    }

    /// <summary>By edge, whether it resolves a polytomy that is to be kept.</summary>
    public bool[] UnresolvedEdges() =>
        Original is { } old && Input.Options.KeepTopology
            ? OldTree.EdgesNotIn(old, Topology, Input.Searched.Data.Names)
            : new bool[Topology.Capacity];
}
