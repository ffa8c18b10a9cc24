using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Search;

/// <summary>A tree on some of the taxa, whose splits a result must have. Its root means nothing.</summary>
internal sealed class Constraint
{
    private readonly Tree tree;
    private readonly int[] taxonOf;
    private readonly ulong[] keys;
    private readonly RequiredSplits splits;

    public Constraint(Tree given, Dataset data)
    {
        // With a leaf beside the root, the constraint's clades are those of any tree that hangs from that taxon.
        tree = given.LeafCount < 4 ? given : Rerooting.OnEdge(given, given.Leaves().First(), 0.5);
        taxonOf = TreeTaxa.Match(tree, data, "the constraint", allowsMore: true);
        keys = new ulong[data.TaxonCount];
        foreach (int leaf in tree.Leaves())
            keys[taxonOf[leaf]] = SeededRandom.Derive(0, taxonOf[leaf]);
        ulong[] clades = tree.CladeHashes(leaf => keys[taxonOf[leaf]]);
        var spans = new LeafSpans(tree);
        IEnumerable<int> inner = Enumerable.Range(1, tree.NodeCount - 1).Where(node => spans.SmallerSide(node) >= 2);
        splits = new RequiredSplits(
            [.. inner.SelectMany(node => (ulong[])[clades[node], clades[0] ^ clades[node]])],
            clades[0]
        );
    }

    public int SplitCount => splits.Sides.Count / 2;

    public bool IsMetBy(Topology topology)
    {
        HashSet<ulong> clades = [.. topology.CladeHashes(topology.Preorder(), leaf => keys[leaf])];
        return splits.Sides.All(side => clades.Contains(side) || clades.Contains(splits.All ^ side));
    }

    /// <summary>The tree itself if it has the splits, and otherwise one like it that has. It then keeps them.</summary>
    public Topology Impose(Topology topology)
    {
        if (!IsMetBy(topology))
            topology = new ConstrainedStart(tree, taxonOf, keys, topology).Build();
        topology.Constrain(splits, leaf => keys[leaf]);
        return topology;
    }
}
