using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>
/// One minus identity by state, over the sites called in both samples. The alleles that two calls do not have in common
/// are half the sum, over all alleles, of the difference in how often the calls have that allele.
/// </summary>
internal sealed class GenotypeEvidence(GenotypeCalls calls, DistanceSettings settings, RunContext context)
    : UnitEvidence(calls, settings, context)
{
    private const int TileRows = 8;

    public override string Kind => "genotypes";

    public override string Contents => Invariant($"genotypes at {calls.SiteCount:N0} sites");

    public override string Definition => "the share of alleles not in common, at the sites called in both samples";

    public override int? Units => calls.SiteCount;

    protected override DistanceModel[] Models => [DistanceModel.Ibs];

    protected override string UnitName => "called site";

    /// <summary>
    /// Haploid calls are an alignment. So are calls without a heterozygote, if a setting asks for what only an
    /// alignment has.
    /// </summary>
    public static Evidence Of(GenotypeCalls calls, DistanceSettings settings, RunContext context)
    {
        bool asksForColumns = settings is not { Model: DistanceModel.Auto, ConstantSites: null, Partitions: null };
        if (settings.Model == DistanceModel.Ibs || !calls.AreSequences || !(calls.IsHaploid || asksForColumns))
            return new GenotypeEvidence(calls, settings, context).Checked();
        DistanceModel plain = settings.ConstantSites is null ? DistanceModel.P : DistanceModel.Auto;
        return AlignmentEvidence.Of(calls.ToAlignment(context), settings, context, plain);
    }

    protected override float[][] Compare(int[] units, RunContext job)
    {
        RequireMatrices(3);
        int samples = Data.TaxonCount;
        var sums = new PairSums[samples][];
        for (int sample = 0; sample < samples; sample++)
            sums[sample] = new PairSums[sample];

        var chunk = new CallChunk(samples);
        long done = 0;
        foreach (
            ColumnRole role in (ColumnRole[])[ColumnRole.Biallelic, ColumnRole.FirstAllele, ColumnRole.FurtherAllele]
        )
        {
            foreach (var columns in ColumnsOf(units, role).Chunk(CallChunk.MostColumns))
            {
                job.Report("distances", Math.Min(1, (double)done / units.Length));
                chunk.Load(columns, job);
                job.ForRanges(samples, TileRows, (start, end, _) =>
                    AddTile(chunk, role, sums, samples - end, samples - start)
                );
                done += columns.Length;
            }
        }
        int enough = Linking?.Enough(MostShared(sums)) ?? 1;
        return Triangle(job, (sample, row) =>
        {
            for (int other = 0; other < sample; other++)
            {
                var (quarters, sites) = sums[sample][other];
                row[other] = sites < enough ? float.NaN : (float)(quarters / (4.0 * sites));
            }
        });
    }

    /// <summary>For each sample, the most called sites that it shares with another.</summary>
    private static int[] MostShared(PairSums[][] sums)
    {
        var most = new int[sums.Length];
        for (int sample = 0; sample < sums.Length; sample++)
        {
            for (int other = 0; other < sample; other++)
            {
                most[sample] = Math.Max(most[sample], sums[sample][other].Sites);
                most[other] = Math.Max(most[other], sums[sample][other].Sites);
            }
        }
        return most;
    }

    private static void AddTile(CallChunk chunk, ColumnRole role, PairSums[][] sums, int start, int end)
    {
        // A biallelic column also stands for that of the other allele, which differs by as much.
        int weight = role == ColumnRole.Biallelic ? 2 : 1;
        for (int other = 0; other < end; other++)
        {
            for (int sample = Math.Max(start, other + 1); sample < end; sample++)
            {
                var (differences, called) = chunk.Compare(sample, other);
                ref PairSums pair = ref sums[sample][other];
                pair.Quarters += weight * differences;
                pair.Sites += role == ColumnRole.FurtherAllele ? 0 : called;
            }
        }
    }

    /// <summary>
    /// The columns of one role, each as often as its site is among the sorted <paramref name="sites"/>.
    /// </summary>
    private IEnumerable<(CallBlock Block, int Column)> ColumnsOf(int[] sites, ColumnRole role)
    {
        int site = -1,
            next = 0,
            copies = 0;
        foreach (CallBlock block in calls.Blocks)
        {
            for (int column = 0; column < block.Columns.Count; column++)
            {
                ColumnRole found = block.Columns[column].Role;
                if (found != ColumnRole.FurtherAllele)
                {
                    site++;
                    for (copies = 0; next < sites.Length && sites[next] == site; next++)
                        copies++;
                }
                for (int copy = 0; found == role && copy < copies; copy++)
                    yield return (block, column);
            }
        }
    }

    /// <summary>A site at which two samples have no allele in common adds four quarters.</summary>
    private record struct PairSums(int Quarters, int Sites);
}
