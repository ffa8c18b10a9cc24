using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>A line of a .bim or a .map. A .map names no alleles.</summary>
internal readonly record struct PlinkSite(bool IsKept, byte FirstBase, byte SecondBase);

/// <summary>
/// Reads PLINK's lists of sites: a chromosome, an ID, perhaps a map distance, a position, and perhaps two alleles.
/// </summary>
internal static class PlinkSites
{
    public static List<PlinkSite> Read(string path, bool hasAlleles, GenotypeSites sites, RunContext context)
    {
        using var input = new OpenedInput(new InputFile(path), context);
        LineReader lines = input.ReadLines(null);
        List<PlinkSite> found = [];
        string chromosome = "";
        while (lines.NextFilled(out ReadOnlySpan<byte> line))
        {
            ReadOnlySpan<byte> name = Words.Take(ref line);
            if (name[0] == '#')
                continue;
            chromosome = System.Text.Ascii.Equals(name, chromosome) ? chromosome : lines.Decode(name);
            for (int before = Words.Count(line) - (hasAlleles ? 3 : 1); before > 0; before--)
                Words.Take(ref line);
            bool isKept = sites.Admit(chromosome, Words.Take(ref line));
            found.Add(
                new PlinkSite(isKept, CallBlock.BaseOf(Words.Take(ref line)), CallBlock.BaseOf(Words.Take(ref line)))
            );
        }
        return found;
    }

    public static PlinkSite Unlisted => new(IsKept: true, Alphabet.Missing, Alphabet.Missing);
}
