using Sbix.Drawing;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Clustering;

/// <summary>An earlier table of clusters: a column of samples, and one for each threshold.</summary>
internal sealed class PreviousClusters
{
    private readonly MetadataTable table;
    private readonly TaxonNames samples;
    private readonly IReadOnlyList<string> taxa;

    public PreviousClusters(
        InputFile file,
        IReadOnlyList<double> thresholds,
        IReadOnlyList<string> taxa,
        RunContext context
    )
    {
        (table, samples, this.taxa) = (new MetadataTable(file, context), new TaxonNames(file.Name), taxa);
        string[] absent = [.. thresholds.Select(ClusterResult.HeadingOf).Where(heading => table.Find(heading) is null)];
        if (absent.Length == thresholds.Count)
            throw new InputException(
                file.Name,
                $"has no column {TaxonIndex.Describe(absent)}; give an earlier table of clusters at the same thresholds"
            );
        if (absent.Length > 0)
            context.Warn(
                $"{file.Name}: has no column {TaxonIndex.Describe(absent)}, so all those clusters get new names"
            );

        foreach (var (row, name) in table.Column(table.Find(ClusterResult.NameHeading) ?? 0).Index())
            samples.Add(name, table.LineOf(row));
        string[] gone = [.. samples.ToArray().Except(taxa)];
        if (gone.Length == samples.Count)
            throw new InputException(
                file.Name,
                $"names none of the samples, such as '{taxa[0]}'; check that it is the file you meant"
            );
        if (gone.Length > 0)
            context.Warn($"{file.Name}: no longer in the data: {TaxonIndex.Describe(gone)}");
    }

    /// <summary>
    /// The earlier cluster of each taxon that had one, and all the names in use; null without such a column.
    /// </summary>
    public (string?[] OfTaxa, string[] InUse)? At(double threshold)
    {
        if (table.Find(ClusterResult.HeadingOf(threshold)) is not { } column)
            return null;
        string[] names = table.Column(column);
        string? ClusterOf(string taxon) =>
            samples.IndexOf(taxon) is >= 0 and var row && !CellValues.IsUnknown(names[row]) ? names[row] : null;
        return ([.. taxa.Select(ClusterOf)], names);
    }
}
