using Sbix.Trees;

namespace Sbix.Inference.Stages;

internal sealed record BootstrapReport(SupportMeasure Measure, int Replicates) : StageReport("bootstrap");

/// <summary>Gives each edge its support among bootstrap replicates.</summary>
internal sealed record BootstrapStage : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        InferenceOptions options = run.Options;
        var counter = new SupportCounter(run.Tree, options.Support);
        foreach (Tree replicate in new Bootstrap(run).Replicates(1, options.Bootstrap, tree => counter.Add(tree, run.Source)))
            options.OnReplicate?.Invoke(replicate);
        run.Tree = counter.Labelled();
        return new BootstrapReport(options.Support, options.Bootstrap);
    }
}
