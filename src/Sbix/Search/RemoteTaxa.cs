using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search;

/// <summary>
/// Taxa that are far from nearly all others, such as an unrelated or saturated sequence. The noise in their distances
/// can be many times the whole length of the other branches, so it is kept out of those.
/// </summary>
internal static class RemoteTaxa
{
    private const int References = 15;

    /// <summary>A taxon is remote if its median distance is this many times the usual one.</summary>
    private const double Factor = 4;

    /// <summary>For each taxon, whether it is remote; null if none is.</summary>
    public static bool[]? Find(DistanceSource distances, RunContext context)
    {
        int taxa = distances.Count,
            count = Math.Min(taxa, References);
        int[] references = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * taxa / count))];
        var medians = new float[taxa];
        context.ForRanges(taxa, 1024, (start, end, _) =>
        {
            Span<float> row = stackalloc float[count];
            for (int taxon = start; taxon < end; taxon++)
            {
                distances.Fill(taxon, references, row);
                row.Sort();
                medians[taxon] = row[count / 2];
            }
        });
        float usual = medians.Order().ElementAt(taxa / 2);
        bool[] isRemote = Array.ConvertAll(medians, median => median > Factor * usual);
        return usual > 0 && isRemote.AsSpan().Contains(true) ? isRemote : null;
    }

    /// <summary>
    /// A remote clade cannot tell where on an edge it joins: the two halves get opposite errors. A negative half is
    /// taken off the other, so that their sum stays.
    /// </summary>
    public static void EvenOut(Topology topology, double[] lengths, bool[] isRemote)
    {
        int[] preorder = topology.Preorder(),
            sizes = topology.CladeSizes(preorder);
        var remoteBelow = new int[topology.Capacity];
        int remote = isRemote.AsSpan().Count(true);
        foreach (int node in preorder.Reverse())
        {
            if (topology.IsLeaf(node))
            {
                remoteBelow[node] = isRemote[node] ? 1 : 0;
                continue;
            }
            var (left, right) = (topology.Left(node), topology.Right(node));
            remoteBelow[node] = remoteBelow[left] + remoteBelow[right];
            if (remoteBelow[left] == sizes[left])
                KeepSum(ref lengths[right], ref lengths[node]);
            else if (remoteBelow[right] == sizes[right])
                KeepSum(ref lengths[left], ref lengths[node]);
            else if (remote - remoteBelow[node] == topology.TaxonCount - sizes[node])
                KeepSum(ref lengths[left], ref lengths[right]);
        }
    }

    private static void KeepSum(ref double first, ref double second)
    {
        double sum = first + second;
        first = Math.Clamp(first, 0, Math.Max(0, sum));
        second = sum - first;
    }
}
