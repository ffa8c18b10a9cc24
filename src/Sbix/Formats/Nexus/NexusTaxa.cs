using System.Globalization;

namespace Sbix.Formats;

/// <summary>A list of taxa, which the rest of a NEXUS file may refer to by number or in any spelling.</summary>
internal sealed class NexusTaxa
{
    private readonly HashSet<string> written;

    /// <summary>Null for a key that several names share, as they do in files from programs that heed case.</summary>
    private readonly Dictionary<string, string?> spellings = [];

    public NexusTaxa(IReadOnlyList<string> names)
    {
        (Names, written) = (names, [.. names]);
        foreach (string name in names)
            spellings[Key(name)] = spellings.ContainsKey(Key(name)) ? null : name;
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Whether the names are the row labels of a matrix, and not those of a TAXLABELS command.</summary>
    public bool AreRowLabels { get; init; }

    /// <summary>To NEXUS, an underscore is a blank, and case does not matter.</summary>
    public static string Key(string word) => word.Replace('_', ' ').ToUpperInvariant();

    public static int? NumberIn(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    /// <summary>The listed spelling of a name, or null if it is not in the list.</summary>
    public string? Spelling(string word) => written.Contains(word) ? word : spellings.GetValueOrDefault(Key(word));

    /// <summary>The taxon with this number, counted from 1, or null.</summary>
    public string? Numbered(string word) =>
        NumberIn(word) is > 0 and var number && number <= Names.Count ? Names[number - 1] : null;
}
