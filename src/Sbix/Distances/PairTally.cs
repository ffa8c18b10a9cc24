namespace Sbix.Distances;

/// <summary>
/// Notes pairs of taxa for one summarising message. Thread-safe; what it reports does not depend on the order of
/// arrival.
/// </summary>
internal sealed class PairTally
{
    private const int NamedPairs = 3;

    private readonly Lock gate = new();
    private readonly List<long> firstPairs = [];
    private long lastKept = long.MaxValue;
    private long count;

    /// <summary>How often a pair was noted. Distances on demand can meet one pair many times.</summary>
    public long Count => count;

    public void Add(int first, int second)
    {
        Interlocked.Increment(ref count);
        long pair = ((long)Math.Min(first, second) << 32) + Math.Max(first, second);
        if (pair >= Volatile.Read(ref lastKept))
            return;
        lock (gate)
        {
            int place = ~firstPairs.BinarySearch(pair);
            if (place >= 0)
                firstPairs.Insert(place, pair);

            // One more than is named is kept, to know whether there are more.
            if (firstPairs.Count > NamedPairs + 1)
                firstPairs.RemoveAt(NamedPairs + 1);
            if (firstPairs.Count > NamedPairs)
                Volatile.Write(ref lastKept, firstPairs[^1]);
        }
    }

    /// <summary>
    /// Such as "2 pairs ('A' and 'B'; 'A' and 'C')". The count is left out unless each pair was noted once.
    /// </summary>
    public string Describe(IReadOnlyList<string> names, bool eachOnce = true)
    {
        bool more = firstPairs.Count > NamedPairs;
        long pairs = more ? Count : firstPairs.Count;
        string amount =
            more && !eachOnce ? "some pairs"
            : pairs == 1 ? "1 pair"
            : FormattableString.Invariant($"{pairs:N0} pairs");
        string listed = string.Join(
            "; ",
            firstPairs.Take(NamedPairs).Select(pair => $"'{names[(int)(pair >> 32)]}' and '{names[(int)pair]}'")
        );
        return $"{amount} ({listed}{(more ? "; ..." : "")})";
    }
}
