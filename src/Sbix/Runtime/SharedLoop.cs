using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Sbix.Runtime;

/// <summary>
/// One parallel loop. The caller works as worker 0 and never waits for a pool thread that has not begun, so a loop of a
/// few microseconds is worth sharing. <see cref="Parallel"/> costs more than that a call, and 20 ms at start-up.
/// A loop inside another gets only the threads that the outer one leaves idle.
/// </summary>
internal sealed class SharedLoop(RunContext context, int count, Action<int, int> body, string? stage)
    : IThreadPoolWorkItem
{
    /// <summary>The idle threads of the outermost loop in which this thread works.</summary>
    [ThreadStatic]
    private static StrongBox<int>? idleInOuterLoop;

    private readonly StrongBox<int> idle = idleInOuterLoop
        ?? new(Math.Min(context.Threads, ProcessLimits.MostThreads) - 1);
    private readonly object gate = new();
    private long lastIndex = -1;
    private int lastWorker;
    private int busyHelpers;
    private int failedIndex = int.MaxValue;
    private volatile ExceptionDispatchInfo? failure;

    public void Run(int mostWorkers)
    {
        for (int helper = 1; helper < Math.Min(mostWorkers, count) && TryTakeThread(); helper++)
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        Work(0);
        for (int spin = 0; spin < 2000 && Volatile.Read(ref busyHelpers) > 0; spin++)
            Thread.SpinWait(2);
        lock (gate)
        {
            // While the caller sleeps, a helper's inner loops may use its place.
            Interlocked.Increment(ref idle.Value);
            while (busyHelpers > 0)
                Monitor.Wait(gate);
            Interlocked.Decrement(ref idle.Value);
        }
        failure?.Throw();
    }

    /// <summary>A helper that begins after the caller has returned finds no index left, or the failure.</summary>
    public void Execute()
    {
        Interlocked.Increment(ref busyHelpers);
        Work(Interlocked.Increment(ref lastWorker));
        Interlocked.Increment(ref idle.Value);
        lock (gate)
        {
            Interlocked.Decrement(ref busyHelpers);
            Monitor.Pulse(gate);
        }
    }

    private bool TryTakeThread()
    {
        int seen = Volatile.Read(ref idle.Value);
        return seen > 0 && (Interlocked.CompareExchange(ref idle.Value, seen - 1, seen) == seen || TryTakeThread());
    }

    private void Work(int worker)
    {
        StrongBox<int>? outer = idleInOuterLoop;
        idleInOuterLoop = context.Threads > 1 ? idle : outer;
        for (long index; failure is null && (index = Interlocked.Increment(ref lastIndex)) < count; )
        {
            try
            {
                context.Cancellation.ThrowIfCancellationRequested();
                if (stage is not null && worker == 0)
                    context.Report(stage, (double)index / count);
                body((int)index, worker);
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    if (index < failedIndex)
                        (failedIndex, failure) = ((int)index, ExceptionDispatchInfo.Capture(exception));
                }
            }
        }
        idleInOuterLoop = outer;
    }
}
