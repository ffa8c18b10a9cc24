namespace Sbix.Trees;

/// <summary>
/// Adds up the support that replicate trees give to the edges of one tree. Replicates may come from any thread
/// in any order: the sums are exact. Each counts by its weight.
/// </summary>
/// <remarks>
/// Both measures are 1 - penalty / worst penalty. Felsenstein's penalty is 1 for an absent split. The transfer penalty
/// is the fewest taxa that must change sides to make the split one of the replicate's, which is at most p - 1 for a
/// smaller side of p.
/// </remarks>
internal sealed class SupportCounter(Tree tree, SupportMeasure measure)
{
    private readonly TaxonIndex taxa = new(tree, "the main tree");
    private readonly SplitIndex splits = new(tree);
    private readonly LeafSpans spans = new(tree);
    private readonly decimal[] penalties = new decimal[tree.NodeCount];
    private readonly Lock gate = new();

    // Needed for transfer support only. A race between replicates only repeats the work.
    private int[]? heavyChild;
    private decimal totalWeight;

    public int ReplicateCount { get; private set; }

    /// <summary><paramref name="source"/> is what messages call <paramref name="replicate"/>.</summary>
    public void Add(Tree replicate, string source)
    {
        int[] replicateTaxa = taxa.NumberLeaves(replicate, source);
        int[] penalty = Array.ConvertAll(splits.EdgesIn(replicate, replicateTaxa), isShared => isShared ? 0 : 1);
        if (measure == SupportMeasure.Transfer)
            RaiseToTransferIndex(penalty, new NearestSplit(replicate, replicateTaxa));

        decimal weight = replicate.ExactWeight;
        lock (gate)
        {
            ReplicateCount++;
            totalWeight += weight;
            for (int node = 0; node < penalty.Length; node++)
                penalties[node] += penalty[node] == 0 ? 0 : penalty[node] * weight;
        }
    }

    /// <summary>
    /// The tree, with its order and lengths as they were, and support in per cent on its inner edges.
    /// </summary>
    public Tree Labelled()
    {
        lock (gate)
        {
            if (ReplicateCount > 0 && totalWeight == 0)
                throw new InputException(
                    tree.Source,
                    "all its replicate trees have the weight 0; correct or remove their weights"
                );
            return tree.WithoutCladeNames()
                .WithSupport(node =>
                    ReplicateCount == 0 || spans.SmallerSide(node) < 2 ? null : EdgeSupport.PerCent(Support(node))
                );
        }
    }

    private double Support(int node)
    {
        decimal worst = totalWeight * (measure == SupportMeasure.Transfer ? spans.SmallerSide(node) - 1 : 1);
        return (double)(worst - penalties[node]) / (double)worst;
    }

    /// <summary>
    /// Climbs each heavy path of the tree, marking the leaves below as it goes. A leaf lies below at most
    /// log2 N such paths, so there are N log N marks in all, each of cost log N.
    /// </summary>
    private void RaiseToTransferIndex(int[] penalty, NearestSplit nearest)
    {
        heavyChild ??= spans.HeaviestChildren();
        for (int leaf = 0; leaf < tree.NodeCount; leaf++)
        {
            if (!tree.IsLeaf(leaf))
                continue;
            int start = spans.Start(leaf),
                end = start;
            for (int node = leaf; node > 0 && heavyChild[tree.Parent(node)] == node; )
            {
                node = tree.Parent(node);
                if (penalty[node] == 0 || spans.SmallerSide(node) == 2)
                    continue;
                nearest.Mark(spans.Start(node), start, true);
                nearest.Mark(end, spans.End(node), true);
                (start, end) = (spans.Start(node), spans.End(node));
                penalty[node] = Math.Min(spans.SmallerSide(node) - 1, nearest.Distance());
            }
            nearest.Mark(start, end, false);
        }
    }
}
