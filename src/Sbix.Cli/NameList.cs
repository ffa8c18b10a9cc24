namespace Sbix.Cli;

/// <summary>Names with commas between them, as flags take them.</summary>
internal static class NameList
{
    /// <summary>
    /// A name may itself hold commas, so the longest run of pieces that spells a taxon is taken as one name.
    /// </summary>
    public static List<string> Split(string text, IReadOnlyList<string> taxa)
    {
        var known = taxa.ToHashSet(StringComparer.Ordinal);
        int mostPieces = 1 + taxa.Max(taxon => taxon.AsSpan().Count(','));
        string[] pieces = text.Split(',');
        var names = new List<string>();
        for (int start = 0, count; start < pieces.Length; start += count)
        {
            string name;
            for (count = Math.Min(mostPieces, pieces.Length - start); ; count--)
            {
                name = string.Join(',', pieces, start, count);
                name = known.Contains(name) ? name : name.Trim();
                if (count == 1 || known.Contains(name))
                    break;
            }
            if (name.Length > 0)
                names.Add(name);
        }
        return names;
    }
}
