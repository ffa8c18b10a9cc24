namespace Sbix.Aligning.Pairs;

/// <summary>
/// Among many sequences, rare insertions would make up most of a profile, and its width would grow with their number.
/// So in a crowded profile the faintest columns are hidden from the dynamic programming, and those at one place share
/// columns, though they may be unrelated.
/// </summary>
internal static class FaintColumns
{
    /// <summary>A profile is crowded if it has this many columns for each that is mostly no gap.</summary>
    private const double Crowded = 2;

    private const float Faint = 0.1f;

    /// <summary>The columns that take part, or null if all do.</summary>
    public static int[]? Visible(float[] presence)
    {
        int most = MostColumns(presence);
        if (presence.Length <= most)
            return null;
        float[] sorted = [.. presence];
        Array.Sort(sorted);
        float least = Math.Min(sorted[^most], Faint);
        return [.. Enumerable.Range(0, presence.Length).Where(column => presence[column] > least)];
    }

    /// <summary>
    /// The chain, and in a crowded pair also matches of the faint columns between the same two of its own.
    /// </summary>
    public static List<Match> Overlay(List<Match> chain, float[] first, float[] second)
    {
        if (first.Length <= MostColumns(first) && second.Length <= MostColumns(second))
            return chain;
        List<Match> matches = [];
        (int inFirst, int inSecond) = (0, 0);
        foreach (Match next in chain.Append(new Match(first.Length, second.Length, 0)))
        {
            while (inFirst < next.First && inSecond < next.Second)
            {
                if (first[inFirst] > Faint)
                    inFirst++;
                else if (second[inSecond] > Faint)
                    inSecond++;
                else
                    matches.Add(new Match(inFirst++, inSecond++, 0));
            }
            matches.Add(next);
            (inFirst, inSecond) = (next.First + 1, next.Second + 1);
        }
        matches.RemoveAt(matches.Count - 1);
        return matches;
    }

    private static int MostColumns(float[] presence)
    {
        int solid = 0;
        foreach (float share in presence)
            solid += share >= 0.5f ? 1 : 0;
        return 50 + (int)(Crowded * solid);
    }
}
