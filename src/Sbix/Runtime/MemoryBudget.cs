namespace Sbix.Runtime;

/// <summary>Refuses work that cannot fit, before the system has to kill it.</summary>
internal static class MemoryBudget
{
    /// <summary>The memory that this process may use; the limits of a container or a cluster's job count.</summary>
    public static long Available => Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, ProcessLimits.HeapBytes);

    /// <summary>Throws unless <paramref name="bytes"/> more fit beside what is already held.</summary>
    public static void Require(double bytes, string source, string purpose, string advice, Remedy remedy = Remedy.None)
    {
        if (bytes <= Available - GC.GetTotalMemory(forceFullCollection: false))
            return;
        long free = Available - GC.GetTotalMemory(forceFullCollection: true);
        if (bytes > free)
            throw new InputException(
                source,
                $"{purpose} needs {Units.Memory(bytes)} of memory, but {Units.Memory(free)} is available; {advice}",
                remedy
            );
    }
}
