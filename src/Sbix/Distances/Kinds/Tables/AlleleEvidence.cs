using System.Numerics;
using Sbix.Distances.Estimators;
using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Distances.Kinds;

/// <summary>The loci at which two isolates differ, among those called in both.</summary>
internal sealed class AlleleEvidence(AlleleProfiles profiles, DistanceSettings settings, RunContext context)
    : UnitEvidence(profiles, settings, context)
{
    /// <summary>So many profiles stay in the cache while all others pass by once.</summary>
    private const int TileRows = 16;

    public override string Kind => "alleles";

    public override string Contents => Invariant($"alleles at {profiles.LocusCount:N0} loci");

    public override string Definition =>
        $"the {(OwnModel == DistanceModel.P ? "share" : "number")} of loci that differ, "
        + "of those called in both isolates";

    public override int? Units => profiles.LocusCount;

    protected override DistanceModel[] Models => [DistanceModel.Alleles, DistanceModel.P];

    protected override string UnitName => "called locus";

    public override DistanceSource Measure(PairModel? model) =>
        Linking is { } linking ? new AlleleLinks(profiles, OwnModel == DistanceModel.P, linking) : base.Measure(model);

    protected override float[][] Compare(int[] units, RunContext job)
    {
        ushort[][] drawn = Gather(units, job);
        float[][] rows = Triangle(job, static (_, _) => { });
        bool isShare = OwnModel == DistanceModel.P;
        job.ForRanges(
            rows.Length,
            TileRows,
            (start, end, _) =>
            {
                // Longest rows first, so that the threads finish together.
                (start, end) = (rows.Length - end, rows.Length - start);
                for (int other = 0; other < end; other++)
                {
                    for (int isolate = Math.Max(start, other + 1); isolate < end; isolate++)
                    {
                        var (different, called) = AlleleProfiles.Compare(drawn[isolate], drawn[other]);
                        rows[isolate][other] =
                            called == 0 ? float.NaN
                            : isShare ? (float)((double)different / called)
                            : different;
                    }
                }
            },
            "distances"
        );
        return rows;
    }

    protected override void Review(float[][] rows)
    {
        int[] called = profiles.CountCalls();
        int most = called.Max(),
            sparse = called.Count(count => 2 * count < most);
        if (sparse == 0 || OwnModel != DistanceModel.Alleles)
            return;
        string example = Data.Names[Array.IndexOf(called, called.Min())];
        Context.Warn(
            Invariant($"{Data.Source}: {sparse:N0} of the isolates, such as '{example}', ")
                + "have under half as many calls as the fullest, "
                + "so they seem too close to all others; remove them, or use the model p"
        );
    }

    /// <summary>The alleles at these loci, padded to whole vectors with missing calls.</summary>
    private ushort[][] Gather(int[] loci, RunContext job)
    {
        int length = (loci.Length + Vector<ushort>.Count - 1) / Vector<ushort>.Count * Vector<ushort>.Count;
        MemoryBudget.Require(
            2.0 * length * Data.TaxonCount,
            Data.Source,
            "a copy of the profiles",
            "use fewer isolates or threads"
        );
        var drawn = new ushort[Data.TaxonCount][];
        job.For(drawn.Length, (isolate, _) =>
        {
            ushort[] alleles = profiles.Alleles[isolate],
                row = drawn[isolate] = new ushort[length];
            for (int i = 0; i < loci.Length; i++)
                row[i] = alleles[loci[i]];
        });
        return drawn;
    }
}
