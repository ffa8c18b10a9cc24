using System.Diagnostics;
using System.Runtime.Intrinsics;
using Sbix.Runtime;

namespace Sbix.Cli;

/// <summary>The time and memory that a command has used since it began.</summary>
internal sealed class Resources
{
    private readonly long started = Stopwatch.GetTimestamp();

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>The most that was resident. Asking the system costs start-up time, so a small run reports what it holds now.</summary>
    public static long PeakMemory() => Environment.WorkingSet is var now && now < 200_000_000 && GC.CollectionCount(2) == 0 ? now : PeakFromSystem();

    /// <summary>The widest vectors that this build has on this processor, which are those that the kernels use.</summary>
    private static string Vectors =>
        Vector512.IsHardwareAccelerated ? "512-bit vectors"
        : Vector256.IsHardwareAccelerated ? "256-bit vectors"
        : Vector128.IsHardwareAccelerated ? "128-bit vectors"
        : "no vectors";

    public override string ToString() =>
        FormattableString.Invariant($"Done in {Seconds:0.00} s; peak memory {Units.Memory(PeakMemory())}; {Vectors}");

    private static long PeakFromSystem()
    {
        using var process = Process.GetCurrentProcess();
        return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
    }
}
