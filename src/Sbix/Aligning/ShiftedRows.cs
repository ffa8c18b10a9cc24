using Sbix.Aligning.Pairs;
using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>
/// Quick signs, from the long words that rows share, that they are copies of one gene and not aligned.
/// </summary>
internal static class ShiftedRows
{
    private const int Pairs = 8;
    private const int Stretch = 2000;

    /// <summary>More shared words than a chance repeat has.</summary>
    private const int FewestWords = 12;

    /// <summary>Two rows that match at other columns than the same, if a sample of pairs has any.</summary>
    public static (int First, int Second)? Find(Alignment alignment)
    {
        int step = Math.Max(1, alignment.TaxonCount / Pairs);
        for (int second = 1; second < alignment.TaxonCount; second += step)
        {
            ReadOnlySpan<byte> End(int row) => alignment.Rows[row].AsSpan(Math.Max(0, alignment.SiteCount - Stretch));
            List<Match> shared = Anchors.Between(End(second - 1), End(second), margin: 2, alignment.Alphabet);
            int shifted = shared.Count(match => match.First != match.Second);
            if (shifted >= FewestWords && 5 * shifted > shared.Count)
                return (second - 1, second);
        }
        return FindTurned(alignment);
    }

    /// <summary>
    /// A row of DNA whose other strand agrees with the row before it far better than it does itself, among the first.
    /// </summary>
    private static (int First, int Second)? FindTurned(Alignment alignment)
    {
        const int MostRows = 5000;
        int sites = Math.Min(100, alignment.SiteCount);
        for (
            int row = 1;
            row < Math.Min(MostRows, alignment.TaxonCount) && alignment.Alphabet.Type == DataType.Dna && sites >= 50;
            row++
        )
        {
            byte[] before = alignment.Rows[row - 1];
            int Agreeing(ReadOnlySpan<byte> other)
            {
                int count = 0;
                for (int site = 0; site < sites; site++)
                    count += before[site] == other[site] && Alphabet.IsState(other[site]) ? 1 : 0;
                return count;
            }
            if (
                Agreeing(Strands.Turned(alignment.Rows[row][^sites..]))
                > Math.Max(0.6 * sites, Agreeing(alignment.Rows[row]) + (0.35 * sites))
            )
                return (row - 1, row);
        }
        return null;
    }

    /// <summary>Whether most of some sequences resemble another of them, as the contigs of a genome do not.</summary>
    public static bool AreOfOneGene(byte[][] sequences)
    {
        bool AreAlike(byte[] first, byte[] second)
        {
            int Shared(byte[] other) => Anchors.Between(first, other, margin: 0, Alphabet.Dna).Count;
            int least = FewestWords + (Math.Max(first.Length, second.Length) / 50);
            return first != second && (Shared(second) >= least || Shared(Strands.Turned(second)) >= least);
        }
        return 2 * sequences.Count(first => Array.Exists(sequences, second => AreAlike(first, second)))
            > sequences.Length;
    }
}
