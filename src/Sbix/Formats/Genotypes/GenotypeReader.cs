using Sbix.Distances.Kinds;

namespace Sbix.Formats;

/// <summary>
/// Reads genotypes from one file, or from several of the same samples, such as one for each chromosome.
/// </summary>
internal static class GenotypeReader
{
    public static GenotypeCalls Read(InputSet set)
    {
        List<CallBlock> blocks = [];
        string[] names = [];
        for (int index = 0; index < set.Files.Count; index++)
        {
            string[] found = set.Read(
                index,
                file => file.Content == set.First.Content,
                file =>
                    file.Content switch
                    {
                        FileContent.Vcf => VcfReader.Read(file.Lines, blocks),
                        FileContent.Bed => BedReader.Read(file, blocks, set.Context),
                        _ => PedReader.Read(file.Lines, blocks),
                    }
            );
            if (index > 0 && !found.SequenceEqual(names))
            {
                string problem =
                    $"has other samples than {set.Files[0].Name}, or another order; join them with `bcftools merge`";
                throw new InputException(set.Files[index].Name, problem);
            }
            names = found;
        }
        return new GenotypeCalls(set.Name, names, blocks);
    }
}
