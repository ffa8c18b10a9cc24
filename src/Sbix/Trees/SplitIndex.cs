namespace Sbix.Trees;

/// <summary>
/// The distinct non-trivial splits of a tree, looked up in constant time. With taxa numbered in the tree's own
/// order, the side of a split that lacks taxon 0 is a run of numbers, so its two ends identify it (Day's algorithm).
/// </summary>
internal sealed class SplitIndex
{
    /// <summary>Stands for an edge whose split every tree has.</summary>
    private const int Trivial = -1;

    private readonly Dictionary<long, int> splitOfRun = [];
    private readonly int[] splitOfNode;
    private readonly int taxonCount;

    public SplitIndex(Tree tree)
    {
        var spans = new LeafSpans(tree);
        taxonCount = tree.LeafCount;
        splitOfNode = new int[tree.NodeCount];
        for (int node = 0; node < tree.NodeCount; node++)
        {
            splitOfNode[node] = Trivial;
            if (spans.SmallerSide(node) < 2)
                continue;
            long run =
                spans.Start(node) == 0
                    ? Key(spans.End(node), taxonCount - 1)
                    : Key(spans.Start(node), spans.End(node) - 1);
            splitOfRun.TryAdd(run, splitOfRun.Count);
            splitOfNode[node] = splitOfRun[run];
        }
    }

    public int Count => splitOfRun.Count;

    /// <summary>
    /// As <see cref="FindIn"/>, but for the edge above each node. The two edges at a root share a split, and trivial
    /// ones are always found.
    /// </summary>
    public bool[] EdgesIn(Tree other, int[] taxa)
    {
        bool[] found = FindIn(other, taxa);
        return Array.ConvertAll(splitOfNode, split => split == Trivial || found[split]);
    }

    /// <summary>
    /// For each split, whether <paramref name="other"/>, whose leaves are <paramref name="taxa"/> in written order, has
    /// it too.
    /// </summary>
    public bool[] FindIn(Tree other, int[] taxa)
    {
        var spans = new LeafSpans(other);
        var below = new Extent[other.NodeCount];
        Array.Fill(below, Extent.Empty);
        for (int node = other.NodeCount - 1; node > 0; node--)
        {
            if (other.IsLeaf(node))
                below[node] = Extent.Of(taxa[spans.Start(node)]);
            below[other.Parent(node)] += below[node];
        }

        var (before, after) = RunningExtents(taxa);
        var found = new bool[Count];
        for (int node = 1; node < other.NodeCount; node++)
        {
            if (spans.SmallerSide(node) < 2)
                continue;
            var (side, size) =
                below[node].Min > 0
                    ? (below[node], spans.Size(node))
                    : (before[spans.Start(node)] + after[spans.End(node)], taxonCount - spans.Size(node));
            if (side.Max - side.Min + 1 == size && splitOfRun.TryGetValue(Key(side.Min, side.Max), out int split))
                found[split] = true;
        }
        return found;
    }

    /// <summary>For each position, the extent of the taxa before it, and of those from it on.</summary>
    private static (Extent[] Before, Extent[] After) RunningExtents(int[] taxa)
    {
        var (before, after) = (new Extent[taxa.Length + 1], new Extent[taxa.Length + 1]);
        before[0] = after[taxa.Length] = Extent.Empty;
        for (int up = 0, down = taxa.Length - 1; down >= 0; up++, down--)
        {
            before[up + 1] = before[up] + Extent.Of(taxa[up]);
            after[down] = after[down + 1] + Extent.Of(taxa[down]);
        }
        return (before, after);
    }

    private long Key(int first, int last) => ((long)first * taxonCount) + last;

    /// <summary>The lowest and highest number in a set of taxa.</summary>
    private readonly record struct Extent(int Min, int Max)
    {
        public static Extent Empty => new(int.MaxValue, -1);

        public static Extent operator +(Extent left, Extent right) =>
            new(Math.Min(left.Min, right.Min), Math.Max(left.Max, right.Max));

        public static Extent Of(int taxon) => new(taxon, taxon);
    }
}
