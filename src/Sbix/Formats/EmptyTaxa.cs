using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Formats;

/// <summary>Leaves out the taxa of which nothing is known.</summary>
internal static class EmptyTaxa
{
    public static Dataset Drop(Dataset data, RunContext context)
    {
        int[] kept = [.. Enumerable.Range(0, data.TaxonCount).Where(taxon => !data.IsEmpty(taxon))];
        if (kept.Length == data.TaxonCount)
            return data;
        if (kept.Length < 2)
            throw new InputException(data.Source, "fewer than 2 taxa have any data; check the step that made it");
        Dataset rest = data.OfTaxa(kept);
        (rest.ExcludedColumns, rest.AlignedBy) = (data.ExcludedColumns, data.AlignedBy);
        if (data.WholeHeaders is { } headers)
            rest.WholeHeaders = Array.ConvertAll(kept, taxon => headers[taxon]);
        context.Warn(
            $"{data.Source}: left out for having no data: {TaxonIndex.Describe([.. data.Names.Except(rest.Names)])}"
        );
        return rest;
    }
}
