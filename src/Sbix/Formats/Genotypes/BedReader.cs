using Sbix.Distances.Kinds;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Reads PLINK's .bed: for each site two bits a sample, lowest first, padded to a byte. The .fam beside it names the
/// samples.
/// </summary>
internal static class BedReader
{
    private const int BatchBytes = 1 << 20;

    private static ReadOnlySpan<byte> Mark => [0x6C, 0x1B, 0x01];

    /// <summary>By the two bits of a call: 0 and 3 are homozygous, 2 is heterozygous, and 1 is missing.</summary>
    private static ReadOnlySpan<byte> FirstAlleles => [0, CallBlock.NoCall, 0, 1];

    private static ReadOnlySpan<byte> SecondAlleles => [0, CallBlock.NoCall, 1, 1];

    public static Resemblance Recognise(FileHead head) => Resemblance.SureIf(head.Content.Head.StartsWith(Mark));

    public static string[] Read(FileHead file, GenotypeSites all)
    {
        RunContext context = file.Context;
        string source = file.File.Name;
        string fam = file.File.FindBeside(".fam")
            ?? throw new InputException(
                source,
                "is PLINK's .bed, but no .fam file beside it names the samples; put that there"
            );
        string[] names = PlinkReader.ReadNames(fam, context);
        string? bim = file.File.FindBeside(".bim");
        List<PlinkSite> listed = bim is null ? [] : PlinkSites.Read(bim, hasAlleles: true, all, context);
        InputException Misfit(string sign) =>
            new(
                source,
                $"does not fit the {names.Length} samples of {fam}: {sign}; "
                    + "check that the files are complete and of one set"
            );

        int siteBytes = (names.Length + 3) / 4,
            sites = 0;
        var batch = new byte[Math.Max(1, BatchBytes / siteBytes) * siteBytes];
        void Write(int site, SiteWriter writer)
        {
            ReadOnlySpan<byte> calls = batch.AsSpan(site * siteBytes, siteBytes);
            if (names.Length % 4 > 0 && calls[^1] >> (2 * (names.Length % 4)) != 0)
                throw Misfit($"site {sites + site + 1} has calls after the last sample");
            Decode(calls, names.Length, writer);
            var (isKept, first, second) = sites + site < listed.Count ? listed[sites + site] : PlinkSites.Unlisted;
            if (isKept)
                writer.EndSite([first, second]);
        }

        file.Content.SkipHead(Mark.Length);
        while (file.Content.ReadAtLeast(batch, batch.Length, throwOnEndOfStream: false) is > 0 and var read)
        {
            if (read % siteBytes != 0)
                throw Misfit($"it ends within site {sites + (read / siteBytes) + 1}");
            all.Blocks.AddRange(SiteWriter.Blocks(names.Length, read / siteBytes, source, context, Write));
            sites += read / siteBytes;
        }
        if (bim is null)
            context.Warn($"{source}: no .bim file is beside it, so its number of sites cannot be checked");
        return bim is null || sites == listed.Count
            ? names
            : throw Misfit($"it would have {sites} sites, but {bim} lists {listed.Count}");
    }

    private static void Decode(ReadOnlySpan<byte> calls, int samples, SiteWriter writer)
    {
        (byte[] firsts, byte[] seconds) = (writer.First, writer.Second);
        for (int sample = 0; sample < samples; sample++)
        {
            int call = (calls[sample >> 2] >> (2 * (sample & 3))) & 3;
            (firsts[sample], seconds[sample]) = (FirstAlleles[call], SecondAlleles[call]);
        }
    }
}
