using Sbix.Distances.Estimators;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Distances.Kinds;

/// <summary>One tree as data. Its taxa are its leaves, in written order.</summary>
internal sealed class SingleTree(Tree tree, string source) : Dataset(source, tree.LeafNames())
{
    public Tree Tree => tree;
}

/// <summary>The lengths of the paths between the leaves of a tree. Negative lengths count as 0.</summary>
internal sealed class PathEvidence(SingleTree data, DistanceSettings settings, RunContext context) : Evidence(data)
{
    private readonly Tree tree = data.Tree;

    public override string Kind => "tree";

    public override string Contents => "a tree";

    public override string Definition => "the sum of the branch lengths between two tips";

    public override string WhyNoResampling => "a tree has no sites to resample";

    public override DistanceSource Measure(PairModel? model)
    {
        settings.RefuseColumnSettings(Data);
        (string, bool) ofModel = (nameof(settings.Model), settings.Model != DistanceModel.Auto);
        context.WarnOfIdle($"{Data.Source} is a tree", [ofModel, .. settings.OfAlignments]);
        IEnumerable<double?> lengths = Enumerable.Range(1, tree.NodeCount - 1).Select(tree.Length);
        if (lengths.Contains(null))
            throw new InputException(
                Data.Source,
                "some branches have no length, so paths have none; give a tree with lengths"
            );
        if (lengths.Min() < 0)
            context.Warn($"{Data.Source}: negative branch lengths count as 0");
        return new PathLengths(tree);
    }

    /// <summary>
    /// For each edge, the two leaves that are nearest to its ends. These pairs hold a minimum spanning tree of all
    /// (Mehlhorn 1988).
    /// </summary>
    public override IEnumerable<(int First, int Second, float Distance)> SpanningPairs()
    {
        var spans = new LeafSpans(tree);
        (double Distance, int Taxon)[] nearest =
        [
            .. Enumerable
                .Range(0, tree.NodeCount)
                .Select(node => (tree.IsLeaf(node) ? 0 : double.PositiveInfinity, spans.Start(node))),
        ];
        void Offer(int from, int to, double length)
        {
            if (nearest[from].Distance + length < nearest[to].Distance)
                nearest[to] = (nearest[from].Distance + length, nearest[from].Taxon);
        }
        for (int node = tree.NodeCount - 1; node > 0; node--)
            Offer(node, tree.Parent(node), LengthOf(tree, node));
        for (int node = 1; node < tree.NodeCount; node++)
        {
            Offer(tree.Parent(node), node, LengthOf(tree, node));
            var (below, above) = (nearest[node], nearest[tree.Parent(node)]);
            yield return (below.Taxon, above.Taxon, (float)(below.Distance + LengthOf(tree, node) + above.Distance));
        }
    }

    private static double LengthOf(Tree tree, int node) => Math.Max(0, tree.Length(node) ?? 0);

    /// <summary>
    /// The tree is cut into paths along its heaviest children, so a common ancestor is log N jumps away.
    /// </summary>
    private sealed class PathLengths : DistanceSource
    {
        private readonly Tree tree;
        private readonly int[] leaves;
        private readonly int[] pathTops;
        private readonly double[] depths;

        public PathLengths(Tree tree)
        {
            (this.tree, leaves) = (tree, [.. tree.Leaves()]);
            (pathTops, depths) = (new int[tree.NodeCount], new double[tree.NodeCount]);
            int[] heaviest = new LeafSpans(tree).HeaviestChildren();
            for (int node = 1; node < tree.NodeCount; node++)
            {
                int parent = tree.Parent(node);
                pathTops[node] = heaviest[parent] == node ? pathTops[parent] : node;
                depths[node] = depths[parent] + LengthOf(tree, node);
            }
        }

        public override int Count => leaves.Length;

        public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances)
        {
            for (int i = 0; i < others.Length; i++)
            {
                var (first, second) = (leaves[taxon], leaves[others[i]]);
                while (pathTops[first] != pathTops[second])
                {
                    ref int lower = ref pathTops[first] > pathTops[second] ? ref first : ref second;
                    lower = tree.Parent(pathTops[lower]);
                }
                double common = depths[Math.Min(first, second)];
                distances[i] = (float)(depths[leaves[taxon]] - common + (depths[leaves[others[i]]] - common));
            }
        }
    }
}
