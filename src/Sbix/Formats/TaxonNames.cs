namespace Sbix.Formats;

/// <summary>The names of one data set in input order, each checked as it arrives.</summary>
internal sealed class TaxonNames(string source)
{
    private readonly List<string> names = [];
    private readonly List<long> lines = [];
    private readonly Dictionary<string, int> positions = [];

    public string Source => source;

    public int Count => names.Count;

    public string this[int taxon] => names[taxon];

    /// <summary>Text from a file as a message shows it: in quotes, on one line, and not too long.</summary>
    public static string Show(string text)
    {
        char[] shown = text.ToCharArray(0, Math.Min(text.Length, 200));
        for (int i = 0; i < shown.Length; i++)
            shown[i] = char.IsControl(shown[i]) ? ' ' : shown[i];
        return $"'{new string(shown)}{(shown.Length < text.Length ? "..." : "")}'";
    }

    public long LineOf(int taxon) => lines[taxon];

    public int IndexOf(string name) => positions.TryGetValue(name, out int taxon) ? taxon : -1;

    public int Add(string name, long line)
    {
        if (name.Length == 0)
            throw new InputException(source, line, "a taxon has no name; give it one");
        if (name.Length > Limits.NameLength)
            throw new InputException(
                source,
                line,
                Limits.Exceeded($"the length of the name {Show(name)}", Limits.NameLength)
            );
        if (Count == Limits.Taxa)
            throw new InputException(source, line, Limits.Exceeded("the number of taxa", Limits.Taxa));
        if (!positions.TryAdd(name, Count))
        {
            throw new InputException(
                source,
                line,
                $"the name {Show(name)} is already used on line {lines[positions[name]]}; make the names unique"
            );
        }
        names.Add(name);
        lines.Add(line);
        return Count - 1;
    }

    public string[] ToArray() => [.. names];

    /// <summary>All the names, which must be enough for a tree.</summary>
    public string[] Complete() =>
        Count >= 2
            ? ToArray()
            : throw new InputException(
                source,
                $"holds {(Count == 0 ? "no taxa" : $"only the taxon {Show(names[0])}")}; a tree needs at least 2"
            );
}
