using System.Runtime.InteropServices;
using Sbix.Sequences;

namespace Sbix.Aligning.Pairs;

/// <summary>
/// Matches that need no dynamic programming: the middles of long words that two sequences share in order.
/// </summary>
internal static class Anchors
{
    /// <summary>A word has this many bases, or their worth, more than would match once by chance.</summary>
    public const int SafeMargin = 5;

    /// <summary>A word that the second sequence has twice is no anchor.</summary>
    public static List<Match> Between(
        ReadOnlySpan<byte> first,
        ReadOnlySpan<byte> second,
        int margin,
        Alphabet alphabet
    )
    {
        int length = WordTable.LengthFor(1 + ((double)first.Length * second.Length), margin, alphabet);
        var table = new WordTable(second.Length);
        ulong[] words = WordTable.WordsOf(second, length, alphabet);
        for (int place = 0; place < words.Length; place++)
            table.Add(words[place], place);

        List<Match> shared = [];
        bool areInOrder = true;
        words = WordTable.WordsOf(first, length, alphabet);
        for (int place = 0; place < words.Length; place++)
        {
            if (table.Find(words[place]) is not (> 0 and var entry) || table.Earlier(entry) > 0)
                continue;
            var match = new Match(place + (length / 2), table.ValueOf(entry) + (length / 2), 1);
            areInOrder &= shared.Count == 0 || shared[^1].Second < match.Second;
            shared.Add(match);
        }
        return areInOrder ? shared : Chain.Heaviest(CollectionsMarshal.AsSpan(shared));
    }
}
