namespace Sbix.Drawing;

/// <summary>
/// The colours beside the leaves of one tree: markers from one column of a table, and strips from any number.
/// </summary>
internal sealed record TipDecoration(TipColours? Markers, IReadOnlyList<TipColours> Strips)
{
    public static TipDecoration None { get; } = new(null, []);

    public bool IsEmpty => Markers is null && Strips.Count == 0;

    public IEnumerable<TipColours> All => Markers is null ? Strips : Strips.Prepend(Markers);
}
