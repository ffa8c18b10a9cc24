using Sbix.Trees;

namespace Sbix.Inference.Stages;

/// <summary>
/// Ends the search: gives the warnings about the distances that it met, and makes the tree of all taxa.
/// </summary>
internal sealed record TreeStage(bool KeepsNegativeLengths) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        run.Distances.ReportPairs();
        double[] lengths = run.Lengths;
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = lengths[edge] > 0 || KeepsNegativeLengths ? lengths[edge] : 0;
        run.Tree = run.TreeWith(null);
        return new StageReport("tree");
    }
}

internal sealed record RootStage(RootPlace Place) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        run.Tree = Place.Apply(run.Tree, run.Context);
        if (run.ReportTree is { } marked)
            run.ReportTree = Place.Apply(marked, run.Context);
        return new StageReport("root");
    }
}
