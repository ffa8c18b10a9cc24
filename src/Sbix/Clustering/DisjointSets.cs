namespace Sbix.Clustering;

/// <summary>
/// Groups that only ever merge. Each is known by its lowest member, whatever the order of the merges.
/// </summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int Find(int member)
    {
        while (parents[member] != member)
            member = parents[member] = parents[parents[member]];
        return member;
    }

    public void Join(int first, int second)
    {
        (first, second) = (Find(first), Find(second));
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }
}
