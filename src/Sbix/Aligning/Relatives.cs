using Sbix.Aligning.Pairs;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>Finds which of a sample of sequences shares most words with any other.</summary>
internal sealed class Relatives
{
    private const int MostSampled = 200;
    private const int FewestSampled = 12;

    /// <summary>
    /// The sample shrinks so that about so many words are looked up in all, times the sampled sequences.
    /// </summary>
    private const double Effort = 4e8;

    /// <summary>Of a longer sequence, only so many words are looked up.</summary>
    private const int MostWords = 3000;

    private readonly Alphabet alphabet;
    private readonly WordTable table;
    private readonly int wordLength;

    /// <summary>There will be so many <paramref name="queries"/>.</summary>
    public Relatives(byte[][] sequences, int queries, Alphabet alphabet)
    {
        this.alphabet = alphabet;
        double length = Math.Max(1, sequences.Average(sequence => sequence.Length));
        int count = (int)Math.Clamp(Math.Min(Effort / queries, 1e6) / length, FewestSampled, MostSampled);
        Sample = [.. new SeededRandom(1).Permutation(sequences.Length).Take(count).Order()];
        wordLength = WordTable.LengthFor(length * Math.Min(length, MostWords), moreBases: 0.5, alphabet);
        table = new WordTable(Sample.Sum(sequence => sequences[sequence].Length));
        foreach (var (place, sequence) in Sample.Index())
        {
            foreach (ulong word in WordTable.WordsOf(sequences[sequence], wordLength, alphabet))
            {
                if (table.Find(word) is var entry && (entry == 0 || table.ValueOf(entry) != place))
                    table.Add(word, place);
            }
        }
    }

    public int[] Sample { get; }

    /// <summary>The first of the sampled sequences that has most of a sequence's words, and how many.</summary>
    public (int Sequence, int Words) Nearest(ReadOnlySpan<byte> sequence)
    {
        var (place, words) = SharedWords(sequence).Index().MaxBy(shared => shared.Item);
        return (Sample[place], words);
    }

    /// <summary>How many of a sequence's words each of the <see cref="Sample"/> has.</summary>
    public int[] SharedWords(ReadOnlySpan<byte> sequence)
    {
        var shared = new int[Sample.Length];
        ulong[] words = WordTable.WordsOf(sequence, wordLength, alphabet);
        for (int place = 0; place < words.Length; place += 1 + (words.Length / MostWords))
        {
            for (int entry = table.Find(words[place]); entry > 0; entry = table.Earlier(entry))
                shared[table.ValueOf(entry)]++;
        }
        return shared;
    }
}
