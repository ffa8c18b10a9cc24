using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Clustering;

/// <summary>
/// An earlier table of clusters: the names in its first column, and then a column for each threshold.
/// </summary>
internal sealed class PreviousClusters
{
    private readonly string source;
    private readonly string[] header;
    private readonly List<string[]> rows = [];
    private readonly TaxonNames samples;

    public PreviousClusters(InputFile file, IReadOnlyList<double> thresholds, RunContext context)
    {
        (source, header, samples) = (file.Name, [], new TaxonNames(file.Name));
        foreach (var (line, cells) in TableReader.ReadRows(file, context))
        {
            if (header.Length == 0)
            {
                header = cells;
                continue;
            }
            if (cells.Length != header.Length)
                throw new InputException(
                    source,
                    line,
                    $"has {cells.Length} cells, but the header has {header.Length}; complete the table"
                );
            samples.Add(cells[0], line);
            rows.Add(cells);
        }
        string[] absent = [.. thresholds.Select(ClusterResult.HeadingOf).Except(header.Skip(1))];
        if (absent.Length == thresholds.Count)
            throw new InputException(
                source,
                $"has no column {TaxonIndex.Describe(absent)}; give an earlier table of clusters at the same thresholds"
            );
        if (absent.Length > 0)
            context.Warn($"{source}: has no column {TaxonIndex.Describe(absent)}, so all those clusters get new names");
    }

    public void Match(IReadOnlyList<string> taxa, RunContext context)
    {
        string[] gone = [.. samples.ToArray().Except(taxa)];
        if (gone.Length == samples.Count)
            throw new InputException(
                source,
                $"names none of the samples, such as '{taxa[0]}'; check that it is the file you meant"
            );
        if (gone.Length > 0)
            context.Warn($"{source}: no longer in the data: {TaxonIndex.Describe(gone)}");
    }

    /// <summary>
    /// The earlier cluster of each taxon that had one, and all the names in use; null without such a column.
    /// </summary>
    public (string?[] OfTaxa, string[] InUse)? At(double threshold, IReadOnlyList<string> taxa)
    {
        int column = Array.LastIndexOf(header, ClusterResult.HeadingOf(threshold));
        if (column < 1)
            return null;
        string? ClusterOf(string taxon) =>
            samples.IndexOf(taxon) is >= 0 and var row && rows[row][column] is [_, ..] name ? name : null;
        return ([.. taxa.Select(ClusterOf)], [.. rows.Select(row => row[column])]);
    }
}
