using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Simulation;

/// <summary>
/// Insertions and deletions along a tree, as the columns of the true alignment that each leaf has. Their lengths follow
/// Zipf's law with the exponent 1.7 (Benner et al. 1993).
/// </summary>
internal sealed class IndelHistory
{
    private const int LongestIndel = 50;

    /// <summary>
    /// Columns are numbered as they arise. For each, the one that follows it; 0 stands before the first.
    /// </summary>
    private readonly List<int> following;
    private readonly Dictionary<string, int[]> ofLeaves = [];
    private readonly int[] places;

    /// <summary>There are <paramref name="rate"/> events for each substitution, half of either kind.</summary>
    public IndelHistory(Tree tree, int sites, double rate, SeededRandom random)
    {
        following = [.. Enumerable.Range(1, sites), 0];
        var ofNodes = new int[tree.NodeCount][];
        ofNodes[0] = [.. Enumerable.Range(1, sites)];
        for (int node = 1; node < tree.NodeCount; node++)
        {
            ofNodes[node] = Evolve(ofNodes[tree.Parent(node)], rate * (tree.Length(node) ?? 0), random);
            if (tree.IsLeaf(node))
                ofLeaves[tree.Label(node) ?? ""] = ofNodes[node];
        }
        HashSet<int> surviving = [.. ofLeaves.Values.SelectMany(columns => columns)];
        places = new int[following.Count];
        for (int column = following[0]; column != 0; column = following[column])
            places[column] = surviving.Contains(column) ? Width++ : -1;
    }

    public int Width { get; }

    /// <summary>Makes gaps of the columns that a leaf lacks, in a row of the whole <see cref="Width"/>.</summary>
    public void CutGaps(string leaf, Span<byte> row)
    {
        int start = 0;
        foreach (int column in ofLeaves[leaf])
        {
            row[start..places[column]].Fill(Alphabet.Missing);
            start = places[column] + 1;
        }
        row[start..].Fill(Alphabet.Missing);
    }

    private static int DrawLength(SeededRandom random) =>
        Math.Pow(random.NextDouble(), -1 / 0.7) is var length and < LongestIndel + 1 ? (int)length : DrawLength(random);

    private int[] Evolve(int[] columns, double eventsPerSite, SeededRandom random)
    {
        for (double time = 0; (time += random.NextExponential() / columns.Length) < eventsPerSite; )
        {
            (int length, bool inserts) = (DrawLength(random), random.Next(2) == 0);
            if (inserts)
            {
                int place = random.Next(columns.Length + 1);
                int before = place == 0 ? 0 : columns[place - 1];
                int first = following.Count;
                following.AddRange([.. Enumerable.Range(first + 1, length - 1), following[before]]);
                following[before] = first;
                columns = [.. columns[..place], .. Enumerable.Range(first, length), .. columns[place..]];
            }
            else if (length < columns.Length)
            {
                int place = random.Next(columns.Length - length + 1);
                columns = [.. columns[..place], .. columns[(place + length)..]];
            }
        }
        return columns;
    }
}
