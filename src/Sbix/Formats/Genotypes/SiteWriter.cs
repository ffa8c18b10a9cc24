using Sbix.Distances.Kinds;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>The two alleles of each sample at one site, which a reader fills in and then adds to a block.</summary>
internal sealed class SiteWriter(int samples, int expectedSites)
{
    private const int SitesPerBlock = 256;

    public byte[] First { get; } = CallBlock.NewAlleles(samples);

    public byte[] Second { get; } = CallBlock.NewAlleles(samples);

    public CallBlock Block { get; } = new(samples, expectedSites);

    /// <summary>
    /// The blocks of so many sites, each of which <paramref name="write"/> adds. Blocks are written side by side.
    /// </summary>
    public static CallBlock[] Blocks(
        int samples,
        int sites,
        string source,
        RunContext context,
        Action<int, SiteWriter> write,
        int sitesPerBlock = SitesPerBlock
    )
    {
        MemoryBudget.Require(
            (samples + 64.0) * sites / 4,
            source,
            "holding the calls",
            "use fewer sites or samples, or more memory"
        );
        var blocks = new CallBlock[(sites + sitesPerBlock - 1) / sitesPerBlock];
        context.ForRanges(sites, sitesPerBlock, (start, end, _) =>
        {
            var writer = new SiteWriter(samples, end - start);
            for (int site = start; site < end; site++)
                write(site, writer);
            writer.Block.Trim();
            blocks[start / sitesPerBlock] = writer.Block;
        });
        return blocks;
    }

    /// <summary>The same from a row for each sample, with two alleles a site.</summary>
    public static CallBlock[] BlocksOfSamples(
        List<byte[]> rows,
        byte[] bases,
        Predicate<int> isKept,
        string source,
        RunContext context
    ) => Blocks(rows.Count, rows[0].Length / 2, source, context, (site, writer) =>
        {
            for (int sample = 0; sample < rows.Count; sample++)
                writer.Set(sample, rows[sample][2 * site], rows[sample][(2 * site) + 1]);
            if (isKept(site))
                writer.EndSite(bases);
        });

    /// <summary>A call that lacks one of its alleles is missing.</summary>
    public void Set(int sample, byte first, byte second) =>
        (First[sample], Second[sample]) =
            Math.Max(first, second) == CallBlock.NoCall ? (CallBlock.NoCall, CallBlock.NoCall) : (first, second);

    public void EndSite(ReadOnlySpan<byte> bases, bool isDiploid = true)
    {
        Block.DiploidSites += isDiploid ? 1 : 0;
        Block.Add(First, Second, bases);
    }
}
