using System.Numerics;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Warns of data that are written as a DNA alignment, but give wrong distances if they are taken for one.
/// </summary>
internal static class AlignmentSigns
{
    /// <summary>Fewer columns show these signs by chance.</summary>
    private const int FewestSites = 40;

    private const int SampledColumns = 100;
    private const int SampledRows = 200;

    /// <summary>Mixed bases in consensus sequences, even of HIV, stay below this share.</summary>
    private const double ShareOfHeterozygotes = 0.025;

    /// <summary>R, Y, S, W, K and M come first among the ambiguity codes.</summary>
    private const int TwoBaseCodes = 6;

    public static void Warn(PackedAlignment packed, bool expectsConstants, RunContext context)
    {
        Alignment alignment = packed.Alignment;
        if (alignment.Alphabet.Type != DataType.Dna || alignment.SiteCount < FewestSites)
            return;
        void Say(string problem, Remedy remedy) =>
            context.Warn(context.Advise($"{alignment.Source}: {problem}", remedy));

        if (packed.Summary.Frequencies is [> 0, > 0, 0, 0])
        {
            Say(
                "the only letters are A and C, as in Roary's genes present and absent; if it is that, say so",
                Remedy.ReadAsCharacters
            );
        }
        else if (HasManyHeterozygotes(alignment))
        {
            Say(
                "many sites have the codes R, Y, S, W, K or M, which count as missing; if they are heterozygotes, the distances "
                    + "are far too short, so say that these are genotypes",
                Remedy.ReadAsGenotypes
            );
        }
        else if (expectsConstants && LacksConstantColumns(packed))
        {
            Say(
                "no column is constant, as in an alignment of SNPs alone, so lengths are per variable site and far too long; "
                    + "give the counts of the columns that were left out",
                Remedy.StateConstantSites
            );
        }
    }

    private static bool HasManyHeterozygotes(Alignment alignment)
    {
        long mixed = 0,
            known = 0;
        foreach (int taxon in Spread(alignment.TaxonCount, SampledRows))
        {
            byte[] row = alignment.Rows[taxon];
            foreach (int column in Spread(row.Length, 10 * SampledColumns))
            {
                mixed += row[column] is >= Alphabet.FirstAmbiguous and < Alphabet.FirstAmbiguous + TwoBaseCodes ? 1 : 0;
                known += row[column] == Alphabet.Missing ? 0 : 1;
            }
        }
        return mixed >= FewestSites / 2 && mixed > ShareOfHeterozygotes * known;
    }

    /// <summary>
    /// A fast gene of many taxa has no constant column either, but most of its columns have three or four bases.
    /// </summary>
    private static bool LacksConstantColumns(PackedAlignment packed)
    {
        Alignment alignment = packed.Alignment;
        if (alignment.AbsentConstants is not null || packed.Summary.Constant.Length > 0)
            return false;
        int[] columns = [.. Spread(alignment.SiteCount, SampledColumns)];
        return 4 * columns.Count(column => StatesIn(alignment, column) <= 2) >= 3 * columns.Length;
    }

    private static int StatesIn(Alignment alignment, int column)
    {
        uint seen = 0;
        foreach (int taxon in Spread(alignment.TaxonCount, SampledRows))
            seen |= alignment.Rows[taxon][column] is < Alphabet.FirstAmbiguous and var state ? 1u << state : 0;
        return BitOperations.PopCount(seen);
    }

    private static IEnumerable<int> Spread(int count, int most)
    {
        int taken = Math.Min(count, most);
        for (int i = 0; i < taken; i++)
            yield return (int)((long)i * count / taken);
    }
}
