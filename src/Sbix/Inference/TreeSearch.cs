using Sbix.Distances.Estimators;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;

namespace Sbix.Inference;

/// <summary>The stages from data to a tree with lengths, in their order. Each changes the topology in place.</summary>
internal static class TreeSearch
{
    /// <summary>A replicate is given the distance <paramref name="model"/> of its main run.</summary>
    public static FoundTree Run(RunInput input, Plan plan, PairModel? model, StageClock clock)
    {
        MeasuredDistances distances = clock.Finished("distances", DistancesStage.Run(input, plan.Distances, model));
        FoundTree tree = clock.Finished("start tree", StartStage.Build(input, plan, distances));
        if (plan.MovesByParsimony)
            tree = clock.Finished("parsimony regrafts", StartStage.MoveByParsimony(tree));
        if (plan.SwapSweeps > 0)
            tree = tree with { Swaps = clock.Finished("swaps", SwapStage.Run(tree, plan.SwapSweeps)) };
        return Finish(tree, plan, [.. Enumerable.Repeat(true, tree.Topology.Capacity)], clock);
    }

    /// <summary>
    /// What follows the paper's swaps. A move starts only at a node that is <paramref name="movable"/>.
    /// </summary>
    public static FoundTree Finish(FoundTree tree, Plan plan, bool[] movable, StageClock clock)
    {
        if (plan.Refinement == Refinement.Ancestors)
            tree = clock.Finished("refinement", AncestorStage.Run(tree, movable));
        else if (plan.Refinement == Refinement.QuickClimb)
            tree = clock.Finished(
                "refinement",
                LikelihoodStages.ClimbQuickly(tree, movable, isLast: plan.Likelihood is null)
            );
        else if (plan.Lengths != LengthRule.OfStart)
            tree = tree with { Lengths = clock.Finished("branch lengths", LengthsStage.Run(tree, plan.Lengths)) };
        if (plan.Likelihood is { } likelihood)
            tree = clock.Finished("likelihood", LikelihoodStages.Search(tree, likelihood, movable));

        tree.Distances.Source.ReportPairs();
        for (int edge = 0; edge < tree.Lengths.Length && !tree.Input.Options.KeepNegativeLengths; edge++)
            tree.Lengths[edge] = tree.Lengths[edge] > 0 ? tree.Lengths[edge] : 0;
        return tree;
    }
}
