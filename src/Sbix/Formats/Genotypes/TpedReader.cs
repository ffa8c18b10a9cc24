namespace Sbix.Formats;

/// <summary>
/// Reads PLINK's .tped: a line a site, with four columns as in a .map, and then a call for each sample of the .tfam.
/// </summary>
internal static class TpedReader
{
    private const int SitesInBatch = 1024;

    /// <summary>
    /// A .ped looks alike only if it numbers mothers. Without its own ending, this needs the .tfam to be sure.
    /// </summary>
    public static Resemblance Recognise(FileHead head)
    {
        bool isNamed = head.File.Extension == ".tped";
        if (head.File.Extension == ".ped" || head.Opening.FirstDataIf(line => IsSite(line, isNamed)) is not { } first)
            return Resemblance.None;
        return head.File.FindBeside(".tfam") is not null
            ? Resemblance.SureAt(first)
            : new Resemblance(
                isNamed ? Certainty.Sure : Certainty.Likely,
                Obstacle: "put the .tfam that names its samples beside it"
            );
    }

    public static string[] Read(FileHead head, GenotypeSites sites)
    {
        LineReader lines = head.Lines;
        string family = head.File.FindBeside(".tfam")!;
        string[] names = PlinkReader.ReadNames(family, head.Context);
        IEnumerable<byte[]> Rows()
        {
            while (lines.NextFilled(out ReadOnlySpan<byte> line))
            {
                string chromosome = lines.Decode(Words.Take(ref line));
                Words.Take(ref line);
                Words.Take(ref line);
                if (chromosome[0] == '#' || !sites.Admit(chromosome, Words.Take(ref line)))
                    continue;
                int count = Words.Count(line);
                if (count != 2 * names.Length && !(count == names.Length && TextAlleles.LooksCompound(line)))
                    throw lines.Error(
                        $"the site has {count} alleles, not two for each of the {names.Length} samples of {family}; "
                            + "check that the files are complete and of one set"
                    );
                var row = new byte[2 * names.Length];
                new TextAlleles(lines).Read(line, isCompound: count == names.Length, row, _ => 0);
                yield return row;
            }
        }

        foreach (byte[][] batch in Rows().Chunk(SitesInBatch))
        {
            sites.Blocks.AddRange(
                SiteWriter.Blocks(names.Length, batch.Length, lines.Source, head.Context, (site, writer) =>
                {
                    for (int sample = 0; sample < names.Length; sample++)
                        writer.Set(sample, batch[site][2 * sample], batch[site][(2 * sample) + 1]);
                    writer.EndSite(TextAlleles.Bases);
                })
            );
        }
        return names;
    }

    private static bool IsSite(ReadOnlySpan<byte> line, bool isExpected)
    {
        Words.Take(ref line);
        Words.Take(ref line);
        return DistanceParser.TryParseNumber(Words.Take(ref line), out _)
            && Words.IsDigits(Words.Take(ref line).TrimStart((byte)'-'))
            && (isExpected ? Words.Count(line) >= 2 : PedReader.HasOnlyBases(line) && Words.Count(line) >= 4);
    }
}
