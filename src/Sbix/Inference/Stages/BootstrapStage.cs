using Sbix.Trees;

namespace Sbix.Inference.Stages;

internal sealed record BootstrapReport(SupportMeasure Measure, int Replicates, Effort? Effort)
    : StageReport("bootstrap");

/// <summary>
/// Gives each edge its support among bootstrap replicates. <paramref name="Effort"/> is theirs, if stages follow their
/// swaps.
/// </summary>
internal sealed record BootstrapStage(Effort? Effort) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        InferenceOptions options = run.Options;
        var counter = new SupportCounter(run.Tree, options.Support);
        foreach (
            Tree replicate in new Bootstrap(run).Replicates(1, options.Bootstrap, tree => counter.Add(tree, run.Source))
        )
            options.OnReplicate?.Invoke(replicate);
        Tree counted = counter.Labelled(),
            main = run.Tree;
        run.Tree = options.LocalSupport
            ? counted.WithSupport(node => EdgeSupport.Both(main.SupportOf(node), counted.SupportOf(node)))
            : counted;
        return new BootstrapReport(options.Support, options.Bootstrap, Effort);
    }
}
