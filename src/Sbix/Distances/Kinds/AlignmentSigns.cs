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

    public static void Warn(PackedAlignment packed, bool expectsConstants, bool areVariants, RunContext context)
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
                "many sites have the codes R, Y, S, W, K or M, which count as missing; if they are heterozygotes, "
                    + "the distances "
                    + "are far too short, so say that these are genotypes",
                Remedy.ReadAsGenotypes
            );
        }
        else if (expectsConstants && LacksConstantColumns(packed, areVariants))
        {
            Say(
                $"{(packed.Summary.Constant.Length == 0 ? "no column is" : "no more than a few columns are")} "
                    + "constant, "
                    + "as in an alignment of SNPs alone, so lengths are per variable site and far too long; "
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
    /// A fast gene of many taxa has few constant columns too, but then many of its others have three or four bases. A
    /// list of variants may have many at which all samples differ from the reference alike.
    /// </summary>
    private static bool LacksConstantColumns(PackedAlignment packed, bool areVariants)
    {
        Alignment alignment = packed.Alignment;
        int[] variable = packed.Summary.Variable;
        double constant = packed.Summary.Constant.Length / (packed.Summary.Constant.Length + (double)variable.Length);
        if (alignment.AbsentConstants is not null || !(constant <= (areVariants ? 0.7 : 0.25)))
            return false;
        double withTwoBases = Spread(variable.Length, SampledColumns)
            .Average(place => StatesIn(alignment, variable[place]) <= 2 ? 1 : 0);
        return areVariants || withTwoBases >= (constant <= 0.02 ? 0.75 : 0.9);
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
