using Sbix.Aligning;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>What an effort means to the aligner, whose guide trees are our own quick ones.</summary>
internal static class AlignerPlans
{
    /// <summary>
    /// Above so many sequences the first tree is rougher, so a second pass pays for protein too; and a third costs more
    /// than it gains.
    /// </summary>
    private const int MostForManyPasses = 2000;

    public static AlignerPlan For(Effort effort, int sequences, bool areProteins, RunContext context)
    {
        var (passes, clades) = (effort, areProteins) switch
        {
            (Effort.Quick, _) => (1, 1),
            (Effort.Normal, true) => (1, 32),
            (Effort.Normal, false) => (3, 16),
            (_, true) => (2, 80),
            _ => (6, 40),
        };
        RunContext silent = context.ForJob() with { Threads = context.Threads };
        bool isLarge = effort == Effort.Normal && sequences > MostForManyPasses;
        return new AlignerPlan(isLarge ? 2 : passes, clades, alignment => TreeOf(alignment, silent));
    }

    /// <summary>Null if some sequence shares no column with the rest.</summary>
    private static Tree? TreeOf(Alignment alignment, RunContext context)
    {
        try
        {
            var options = new InferenceOptions { Effort = Effort.Quick, Root = RootPlace.Midpoint };
            return InferenceRun.Complete(alignment, options, context).Tree;
        }
        catch (InputException error) when (error.IsLackOfOverlap)
        {
            return null;
        }
    }
}
