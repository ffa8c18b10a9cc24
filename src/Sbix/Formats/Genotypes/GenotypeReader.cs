using Sbix.Distances.Kinds;

namespace Sbix.Formats;

/// <summary>
/// Reads genotypes from one file, or from several of the same samples, such as one for each chromosome.
/// </summary>
internal static class GenotypeReader
{
    public static GenotypeCalls Read(InputSet set)
    {
        var sites = new GenotypeSites();
        string[] names = [];
        for (int index = 0; index < set.Files.Count; index++)
        {
            string[] found = set.Read(
                index,
                file => file.Format == set.First.Format,
                file => file.Format.ReadSites!(file.Head, sites)
            );
            if (index > 0 && !found.SequenceEqual(names))
            {
                string problem =
                    $"has other samples than {set.Files[0].Name}, or another order; "
                    + "merge the files with bcftools or PLINK";
                throw new InputException(set.Files[index].Name, problem);
            }
            names = found;
        }
        var calls = new GenotypeCalls(set.Name, names, sites.Blocks);
        sites.Report(calls, set.Context);
        return calls;
    }
}
