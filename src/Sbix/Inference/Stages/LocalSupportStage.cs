using Sbix.Likelihood;
using Sbix.Trees;

namespace Sbix.Inference.Stages;

internal sealed record LocalSupportReport() : StageReport("local support");

/// <summary>
/// SH-aLRT support. If no likelihood stage ran, a model and lengths are fitted for it, and the tree keeps its own.
/// A report shows it even if the tree that <paramref name="IsPrinted"/> has no support.
/// </summary>
internal sealed record LocalSupportStage(bool IsPrinted) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        double[] support = run.TaxonCount < 4 ? [] : Measure(run);
        Tree marked = run.TreeWith(edge => EdgeSupport.PerCent(support[edge]));
        if (IsPrinted)
            run.Tree = marked;
        else
            run.ReportTree = marked;
        return new LocalSupportReport();
    }

    private static double[] Measure(InferenceRun run)
    {
        LikelihoodSearch? search = run.LikelihoodSearch;
        if (search is null)
        {
            search = new LikelihoodSearch(LikelihoodStage.ModelFor(run, [.. run.Lengths]), run.Context);
            search.FitLengths(passes: 2);
        }
        return search.LocalSupport();
    }
}
