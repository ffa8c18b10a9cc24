using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Placement;

/// <summary>
/// Places a taxon beside the nearest one in the tree. It reads a stored triangle row by row, once in all.
/// </summary>
internal sealed class NearestTaxonPlacer(StoredDistances distances, Topology topology, RunContext context) : IPlacer
{
    public int[] FindEdges(ReadOnlyMemory<int> taxa)
    {
        int[] placed = Array.FindAll([.. Enumerable.Range(0, topology.TaxonCount)], topology.Contains);
        int[] waiting = taxa.ToArray();
        Array.Sort(waiting);

        // A key is the distance's bits, which sort as it does, and then the taxon, which settles ties.
        var nearest = new ulong[context.Threads][];
        context.ForRanges(topology.TaxonCount, 512, (start, end, worker) =>
        {
            ulong[] keys = nearest[worker] ??= [.. Enumerable.Repeat(ulong.MaxValue, topology.TaxonCount)];
            for (int taxon = start; taxon < end; taxon++)
            {
                float[] row = distances.Rows[taxon];
                if (topology.Contains(taxon))
                {
                    for (int i = 0; i < waiting.Length && waiting[i] < taxon; i++)
                        keys[waiting[i]] = Math.Min(keys[waiting[i]], Key(row[waiting[i]], taxon));
                }
                else if (Array.BinarySearch(waiting, taxon) >= 0)
                {
                    for (int i = 0; i < placed.Length && placed[i] < taxon; i++)
                        keys[taxon] = Math.Min(keys[taxon], Key(row[placed[i]], placed[i]));
                }
            }
        });

        var edges = new int[taxa.Length];
        for (int i = 0; i < edges.Length; i++)
        {
            ulong key = ulong.MaxValue;
            foreach (ulong[]? keys in nearest)
                key = Math.Min(key, keys?[taxa.Span[i]] ?? key);
            edges[i] = topology.Edge((int)key, topology.Parent((int)key));
        }
        return edges;
    }

    private static ulong Key(float distance, int taxon) =>
        ((ulong)BitConverter.SingleToUInt32Bits(Math.Abs(distance)) << 32) | (uint)taxon;
}
