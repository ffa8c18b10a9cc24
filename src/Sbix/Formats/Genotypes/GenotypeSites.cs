using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Formats;

/// <summary>The sites of one or more files of genotypes, and the chromosomes that they lie on.</summary>
internal sealed class GenotypeSites
{
    private readonly Dictionary<string, long> sitesOn = [];
    private long excluded;

    public List<CallBlock> Blocks { get; } = [];

    public void Count(string chromosome, long sites = 1) =>
        sitesOn[chromosome] = sitesOn.GetValueOrDefault(chromosome) + sites;

    /// <summary>Counts a site of PLINK's, and gives whether it is kept: a negative position excludes it.</summary>
    public bool Admit(string chromosome, ReadOnlySpan<byte> position)
    {
        bool isExcluded = position is [(byte)'-', _, ..];
        excluded += isExcluded ? 1 : 0;
        Count(chromosome, isExcluded ? 0 : 1);
        return !isExcluded;
    }

    public void Report(GenotypeCalls calls, RunContext context)
    {
        if (excluded > 0)
            context.Warn(
                Invariant(
                    $"{calls.Source}: {excluded:N0} sites have a negative position, by which PLINK excludes them, "
                ) + ("and are left out")
            );

        // PLINK numbers X, Y and MT 23, 24 and 26, unless the species has more autosomes than humans do.
        bool isHuman = !sitesOn.Keys.Any(name => int.TryParse(Bare(name), out int number) && number > 26);
        string[] others =
        [
            .. sitesOn.Keys.Where(name =>
                Bare(name) is "X" or "Y" or "Z" or "W" or "M" or "MT" or "PT"
                || (isHuman && Bare(name) is "23" or "24" or "26")
            ),
        ];
        long count = others.Sum(name => sitesOn[name]);
        if (!calls.IsHaploid && count > 0 && count < sitesOn.Values.Sum())
        {
            context.Warn(
                Invariant($"{calls.Source}: {count:N0} sites seem to lie on sex chromosomes or in organelles ")
                    + Invariant($"({TaxonIndex.Describe(others)}), ")
                    + "and count like the others, so sex may add to the distances; PLINK leaves them out, "
                    + "as `plink --autosome` does for good"
            );
        }
    }

    private static string Bare(string chromosome) =>
        chromosome.ToUpperInvariant() is var name && name.StartsWith("CHR", StringComparison.Ordinal)
            ? name[3..]
            : name;
}
