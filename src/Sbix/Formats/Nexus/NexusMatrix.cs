using System.Collections;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>The characters of one block, which wait for what later blocks say about them.</summary>
internal sealed class NexusMatrix(TaxonNames names, byte[][] rows, ReadOptions options)
{
    public string? Title { get; set; }

    /// <summary>The CHARSETs, by their keys.</summary>
    public Dictionary<string, NexusSiteList> Sets { get; } = [];

    /// <summary>What ELIMINATE lists.</summary>
    public List<NexusSiteList> Eliminated { get; } = [];

    /// <summary>The last EXSET that has a star.</summary>
    public NexusSiteList? Excluded { get; set; }

    public int SiteCount => rows[0].Length;

    public Alignment Build(RunContext context)
    {
        List<NexusSiteList> lists = Excluded is null ? Eliminated : [.. Eliminated, Excluded];
        BitArray? dropped = lists.Count > 0 ? LeaveOut(lists, context) : null;
        Alignment alignment = SequenceRows.OfAlignedFormat(names, rows, options, context);
        alignment.ExcludedColumns = dropped;
        return alignment;
    }

    private BitArray? LeaveOut(List<NexusSiteList> lists, RunContext context)
    {
        BitArray dropped = lists
            .Select(list => list.Sites(SiteCount, names.Source, Sets))
            .Aggregate((all, more) => all.Or(more));
        if (!dropped.HasAnySet())
            return null;
        string commands = string.Join(" and ", lists.Select(list => list.Command).Distinct());
        if (dropped.HasAllSet())
            throw new InputException(
                names.Source,
                lists[^1].Line,
                $"no character is left after {commands}; correct the list"
            );

        int[] kept = [.. Enumerable.Range(0, SiteCount).Where(site => !dropped[site])];
        context.Note($"{names.Source}: {kept.Length} of {SiteCount} characters are left after {commands}");
        context.For(rows.Length, (taxon, _) => rows[taxon] = Array.ConvertAll(kept, site => rows[taxon][site]));
        return dropped;
    }
}
