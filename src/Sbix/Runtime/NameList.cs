namespace Sbix.Runtime;

/// <summary>Names with commas between them, as people type them.</summary>
internal static class NameList
{
    /// <summary>A name may itself hold commas, so the longest run of pieces that spells a known one is taken.</summary>
    public static List<string> Split(string text, IEnumerable<string> known, StringComparer? comparer = null)
    {
        HashSet<string> all = known.ToHashSet(comparer ?? StringComparer.Ordinal);
        int mostPieces = 1 + all.Select(name => name.AsSpan().Count(',')).DefaultIfEmpty().Max();
        string[] pieces = text.Split(',');
        var names = new List<string>();
        for (int start = 0, count; start < pieces.Length; start += count)
        {
            string name;
            for (count = Math.Min(mostPieces, pieces.Length - start); ; count--)
            {
                name = string.Join(',', pieces, start, count);
                name = all.Contains(name) ? name : name.Trim();
                if (count == 1 || all.Contains(name))
                    break;
            }
            if (name.Length > 0)
                names.Add(name);
        }
        return names;
    }
}
