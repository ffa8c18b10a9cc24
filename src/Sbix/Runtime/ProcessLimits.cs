using System.Globalization;

namespace Sbix.Runtime;

/// <summary>The limits that a cluster's scheduler sets with ulimit, of which the runtime does not tell.</summary>
internal static class ProcessLimits
{
    /// <summary>A thread's stack, and its share of the C library's heap.</summary>
    private const long BytesOfThread = 24 << 20;

    /// <summary>What the program takes beside the managed heap.</summary>
    private const long OwnBytes = 48 << 20;

    private static readonly string[] Lines = ReadLines();

    private static readonly long AddressSpace = Limit("Max address space");
    private static readonly long Data = Limit("Max data size");

    /// <summary>The runtime reserves half of the address space for its heap, and needs some of that itself.</summary>
    public static long HeapBytes => (long)(0.85 * Math.Max(0, Math.Min(AddressSpace / 2, Data - OwnBytes)));

    /// <summary>More threads could not all be started, which would end the process.</summary>
    public static int MostThreads { get; } =
        (int)Math.Clamp(Math.Min(AddressSpace, Data) / 8 / BytesOfThread, 1, int.MaxValue);

    private static string[] ReadLines()
    {
        try
        {
            return OperatingSystem.IsLinux() ? File.ReadAllLines("/proc/self/limits") : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static long Limit(string name) =>
        Array.Find(Lines, line => line.StartsWith(name, StringComparison.Ordinal)) is { } found
        && long.TryParse(found[name.Length..].TrimStart().Split(' ')[0], CultureInfo.InvariantCulture, out long limit)
            ? limit
            : long.MaxValue;
}
