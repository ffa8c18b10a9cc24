using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;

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

    public static bool IsStart(ReadOnlySpan<byte> head) => head.StartsWith(Mark);

    /// <summary>Adds the sites to <paramref name="blocks"/>, and returns the samples.</summary>
    public static string[] Read(RecognisedFile file, List<CallBlock> blocks, RunContext context)
    {
        string source = file.File.Name;
        string fam = file.File.FindBeside(".fam")
            ?? throw new InputException(
                source,
                "is PLINK's .bed, but no .fam file beside it names the samples; put that there"
            );
        string[] names = PlinkReader.ReadNames(fam, context);
        string? bim = file.File.FindBeside(".bim");
        List<(byte First, byte Second)> bases = bim is null ? [] : ReadBases(bim, context);
        InputException Misfit(string sign) =>
            new(
                source,
                $"does not fit the {names.Length} samples of {fam}: {sign}; check that the files are complete and of one set"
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
            var (first, second) =
                sites + site < bases.Count ? bases[sites + site] : (Alphabet.Missing, Alphabet.Missing);
            writer.EndSite([first, second]);
        }

        file.Input.Content.SkipHead(Mark.Length);
        while (file.Input.Content.ReadAtLeast(batch, batch.Length, throwOnEndOfStream: false) is > 0 and var read)
        {
            if (read % siteBytes != 0)
                throw Misfit($"it ends within site {sites + (read / siteBytes) + 1}");
            blocks.AddRange(SiteWriter.Blocks(names.Length, read / siteBytes, source, context, Write));
            sites += read / siteBytes;
        }
        if (bim is null)
            context.Warn($"{source}: no .bim file is beside it, so its number of sites cannot be checked");
        return bim is null || sites == bases.Count
            ? names
            : throw Misfit($"it would have {sites} sites, but {bim} lists {bases.Count}");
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

    /// <summary>A line of a .bim ends in the site's two alleles.</summary>
    private static List<(byte First, byte Second)> ReadBases(string path, RunContext context)
    {
        using var input = new OpenedInput(new InputFile(path), context);
        LineReader lines = input.ReadLines(null);
        List<(byte, byte)> bases = [];
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            var (first, second) = (Alphabet.Missing, Alphabet.Missing);
            while (Words.Take(ref line) is { IsEmpty: false } word)
                (first, second) = (second, CallBlock.BaseOf(word));
            bases.Add((first, second));
        }
        return bases;
    }
}
