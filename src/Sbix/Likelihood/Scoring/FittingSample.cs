using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>As much of a tree and of a partition's patterns as a budget allows a model to be fitted on.</summary>
internal static class FittingSample
{
    private const int FewestTaxa = 48;
    private const int FewestPatterns = 200;

    /// <summary>
    /// Sites are thinned to this many before taxa are, since in real data a part of the tree shows other rates than the
    /// whole.
    /// </summary>
    private const int UsualPatterns = 400;

    /// <summary><paramref name="cells"/> is the budget, as taxa times patterns of DNA.</summary>
    public static ModelObjective Of(
        PartitionSites partition,
        Alignment alignment,
        Topology topology,
        double[] lengths,
        double cells,
        RunContext context
    )
    {
        cells /= CostOfCell(alignment);
        int taxa = (int)
            Math.Min(
                topology.TaxonCount,
                Math.Max(FewestTaxa, cells / Math.Min(partition.Patterns.Length, UsualPatterns))
            );

        // Which sites are constant can only be told on the whole tree.
        bool needsAll = partition.CorrectsAscertainment(alignment.Alphabet.Type);
        ScoredTree[] trees =
            needsAll || 1.5 * taxa >= topology.TaxonCount
                ? [ScoredTree.Of(topology, lengths, alignment)]
                : Regions(alignment, topology, lengths, taxa);
        double share = Math.Max(cells / taxa, FewestPatterns) / partition.Patterns.Length;
        Pattern[] patterns = Array.ConvertAll(Thinned(partition.Patterns, share, new SeededRandom(0)), site =>
            site.Pattern
        );
        return new ModelObjective(trees, patterns, alignment.Alphabet, isExact: needsAll, context);
    }

    /// <summary>The budget that all of a partition would take.</summary>
    public static double CellsOf(PartitionSites partition, Alignment alignment) =>
        CostOfCell(alignment) * alignment.TaxonCount * partition.Patterns.Length;

    private static double CostOfCell(Alignment alignment) => Math.Max(1, alignment.Alphabet.StateCount / 4.0);

    /// <summary>
    /// Regions spread over the tree. Their short edges tell of the process as those of the whole tree do, which a
    /// sample of taxa would not.
    /// </summary>
    private static ScoredTree[] Regions(Alignment alignment, Topology topology, double[] lengths, int taxa)
    {
        Region[] all = Region.Divide(topology, lengths, Math.Clamp(taxa / 4, FewestTaxa / 2, 256));
        int count = Math.Clamp((int)Math.Round((double)all.Length * taxa / topology.TaxonCount), 1, all.Length);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => ScoredTree.Of(all[(int)((long)i * all.Length / count)], alignment)),
        ];
    }

    /// <summary>
    /// A random share of the columns, each with its place among <paramref name="all"/>. A pattern that many have is
    /// kept, with that share of its weight.
    /// </summary>
    public static (int Place, Pattern Pattern)[] Thinned(Pattern[] all, double share, SeededRandom random) =>
        [
            .. all.Index()
                .Where(site => share >= 1 || random.NextDouble() < share * site.Item.Weight)
                .Select(site =>
                    share >= 1 ? site : (site.Index, site.Item with { Weight = Math.Max(1, share * site.Item.Weight) })
                ),
        ];
}
