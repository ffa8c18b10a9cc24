using Sbix.Distances.Kinds;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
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
        if (old.LeafCount < 2)
            throw new InputException(
                data.Source,
                "the tree needs at least two leaves; build one afresh",
                Remedy.InferTree
            );
        var (topology, original) = TreeTaxa.Import(old, data, "the tree", allowsMore: true);
        if (old.LeafCount == data.TaxonCount)
        {
            context.Warn($"{data.Source}: the tree has all these taxa already, so it is left as it is");
            return old;
        }

        var input = new RunInput(
            Evidence.Of(data, options.DistanceSettings, context),
            options,
            setsAsideIdentical: false,
            context
        );
        Plan plan = input.NewPlanner().ForAddition(data.TaxonCount - old.LeafCount);
        IdleOptions.OfLikelihood(input, plan);
        context.WarnOfIdle("taxa are only added", (nameof(options.Constraint), options.Constraint is not null));
        var tree = new FoundTree(input, DistancesStage.Run(input, plan.Distances), topology, original);
        tree = TreeSearch.Finish(tree, plan, AdditionStage.Run(tree, plan), new StageClock());
        if (tree.Likelihood is { } fit)
            context.Note($"Likelihood model: {string.Join(", ", fit.Partitions.Select(part => part.Model.Spec))}");
        return tree.ToTree(null);
    }
}
