using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Clustering;

/// <summary>
/// Merges the two nearest clusters again and again, where their distance is that of their farthest pair. Of equally
/// near pairs the first in input order goes first, as in R's <c>hclust</c>; with counts of SNPs or alleles, ties decide
/// much.
/// </summary>
internal sealed class CompleteLinkage
{
    private readonly int[] members;

    /// <summary>As [i][j - i - 1], for j above i.</summary>
    private readonly float[][] apart;

    /// <summary>For each cluster, the nearest among the later ones.</summary>
    private readonly (float Distance, int Cluster)[] nearest;
    private readonly List<int> open;

    /// <summary>
    /// No cluster reaches beyond a group of single linkage, so only the matrix of those <paramref name="members"/> is
    /// held.
    /// </summary>
    public CompleteLinkage(int[] members, DistanceSource distances, string source, RunContext context)
    {
        MemoryBudget.Require(
            DistanceMatrix.BytesFor(members.Length),
            source,
            FormattableString.Invariant($"complete linkage of {members.Length:N0} linked samples"),
            "use single linkage, or a lower threshold"
        );
        this.members = members;
        (apart, nearest, open) = (
            new float[members.Length][],
            new (float, int)[members.Length],
            [.. Enumerable.Range(0, members.Length)]
        );
        context.ForRanges(members.Length, 64, (start, end, _) =>
        {
            for (int place = start; place < end; place++)
            {
                apart[place] = new float[members.Length - place - 1];
                distances.Fill(members[place], members.AsSpan(place + 1), apart[place]);
                apart[place].AsSpan().Replace(float.NaN, float.PositiveInfinity);
                FindNearest(place);
            }
        });
    }

    /// <summary>Adds each merge up to the <paramref name="limit"/> as a link.</summary>
    public void Merge(float limit, Links links, CancellationToken cancellation)
    {
        while (open.MinBy(cluster => nearest[cluster].Distance) is var first && nearest[first].Distance <= limit)
        {
            cancellation.ThrowIfCancellationRequested();
            var (height, second) = nearest[first];
            links.Add(members[first], members[second], height);
            open.Remove(second);
            Apart(first, second) = float.PositiveInfinity;
            foreach (int other in open.Where(other => other != first))
            {
                Apart(first, other) = Math.Max(Apart(first, other), Apart(second, other));
                Apart(second, other) = float.PositiveInfinity;
            }
            foreach (
                int other in open.Where(other => nearest[other].Cluster == first || nearest[other].Cluster == second)
            )
                FindNearest(other);
        }
    }

    private ref float Apart(int one, int other) => ref apart[Math.Min(one, other)][Math.Abs(one - other) - 1];

    private void FindNearest(int cluster)
    {
        float least = apart[cluster].Length == 0 ? float.PositiveInfinity : apart[cluster].Min();
        nearest[cluster] = (least, float.IsFinite(least) ? cluster + 1 + Array.IndexOf(apart[cluster], least) : -1);
    }
}
