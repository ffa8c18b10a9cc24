namespace Sbix.Trees;

/// <summary>
/// Tracks how far a changing set of marked taxa is from the nearest split of a tree, at a cost of log N per change.
/// </summary>
/// <remarks>
/// The marked set A differs from a clade B in |A| + score(B) taxa, where score(B) = |B| - 2 |A ∩ B|, and from B's
/// complement in N minus that, so only the lowest and highest score matter. Marking a taxon changes the score of all
/// its ancestors. To make that cheap, each heavy path is laid out from the top as a row of its nodes and the subtrees
/// that hang from them, and the row is joined pairwise, balanced by weight, into clusters. That hierarchy is O(log N)
/// deep for any shape of tree.
/// </remarks>
internal sealed class NearestSplit
{
    private const int None = -1;

    // Far beyond any score, and far enough from overflow to be added to.
    private const int Unbounded = int.MaxValue / 2;

    private readonly Cluster[] clusters;
    private readonly int[] clusterOfTaxon;
    private readonly int top;
    private int clusterCount;

    /// <summary>
    /// <paramref name="taxa"/> are the numbers of the leaves of <paramref name="tree"/>, in written order.
    /// </summary>
    public NearestSplit(Tree tree, int[] taxa)
    {
        var spans = new LeafSpans(tree);
        clusters = new Cluster[2 * tree.NodeCount];
        clusterOfTaxon = new int[taxa.Length];
        for (int node = 0; node < tree.NodeCount; node++)
        {
            int cluster = Add(None, None);
            if (tree.IsLeaf(node))
                clusterOfTaxon[taxa[spans.Start(node)]] = cluster;
            else
                clusters[cluster].PathMin = clusters[cluster].PathMax = spans.Size(node);
        }
        top = JoinPaths(tree, spans.HeaviestChildren());
    }

    /// <summary>
    /// Marks or unmarks the taxa from <paramref name="start"/> up to, but not including, <paramref name="end"/>.
    /// </summary>
    public void Mark(int start, int end, bool marked)
    {
        for (int taxon = start; taxon < end; taxon++)
        {
            ref Cluster leaf = ref clusters[clusterOfTaxon[taxon]];
            leaf.Marked = marked ? 1 : 0;
            for (int above = leaf.Parent; above != None && !clusters[above].IsStale; above = clusters[above].Parent)
                clusters[above].IsStale = true;
        }
    }

    /// <summary>The fewest taxa that must change sides to turn the marked set into one side of an inner edge.</summary>
    public int Distance()
    {
        ref Cluster all = ref Refreshed(top);
        return Math.Min(all.Marked + all.SideMin, clusterOfTaxon.Length - all.Marked - all.SideMax);
    }

    /// <summary>
    /// Joins every heavy path, lowest first, and returns the cluster of the whole tree. A node's own cluster has its
    /// number.
    /// </summary>
    private int JoinPaths(Tree tree, int[] heavyChild)
    {
        var clusterOfPath = new int[tree.NodeCount];
        var (row, weightBefore) = (new int[tree.NodeCount], new int[tree.NodeCount + 1]);
        for (int head = tree.NodeCount - 1; head >= 0; head--)
        {
            if (head > 0 && heavyChild[tree.Parent(head)] == head)
                continue;
            int count = 0;
            for (int node = head; node != None; node = heavyChild[node])
            {
                Append(node, 1);
                for (int child = node + 1; child < tree.SubtreeEnd(node); child = tree.SubtreeEnd(child))
                {
                    if (child != heavyChild[node])
                        Append(clusterOfPath[child], tree.SubtreeEnd(child) - child);
                }
            }
            clusterOfPath[head] = Join(row, weightBefore, 0, count);
            clusters[clusterOfPath[head]].IsWholePath = true;

            void Append(int cluster, int weight)
            {
                row[count] = cluster;
                weightBefore[count + 1] = weightBefore[count] + weight;
                count++;
            }
        }
        return clusterOfPath[0];
    }

    private int Join(int[] row, int[] weightBefore, int start, int end)
    {
        if (end - start == 1)
            return row[start];
        int half = weightBefore[start] + ((weightBefore[end] - weightBefore[start]) / 2);
        int place = weightBefore.AsSpan(start, end - start).BinarySearch(half);
        int middle = Math.Clamp(start + (place < 0 ? ~place : place), start + 1, end - 1);
        int joined = Add(Join(row, weightBefore, start, middle), Join(row, weightBefore, middle, end));
        clusters[clusters[joined].Upper].Parent = clusters[clusters[joined].Lower].Parent = joined;
        return joined;
    }

    private int Add(int upper, int lower)
    {
        clusters[clusterCount] = new Cluster
        {
            Parent = None,
            Upper = upper,
            Lower = lower,
            IsStale = upper != None,
            PathMin = Unbounded,
            PathMax = -Unbounded,
            SideMin = Unbounded,
            SideMax = -Unbounded,
        };
        return clusterCount++;
    }

    private ref Cluster Refreshed(int index)
    {
        ref Cluster cluster = ref clusters[index];
        if (cluster.IsStale)
            cluster.Combine(Refreshed(cluster.Upper), Refreshed(cluster.Lower));
        return ref cluster;
    }

    /// <summary>
    /// A stretch of a row. Path scores count only the marks within the stretch; side scores, of hanging subtrees, are
    /// final.
    /// </summary>
    private struct Cluster
    {
        public int Parent,
            Upper,
            Lower;
        public int Marked,
            PathMin,
            PathMax,
            SideMin,
            SideMax;
        public bool IsStale,
            IsWholePath;

        public void Combine(in Cluster upper, in Cluster lower)
        {
            IsStale = false;
            Marked = upper.Marked + lower.Marked;
            PathMin = Math.Min(upper.PathMin - (2 * lower.Marked), lower.PathMin);
            PathMax = Math.Max(upper.PathMax - (2 * lower.Marked), lower.PathMax);
            SideMin = Math.Min(upper.SideMin, lower.SideMin);
            SideMax = Math.Max(upper.SideMax, lower.SideMax);
            if (IsWholePath)
                (SideMin, SideMax, PathMin, PathMax) = (
                    Math.Min(SideMin, PathMin),
                    Math.Max(SideMax, PathMax),
                    Unbounded,
                    -Unbounded
                );
        }
    }
}
