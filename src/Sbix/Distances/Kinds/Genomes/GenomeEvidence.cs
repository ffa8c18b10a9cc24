using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Mash's distance between sketches. Hashes fall into groups by their lowest bits, which are as good as random, and a
/// replicate draws groups. So it needs only each pair's counts by group, which are kept if they fit in memory.
/// </summary>
internal sealed class GenomeEvidence(GenomeSketches genomes, DistanceSettings settings, RunContext context)
    : UnitEvidence(genomes, settings, context)
{
    public const int Groups = 128;

    /// <summary>
    /// With fewer hashes in common, the Jaccard index has a standard error of over a third of its size.
    /// </summary>
    private const int FewestShared = 8;

    private readonly Lock gate = new();
    private ushort[][]? keptCounts;
    private bool mayKeepCounts = true;

    public override string Kind => "genomes";

    public override string Contents =>
        Invariant($"genomes sketched by {genomes.Size:N0} hashes of {genomes.KmerLength}-mers");

    public override string Definition => "Mash's estimate of the share of sites that differ, from the k-mers in common";

    public override int? Units => genomes.Size;

    protected override DistanceModel[] Models => [DistanceModel.Mash];

    protected override string UnitName => "hash";

    protected override int DrawnCount => Groups;

    public override Evidence Resample(SeededRandom random, RunContext job)
    {
        lock (gate)
        {
            if (mayKeepCounts)
                keptCounts = CountAll(job);
            mayKeepCounts = false;
        }
        return base.Resample(random, job);
    }

    protected override float[][] Compare(int[] units, RunContext job) => Triangle(job, (taxon, row) =>
        {
            Span<ushort> scratch = stackalloc ushort[2 * Groups];
            for (int other = 0; other < taxon; other++)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<ushort> counts = keptCounts is { } kept
                    ? PairIn(kept[taxon], other)
                    : Count(taxon, other, scratch);
                int single = 0,
                    shared = 0;
                foreach (int group in units)
                    (single, shared) = (single + counts[group], shared + counts[Groups + group]);
                row[other] = Distance(shared, single + shared);
            }
        });

    protected override void Review(float[][] rows)
    {
        float farthest = Distance(FewestShared, Math.Max(genomes.Size, 2 * FewestShared));
        if (PairsWith(rows, distance => distance > farthest) is { Count: > 0 } far)
        {
            Warn(
                $"the sketches have almost nothing in common for {far.Describe(Data.Names)}, "
                    + "which are too far apart to measure, so "
                    + "the deepest branches are uncertain; use shorter k-mers or a larger sketch",
                Remedy.SketchSettings
            );
        }
        bool areSamples = Array.Exists(genomes.Hashes, sketch => sketch.Length == genomes.Size);
        if (
            areSamples
            && PairsWith(rows, distance => distance <= Distance(genomes.Size - 2, genomes.Size)) is { Count: > 0 } close
        )
        {
            Warn(
                $"the sketches differ in at most 2 hashes for {close.Describe(Data.Names)}, "
                    + "which are too close to tell apart; "
                    + "compare them by SNPs, or use a larger sketch",
                Remedy.SketchSettings
            );
        }
    }

    private static Span<ushort> PairIn(ushort[] row, int other) => row.AsSpan(2 * Groups * other, 2 * Groups);

    private void Warn(string problem, Remedy remedy) =>
        Context.Warn(Context.Advise($"{Data.Source}: {problem}", remedy));

    /// <summary>-ln(2j / (1 + j)) / k for the Jaccard index j, and at most 1.</summary>
    private float Distance(int shared, int all) =>
        shared <= 0 ? 1 : (float)Math.Min(1, Math.Log((double)(all + shared) / (2 * shared)) / genomes.KmerLength);

    private ushort[][]? CountAll(RunContext job)
    {
        if (Groups * DistanceMatrix.BytesFor(Data.TaxonCount) > MemoryBudget.Available / 4)
            return null;
        var counts = new ushort[Data.TaxonCount][];

        // The other replicates wait meanwhile, so their threads are free.
        (job with { Threads = Context.Threads }).For(counts.Length, (taxon, _) =>
        {
            counts[taxon] = new ushort[2 * Groups * taxon];
            for (int other = 0; other < taxon; other++)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                Count(taxon, other, PairIn(counts[taxon], other));
            }
        });
        return counts;
    }

    /// <summary>Of the smallest hashes of the union, by group: first those in one sketch, then those in both.</summary>
    private Span<ushort> Count(int first, int second, Span<ushort> counts)
    {
        counts.Clear();
        ulong[] x = genomes.Hashes[first],
            y = genomes.Hashes[second];
        int i = 0,
            j = 0,
            left = genomes.Size;
        for (; left > 0 && i < x.Length && j < y.Length; left--)
        {
            // No branch here depends on the order of the two hashes.
            ulong a = x[i],
                b = y[j];
            int fromX = a <= b ? 1 : 0,
                fromY = b <= a ? 1 : 0;
            int lesser = (int)b ^ ((int)(a ^ b) & -fromX);
            counts[((fromX & fromY) * Groups) + (lesser & (Groups - 1))]++;
            (i, j) = (i + fromX, j + fromY);
        }
        ReadOnlySpan<ulong> rest = i < x.Length ? x.AsSpan(i) : y.AsSpan(j);
        foreach (ulong hash in rest[..Math.Min(left, rest.Length)])
            counts[(int)(hash % Groups)]++;
        return counts;
    }
}
