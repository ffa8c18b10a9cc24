using Sbix.Distances.Kinds;
using Sbix.Runtime;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>Counts, on any number of threads, what a VCF's user should be warned of.</summary>
internal sealed class VcfSigns(int samples)
{
    /// <summary>The calls of the first lines are surveyed, and then those of one line in so many.</summary>
    private const int FirstLines = 512;
    private const int LinesBetweenSurveys = 64;

    private readonly long[] counts = new long[Enum.GetValues<Sign>().Length];
    private readonly (long Reference, long Missing)[] surveyed = new (long, long)[samples];
    private long surveyedSites;

    public enum Sign
    {
        HalfCall,
        CallWithoutReads,
        FailedFilter,
        NoGenotypes,
    }

    public long this[Sign sign] => counts[(int)sign];

    public void Add(Sign sign, int count = 1) => Interlocked.Add(ref counts[(int)sign], count);

    /// <summary>Notes which samples are like the reference at a site, and which have no call.</summary>
    public void Survey(long record, SiteWriter site)
    {
        if (record > FirstLines && record % LinesBetweenSurveys != 0)
            return;
        lock (surveyed)
        {
            surveyedSites++;
            for (int sample = 0; sample < samples; sample++)
            {
                surveyed[sample].Reference += (site.First[sample] | site.Second[sample]) == 0 ? 1 : 0;
                surveyed[sample].Missing += site.First[sample] == CallBlock.NoCall ? 1 : 0;
            }
        }
    }

    public void Warn(string source, RunContext context)
    {
        void Say(Sign sign, string what)
        {
            if (this[sign] > 0)
                context.Warn(Invariant($"{source}: {this[sign]:N0} {what}"));
        }
        Say(Sign.HalfCall, "half calls, such as ./1, count as missing");
        Say(Sign.CallWithoutReads, "calls have a depth of 0, so no read bears them out, and count as missing");
        Say(Sign.NoGenotypes, "records have no genotypes (GT), and count as missing");
        Say(
            Sign.FailedFilter,
            "records failed their FILTER, but count like the others; to leave them out, "
                + "run `bcftools view -f PASS,.` first"
        );
        int withoutReference = surveyed.Count(sample =>
            sample.Missing >= Math.Max(3, 0.1 * surveyedSites) && sample.Missing > 10 * sample.Reference
        );
        if (2 * withoutReference > samples)
        {
            context.Warn(
                $"{source}: many calls are missing and hardly any is the reference, as when single samples are merged, "
                    + "so the distances mean little; call the samples jointly, or use `bcftools merge --missing-to-ref`"
            );
        }
    }
}
