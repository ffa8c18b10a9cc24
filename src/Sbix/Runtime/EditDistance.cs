namespace Sbix.Runtime;

internal static class EditDistance
{
    /// <summary>Levenshtein's distance, a row of its table at a time.</summary>
    public static int Between(ReadOnlySpan<char> word, ReadOnlySpan<char> other)
    {
        Span<int> costs = stackalloc int[other.Length + 1];
        for (int j = 0; j < costs.Length; j++)
            costs[j] = j;
        foreach (char sound in word)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j < costs.Length; j++)
            {
                int replaced = diagonal + (sound == other[j - 1] ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replaced, 1 + Math.Min(diagonal, costs[j - 1]));
            }
        }
        return costs[^1];
    }
}
