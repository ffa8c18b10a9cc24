namespace Sbix.Formats;

/// <summary>
/// A command that names a list of characters. <paramref name="Matrix"/> is the title of the matrix that it is for, if
/// it says.
/// </summary>
internal sealed record NexusDefinition(string Name, bool IsDefault, string? Matrix, NexusSiteList List)
{
    /// <summary>Reads <c>[*] name [(qualifiers)] = list</c>.</summary>
    public static NexusDefinition Read(NexusReader nexus, string command)
    {
        long line = nexus.Lines.Number;
        List<string> words = [];
        while (nexus.Word(ends: ";=,():*") is { } word)
            words.Add(word);

        // The sign before the list is the first that stands outside the brackets.
        int equals = words.IndexOf("="),
            open = words.IndexOf("(");
        if (open >= 0 && open < equals)
            equals = words.IndexOf("=", Math.Max(open, words.IndexOf(")")));
        List<string> head = equals < 0 ? words : words[..equals];
        string name = head.Find(word => word != "*") ?? "";
        int Qualifier(string key) =>
            head.FindIndex(head.IndexOf(name) + 1, word => word.Equals(key, StringComparison.OrdinalIgnoreCase));

        string? matrix =
            Qualifier("characters") is > 0 and var at && at + 2 < head.Count ? head[at + 2] : nexus.LinkedCharacters;
        string shown = $"{command.TrimEnd('*').ToUpperInvariant()} {TaxonNames.Show(name)}";
        var list = new NexusSiteList(
            shown,
            line,
            equals < 0 ? []
                : command == "charset" ? WithoutDataType(words[(equals + 1)..])
                : words[(equals + 1)..],
            IsVector: Qualifier("vector") > 0
        );
        return new NexusDefinition(name, command.EndsWith('*') || head is ["*", ..], matrix, list);
    }

    /// <summary>IQ-TREE may give the kind of data before a set's columns, as in <c>DNA, 1-300</c>.</summary>
    private static List<string> WithoutDataType(List<string> words) =>
        words is [var type, ",", _, ..]
        && type.ToUpperInvariant() is "DNA" or "NT" or "AA" or "PROT" or "BIN" or "MORPH" or "MULTI"
            ? words[2..]
            : words;
}
