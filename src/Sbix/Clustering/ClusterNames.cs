using System.Globalization;
using static System.FormattableString;

namespace Sbix.Clustering;

/// <summary>Names the clusters of one threshold, and says what has changed since they were last named.</summary>
internal sealed class ClusterNames
{
    private const int MostListed = 20;

    /// <summary>The members of each cluster, from the largest down.</summary>
    private readonly int[][] clusters;
    private readonly string?[] names;
    private readonly string?[] earlier;

    /// <summary>
    /// An earlier name goes to the cluster that has most of its samples, unless a larger group there brings another.
    /// New names count on from the highest number in use.
    /// </summary>
    public ClusterNames(int[] groups, (string?[] OfTaxa, string[] InUse)? previous)
    {
        clusters =
        [
            .. Enumerable
                .Range(0, groups.Length)
                .GroupBy(taxon => groups[taxon])
                .Select(group => group.ToArray())
                .OrderByDescending(members => members.Length),
        ];
        names = new string?[clusters.Length];
        earlier = previous?.OfTaxa ?? new string?[groups.Length];
        HashSet<string> given = [];
        foreach (
            var (cluster, name, _) in Overlaps()
                .OrderByDescending(overlap => overlap.Count)
                .ThenBy(overlap => NumberIn(overlap.Name))
        )
        {
            if (names[cluster] is null && given.Add(name))
                names[cluster] = name;
        }
        long number = previous?.InUse.Select(NumberIn).DefaultIfEmpty().Max() ?? 0;
        OfTaxa = new string[groups.Length];
        for (int cluster = 0; cluster < clusters.Length; cluster++)
        {
            string name = names[cluster] ??= Invariant($"C{++number}");
            Array.ForEach(clusters[cluster], taxon => OfTaxa[taxon] = name);
        }
    }

    public string[] OfTaxa { get; }

    public string Summary()
    {
        int shared = clusters.Count(members => members.Length > 1);
        string largest = shared > 0 ? Invariant($" (the largest has {clusters[0].Length:N0})") : "";
        return Invariant(
            $"clusters of two or more: {shared:N0}{largest}; samples on their own: {clusters.Length - shared:N0}"
        );
    }

    /// <summary>A line for each merge and each split, and one for all new clusters.</summary>
    public IEnumerable<string> Changes()
    {
        var overlaps = Overlaps().ToArray();
        foreach (
            var merged in overlaps
                .GroupBy(overlap => overlap.Cluster, overlap => overlap.Name)
                .Where(parts => parts.Count() > 1)
        )
            yield return $"{string.Join(" and ", merged.OrderBy(NumberIn))} merged into {names[merged.Key]}";
        foreach (
            var split in overlaps
                .GroupBy(overlap => overlap.Name, overlap => names[overlap.Cluster])
                .Where(parts => parts.Count() > 1)
        )
            yield return $"{split.Key} split into {string.Join(" and ", split)}";
        int[] fresh = [.. Enumerable.Range(0, clusters.Length).Except(overlaps.Select(overlap => overlap.Cluster))];
        string listed = string.Join(
            ", ",
            fresh.Take(MostListed).Select(cluster => Invariant($"{names[cluster]} ({clusters[cluster].Length:N0})"))
        );
        if (fresh.Length > 0)
            yield return $"new clusters, with their sizes: {listed}"
                + (fresh.Length > MostListed ? Invariant($" and {fresh.Length - MostListed:N0} more") : "");
    }

    /// <summary>0 for a name that a person chose.</summary>
    private static long NumberIn(string name) =>
        name is ['C', .. var digits]
        && digits.Length < 18
        && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            ? number
            : 0;

    private IEnumerable<(int Cluster, string Name, int Count)> Overlaps() =>
        clusters.SelectMany(
            (members, cluster) =>
                members
                    .Select(taxon => earlier[taxon])
                    .OfType<string>()
                    .CountBy(name => name)
                    .Select(count => (cluster, count.Key, count.Value))
        );
}
