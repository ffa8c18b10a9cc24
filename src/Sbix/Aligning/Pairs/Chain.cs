namespace Sbix.Aligning.Pairs;

/// <summary>Two columns that may be homologous, one of each profile, and how likely that is.</summary>
internal readonly record struct Match(int First, int Second, float Weight);

/// <summary>
/// The heaviest matches that can all hold at once. On posterior probabilities, that is the alignment of maximum
/// expected accuracy (Holmes and Durbin 1998).
/// </summary>
internal static class Chain
{
    /// <summary>The matches must be in the order of their first columns. It takes M log L steps.</summary>
    public static List<Match> Heaviest(ReadOnlySpan<Match> matches)
    {
        if (matches.IsEmpty)
            return [];
        (int lowest, int highest) = (int.MaxValue, 0);
        foreach (Match match in matches)
            (lowest, highest) = (Math.Min(lowest, match.Second), Math.Max(highest, match.Second));

        // A Fenwick tree over the second columns, of the best chain that ends at or before each.
        var best = new End[highest - lowest + 2];
        var before = new End[matches.Length];
        End BestBefore(int second)
        {
            End found = default;
            for (int place = second - lowest; place > 0; place &= place - 1)
                found = best[place].Total > found.Total ? best[place] : found;
            return found;
        }
        for (int start = 0, end = 0; start < matches.Length; start = end)
        {
            for (; end < matches.Length && matches[end].First == matches[start].First; end++)
                before[end] = BestBefore(matches[end].Second);
            for (int index = start; index < end; index++)
            {
                var chain = new End(before[index].Total + matches[index].Weight, index + 1);
                for (
                    int place = matches[index].Second - lowest + 1;
                    place < best.Length && chain.Total > best[place].Total;
                    place += place & -place
                )
                    best[place] = chain;
            }
        }

        List<Match> heaviest = [];
        for (End last = BestBefore(highest + 1); last.Number > 0; last = before[last.Number - 1])
            heaviest.Add(matches[last.Number - 1]);
        heaviest.Reverse();
        return heaviest;
    }

    /// <summary>A chain by its weight and by the number, from 1, of its last match.</summary>
    private readonly record struct End(double Total, int Number);
}
