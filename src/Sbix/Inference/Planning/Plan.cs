using Sbix.Inference.Stages;
using Sbix.Runtime;

namespace Sbix.Inference.Planning;

/// <summary>A stage that would have run but for <paramref name="Reason"/>, and the way to get it back.</summary>
internal sealed record Omission(string Stage, string Reason, Remedy Remedy);

/// <summary>The stages of a run, in order, and those that were left out.</summary>
internal sealed record Plan(IReadOnlyList<Stage> Stages, IReadOnlyList<Omission> Omissions);
