using System.Diagnostics;

namespace Sbix.Inference;

internal sealed record Timing(string Name, double Seconds);

/// <summary>The time that each stage of a run took.</summary>
internal sealed class StageClock
{
    private long lastFinished = Stopwatch.GetTimestamp();

    public List<Timing> Timings { get; } = [];

    /// <summary>Passes on the result of a stage that has just finished.</summary>
    public T Finished<T>(string stage, T result)
    {
        long now = Stopwatch.GetTimestamp();
        Timings.Add(new Timing(stage, Math.Round(Stopwatch.GetElapsedTime(lastFinished, now).TotalSeconds, 4)));
        lastFinished = now;
        return result;
    }
}
