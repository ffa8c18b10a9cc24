using System.Collections;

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
}
