using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Clustering;

/// <summary>Looks at each pair once, and keeps no distance.</summary>
internal static class SingleLinkage
{
    /// <summary>So many taxa stay in the cache while all others pass by once.</summary>
    private const int TileRows = 64;

    /// <summary>The pairs that have no distance go to <paramref name="unmeasured"/>.</summary>
    public static Links[] Scan(DistanceSource distances, float[] limits, PairTally unmeasured, RunContext context)
    {
        int count = distances.Count;
        int[] taxa = [.. Enumerable.Range(0, count)];
        Links[] parts = [.. Enumerable.Range(0, context.Threads).Select(_ => new Links(count, limits))];
        void ScanTile(int start, int end, Links links)
        {
            Span<float> row = stackalloc float[TileRows];
            for (int other = 0; other < end - 1; other++)
            {
                int first = Math.Max(start, other + 1);
                distances.Fill(other, taxa.AsSpan(first..end), row[..(end - first)]);
                for (int taxon = first; taxon < end; taxon++)
                {
                    if (float.IsNaN(row[taxon - first]))
                        unmeasured.Add(taxon, other);
                    else
                        links.Add(taxon, other, row[taxon - first]);
                }
            }
        }

        // Longest rows first, so that the threads finish together.
        context.ForRanges(
            count,
            TileRows,
            (start, end, worker) => ScanTile(count - end, count - start, parts[worker]),
            "linking"
        );
        return parts;
    }
}
