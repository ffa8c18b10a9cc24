using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics;
using Sbix.Runtime;

namespace Sbix.Cli;

/// <summary>The time and memory that a command has used since it began.</summary>
internal sealed class Resources
{
    private readonly long started = Stopwatch.GetTimestamp();

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>
    /// The widest vectors that this build has on this processor, which are those that the kernels use.
    /// </summary>
    private static string Vectors =>
        Vector512.IsHardwareAccelerated ? "512-bit vectors"
        : Vector256.IsHardwareAccelerated ? "256-bit vectors"
        : Vector128.IsHardwareAccelerated ? "128-bit vectors"
        : "no vectors";

    /// <summary>The most that was resident, in bytes.</summary>
    public static long PeakMemory() => PeakFromStatusFile() ?? PeakFromSystem();

    public override string ToString() =>
        FormattableString.Invariant($"Done in {Seconds:0.00} s; peak memory {Units.Memory(PeakMemory())}; {Vectors}");

    /// <summary>
    /// On Linux this is far quicker than <see cref="Process"/>, which reads the state of every thread.
    /// </summary>
    private static long? PeakFromStatusFile()
    {
        const string Status = "/proc/self/status",
            Key = "VmHWM:";
        string? line = File.Exists(Status) ? File.ReadLines(Status).FirstOrDefault(IsPeak) : null;
        return long.TryParse(line?[Key.Length..^"kB".Length], CultureInfo.InvariantCulture, out long kibibytes)
            ? 1024 * kibibytes
            : null;

        static bool IsPeak(string line) => line.StartsWith(Key, StringComparison.Ordinal);
    }

    private static long PeakFromSystem()
    {
        using var process = Process.GetCurrentProcess();
        return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
    }
}
