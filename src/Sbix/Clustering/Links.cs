namespace Sbix.Clustering;

/// <summary>
/// Takes pairs with their distances, and gives the groups that they link at each of some rising limits.
/// </summary>
internal sealed class Links(int taxa, float[] limits)
{
    /// <summary>A pair is noted only at the lowest limit that it meets.</summary>
    private readonly DisjointSets?[] levels = new DisjointSets[limits.Length];

    public void Add(int first, int second, float distance)
    {
        if (!(distance <= limits[^1]))
            return;
        int level = 0;
        while (distance > limits[level])
            level++;
        (levels[level] ??= new DisjointSets(taxa)).Join(first, second);
    }

    /// <summary>For each limit and taxon, the lowest taxon of its group, by the pairs of all the parts.</summary>
    public static int[][] Groups(IReadOnlyList<Links> parts, int taxa)
    {
        var all = new DisjointSets(taxa);
        var groups = new int[parts[0].levels.Length][];
        for (int level = 0; level < groups.Length; level++)
        {
            foreach (DisjointSets sets in parts.Select(part => part.levels[level]).OfType<DisjointSets>())
            {
                for (int taxon = 0; taxon < taxa; taxon++)
                    all.Join(taxon, sets.Find(taxon));
            }
            groups[level] = [.. Enumerable.Range(0, taxa).Select(all.Find)];
        }
        return groups;
    }
}
