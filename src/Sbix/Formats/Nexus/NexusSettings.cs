using System.Globalization;

namespace Sbix.Formats;

/// <summary>What the DIMENSIONS and FORMAT commands of a block say. Keys are in lower case.</summary>
internal sealed class NexusSettings(Dictionary<string, string> values, NexusReader nexus)
{
    /// <summary>NTAX, or else the length of the list of taxa.</summary>
    public int Taxa =>
        Count("ntax", Limits.Taxa)
        ?? (nexus.Taxa.Current?.Names.Count is > 0 and int listed ? listed : throw Absent("NTAX"));

    public int Sites => Count("nchar", Limits.Sites) ?? throw Absent("NCHAR");

    public string this[string key] => values.GetValueOrDefault(key, "");

    /// <summary>A switch, written as KEY, NOKEY, KEY=YES or KEY=NO.</summary>
    public bool IsOn(string key, bool usually = false) =>
        values.TryGetValue(key, out string? value)
            ? !value.Equals("no", StringComparison.OrdinalIgnoreCase)
            : usually && !values.ContainsKey("no" + key);

    /// <summary>The symbol that a key is set to, if any.</summary>
    public byte? Symbol(string key) => this[key] is [< '\x7F' and var symbol] ? (byte)symbol : null;

    private int? Count(string key, int limit)
    {
        if (!values.TryGetValue(key, out string? text))
            return null;
        if (!double.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out double count) || !(count >= 1))
            throw nexus.Scanner.Error($"{key.ToUpperInvariant()} is {TaxonNames.Show(text)}; it must be a count");
        return count <= limit ? (int)count : throw nexus.Scanner.Error(Limits.Exceeded(key.ToUpperInvariant(), limit));
    }

    private InputException Absent(string key) =>
        nexus.Scanner.Error($"the block does not say {key}; add it to DIMENSIONS");
}
