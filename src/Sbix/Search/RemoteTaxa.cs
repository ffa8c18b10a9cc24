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

    /// <summary>A taxon is remote if its median distance is this many times the usual one. Near saturation, a few
    /// distances shoot up first, so twice the usual is enough if its greatest is as many times its own
    /// median.</summary>
    private const double Factor = 4;

    /// <summary>For each taxon, whether it is remote; null if none is. Also gives the distances to work with.</summary>
    public static (bool[] IsRemote, DistanceSource Distances)? Find(DistanceSource distances, RunContext context)
    {
        int taxa = distances.Count;
        int count = Math.Min(taxa, References);
        int[] references = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * taxa / count))];
        var medians = new float[taxa];
        var greatest = new float[taxa];
        context.ForRanges(taxa, 1024, (start, end, _) =>
        {
            Span<float> row = stackalloc float[count];
            for (int taxon = start; taxon < end; taxon++)
            {
                distances.Fill(taxon, references, row);
                row.Sort();
                (medians[taxon], greatest[taxon]) = (row[count / 2], row[^1]);
            }
        });
        float usual = medians.Order().ElementAt(taxa / 2);
        bool[] isRemote =
        [
            .. medians.Zip(greatest, (median, most) =>
                median > Factor * usual || (median > 2 * usual && most > Factor * median)
            ),
        ];
        if (!(usual > 0) || !isRemote.AsSpan().Contains(true))
            return null;

        // On a tree, a taxon's distances differ by no more than those among the others.
        float[] levels =
        [
            .. medians.Select(
                (median, taxon) => isRemote[taxon] && greatest[taxon] - median > Factor * usual ? median : 0
            ),
        ];
        return (isRemote, new Levelled(distances, isRemote, levels));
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

    /// <summary>Puts each taxon that has a level at that distance from all taxa that are not remote.</summary>
    private sealed class Levelled(DistanceSource inner, bool[] isRemote, float[] levels) : DistanceSource
    {
        public override int Count => inner.Count;

        public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances)
        {
            inner.Fill(taxon, others, distances);
            for (int i = 0; i < others.Length; i++)
            {
                if (isRemote[taxon] != isRemote[others[i]] && levels[taxon] + levels[others[i]] is > 0 and var level)
                    distances[i] = level;
            }
        }
    }
}
