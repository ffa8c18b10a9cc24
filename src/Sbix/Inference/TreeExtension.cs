using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>
/// Extends a tree with the taxa of a data set that it lacks, and estimates all branch lengths afresh.
/// </summary>
internal static class TreeExtension
{
    public static Tree Extend(Tree old, Dataset data, InferenceOptions options, RunContext context)
    {
        int[] taxonOf = TreeTaxa.Match(old, data, "the tree", allowsMore: true);
        if (old.LeafCount == data.TaxonCount)
        {
            context.Warn($"{data.Source}: the tree has all these taxa already, so it is left as it is");
            return old;
        }
        if (old.LeafCount < 2)
            throw new InputException(
                data.Source,
                "the tree needs at least two leaves; build one afresh",
                Remedy.InferTree
            );

        var run = new InferenceRun(
            Evidence.Of(data, options.DistanceSettings, context),
            options,
            setsAsideIdentical: false,
            context
        )
        {
            Topology = TopologyConversion.FromTree(old, data.TaxonCount, leaf => taxonOf[leaf]),
            Original = OldTree.Renamed(old, leaf => data.Names[taxonOf[leaf]]),
        };
        return run.Follow(planner => planner.ForAddition(data.TaxonCount - old.LeafCount)).Tree;
    }
}
