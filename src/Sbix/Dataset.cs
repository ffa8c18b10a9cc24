using System.Collections;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix;

/// <summary>
/// What a tree is built from: an alignment, a distance matrix, or another kind of data that a file holds.
/// </summary>
public abstract class Dataset
{
    private protected Dataset(string source, string[] names)
    {
        Source = source;
        Names = names;
    }

    /// <summary>The taxon names, in input order.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>What messages call this data: usually its file.</summary>
    public string Source { get; }

    internal int TaxonCount => Names.Count;

    /// <summary>
    /// If the file excludes some of its columns, which those are. A partition file still counts them.
    /// </summary>
    internal BitArray? ExcludedColumns { get; set; }

    /// <summary>If FASTA headers were cut to their first words, the whole ones.</summary>
    internal IReadOnlyList<string>? WholeHeaders { get; set; }

    /// <summary>If we aligned these sequences, or some of these genes, how.</summary>
    internal AlignmentMethod? AlignedBy { get; set; }

    internal virtual bool HoldsDistances => false;

    /// <summary>Whether nothing is known of a taxon. Some kinds of data cannot have such a taxon.</summary>
    internal virtual bool IsEmpty(int taxon) => false;

    /// <summary>The data of some taxa, in rising order, for the kinds whose taxa can be empty.</summary>
    internal virtual Dataset OfTaxa(int[] kept) => throw new NotSupportedException();

    private protected string[] NamesOf(int[] taxa) => Array.ConvertAll(taxa, taxon => Names[taxon]);

    /// <summary>The error for a taxon that has no distance to any other.</summary>
    internal InputException Unplaceable(int taxon, string lack) =>
        IsEmpty(taxon)
            ? new(
                Source,
                $"taxon '{Names[taxon]}' has no usable distance, as it has no data at all; remove it, "
                    + "or have such taxa left out",
                Remedy.DropEmpty
            )
            {
                IsLackOfOverlap = true,
            }
            : new(Source, $"taxon '{Names[taxon]}' has {lack}; remove it, or complete the data")
            {
                IsLackOfOverlap = true,
            };
}
