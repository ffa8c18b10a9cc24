using Sbix.Aligning.Pairs;

namespace Sbix.Aligning;

/// <summary>Which of two profiles have a part in a column of their alignment.</summary>
[Flags]
internal enum Sides : byte
{
    First = 1,
    Second = 2,
    Both = First | Second,
}

/// <summary>A path is the alignment of two profiles, as the <see cref="Sides"/> of each of its columns.</summary>
internal static class Paths
{
    /// <summary>The path of a chain, for two profiles whose columns are so far present.</summary>
    public static Sides[] Of(List<Match> chain, float[] firstPresence, float[] secondPresence)
    {
        chain = FaintColumns.Overlay(chain, firstPresence, secondPresence);
        (int firstLength, int secondLength) = (firstPresence.Length, secondPresence.Length);
        var path = new Sides[firstLength + secondLength - chain.Count];
        int first = 0,
            second = 0,
            column = 0;
        foreach (Match match in chain.Append(new Match(firstLength, secondLength, 0)))
        {
            for (; first < match.First; first++)
                path[column++] = Sides.First;
            for (; second < match.Second; second++)
                path[column++] = Sides.Second;
            if (column < path.Length)
                path[column++] = Sides.Both;
            (first, second) = (first + 1, second + 1);
        }
        return path;
    }

    /// <summary>Of a value for each column of a path, those in which one side has a part.</summary>
    public static int[] Pick(int[] values, Sides[] path, Sides side)
    {
        Sides other = Sides.Both & ~side;
        var picked = new int[path.Length - path.AsSpan().Count(other)];
        for (int column = 0, count = 0; column < path.Length; column++)
        {
            if (path[column] != other)
                picked[count++] = values[column];
        }
        return picked;
    }
}
