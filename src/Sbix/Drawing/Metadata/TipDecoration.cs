namespace Sbix.Drawing;

/// <summary>
/// The colours beside the leaves of one tree: markers from one column of a table, and strips from any number, of which
/// the last may be a heat map.
/// </summary>
internal sealed record TipDecoration(TipColours? Markers, IReadOnlyList<TipColours> Strips)
{
    public static TipDecoration None { get; } = new(null, []);

    /// <summary>What stands at a tip in place of its name.</summary>
    public IReadOnlyDictionary<string, StyledText>? Labels { get; init; }

    /// <summary>The name of each taxon's clade, where a column gives those.</summary>
    public IReadOnlyDictionary<string, string>? Clades { get; init; }

    public HeatScale? Heat => Strips.Count > 0 ? Strips[^1].Heat : null;

    /// <summary>The columns that have a key of their own.</summary>
    public IEnumerable<TipColours> Keyed => All.Where(column => column.Heat is null);

    public IEnumerable<TipColours> All => Markers is null ? Strips : Strips.Prepend(Markers);
}
