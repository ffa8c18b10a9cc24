using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>
/// The mean internode distance (Liu and Yu 2011), whose tree is the species tree under the coalescent.
/// </summary>
internal sealed class GeneTreeEvidence(GeneTreeSet genes, DistanceSettings settings, RunContext context)
    : UnitEvidence(genes, settings, context)
{
    public override string Kind => "trees";

    public override string Contents => Invariant($"{genes.Trees.Count:N0} gene trees");

    public override string Definition =>
        "the mean number of edges between two taxa, in the trees that hold both; lengths are not time";

    public override int? Units => genes.Trees.Count;

    protected override DistanceModel[] Models => [DistanceModel.Internode];

    protected override string UnitName => "tree";

    protected override float[][] Compare(int[] units, RunContext job)
    {
        int mostNodes = genes.Trees.Max(tree => tree.NodeCount);
        return Triangle(job, (taxon, row) =>
        {
            var sums = new (long Edges, int Trees)[taxon];
            var scratch = new int[mostNodes];
            foreach (int gene in units)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                genes.Trees[gene].AddPaths(taxon, sums, scratch);
            }
            for (int other = 0; other < taxon; other++)
                row[other] = (float)((double)sums[other].Edges / sums[other].Trees);
        });
    }
}
