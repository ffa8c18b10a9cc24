namespace Sbix.Runtime;

/// <summary>What all work needs from its caller: threads, cancellation, and somewhere to report.</summary>
public sealed record RunContext
{
    /// <summary>One thread, no cancellation, and nobody listening.</summary>
    internal static RunContext Silent { get; } = new() { Threads = 1 };

    /// <summary>The number of threads, all cores by default. It never changes a result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Ends the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Takes one-line warnings about the data.</summary>
    public Action<string> Warn { get; init; } = static _ => { };

    /// <summary>Takes one-line remarks that are no cause for concern.</summary>
    public Action<string> Note { get; init; } = static _ => { };

    /// <summary>Told how far the work has come, from any of its threads.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>
    /// How the caller's users apply a remedy, such as by a flag. It is added to warnings and remarks, in brackets.
    /// </summary>
    public Func<Remedy, string>? HowTo { get; init; }

    /// <summary>
    /// The caller's name for an option, such as a flag, from the name of its property. Warnings use it.
    /// </summary>
    public Func<string, string>? NameOfOption { get; init; }

    /// <summary>The caller's names of the options that are set, or null if none is.</summary>
    internal string? NamesOf(params (string Name, bool IsSet)[] options)
    {
        string[] names =
        [
            .. options.Where(option => option.IsSet).Select(option => NameOfOption?.Invoke(option.Name) ?? option.Name),
        ];
        return names.Length == 0 ? null : string.Join(" and ", names);
    }

    /// <summary>Warns of those of some options without effect that are set.</summary>
    internal void WarnOfIdle(string reason, params (string Name, bool IsSet)[] options)
    {
        if (NamesOf(options) is { } names)
            Warn($"{names} {(options.Count(option => option.IsSet) > 1 ? "have" : "has")} no effect, as {reason}");
    }

    /// <summary>A message that ends in advice, with the caller's words for following it.</summary>
    internal string Advise(string message, Remedy remedy) => HowTo is null ? message : $"{message} ({HowTo(remedy)})";

    /// <summary>The context for one of many jobs that run side by side.</summary>
    internal RunContext ForJob() => new() { Threads = 1, Cancellation = Cancellation };

    /// <summary>Reports progress, and is a point at which the run can be cancelled.</summary>
    internal void Report(string stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new RunProgress(stage, fraction));
    }

    /// <summary>
    /// Calls <paramref name="body"/>(index, worker) for each index below <paramref name="count"/>. The worker
    /// number, below <see cref="Threads"/>, selects scratch space; results must not depend on it.
    /// If several indices throw, the lowest one's exception is rethrown, as it would be on one thread.
    /// </summary>
    internal void For(int count, Action<int, int> body, string? stage = null, int mostWorkers = int.MaxValue) =>
        new SharedLoop(this, count, body, stage).Run(Math.Min(Threads, mostWorkers));

    /// <summary>
    /// Like <see cref="For"/>, for cheap items: <paramref name="body"/>(start, end, worker) takes a range.
    /// </summary>
    internal void ForRanges(int count, int rangeLength, Action<int, int, int> body, string? stage = null) =>
        For(
            (int)(((long)count + rangeLength - 1) / rangeLength),
            (range, worker) => body(range * rangeLength, (int)Math.Min(count, (range + 1L) * rangeLength), worker),
            stage
        );
}
