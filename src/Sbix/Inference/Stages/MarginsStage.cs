using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Quartets;
using Sbix.Trees;

namespace Sbix.Inference.Stages;

/// <summary>
/// SBiX's own measure of an edge: (rival - chosen) / (rival + chosen), for the frustration of the chosen pairing and
/// of the better of its two rivals. It is 0 if a rival is as good or better, and 1 if no quartet objects. It is not a
/// probability. An edge without length gets 0, since the ratio would make a certainty of the faintest lead. A report
/// marks weak edges even if the tree that <paramref name="IsPrinted"/> has no support.
/// </summary>
internal sealed record MarginsStage(bool IsPrinted) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        Topology topology = run.Topology;
        EdgeCoster coster = run.Coster(screens: false);
        int[] edges = Array.FindAll(topology.Preorder(), edge =>
            topology.IsInnerEdge(edge) && !run.IsNoLength(run.Lengths[edge])
        );
        var margins = new double[topology.Capacity];
        RunContext context = coster.AllowsConcurrentEdges ? run.Context : run.Context with { Threads = 1 };
        context.For(
            edges.Length,
            (i, worker) => margins[edges[i]] = Math.Max(0, coster.Cost(edges[i], worker).Margin),
            "margins"
        );

        Tree marked = run.TreeWith(edge => EdgeSupport.Margin(margins[edge]));
        if (IsPrinted)
            run.Tree = marked;
        else
            run.ReportTree = marked;
        return new StageReport("margins");
    }
}
