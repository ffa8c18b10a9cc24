namespace Sbix.Inference.Stages;

/// <summary>
/// One step of a plan. It is a value: what it needs comes from the run, and what it makes goes there.
/// </summary>
internal abstract record Stage
{
    public abstract StageReport Run(InferenceRun run);
}

/// <summary>What a stage did. Everything that is said about a run is made from these.</summary>
internal record StageReport(string Name)
{
    public double Seconds { get; init; }
}
