using System.Numerics;
using Sbix.Sequences;

namespace Sbix.Aligning.Pairs;

/// <summary>A hash table from words, or k-mers, of sequences to numbers. A word may have several.</summary>
internal sealed class WordTable(int capacity)
{
    /// <summary>Stands for a word with an unknown or ambiguous letter.</summary>
    public const ulong NoWord = ulong.MaxValue;

    /// <summary>Entries are numbered from 1, so that 0 ends a list.</summary>
    private readonly int[] heads = new int[BitOperations.RoundUpToPowerOf2((uint)capacity + 1)];
    private readonly Entry[] entries = GC.AllocateUninitializedArray<Entry>(capacity + 1);
    private int count;

    /// <summary>
    /// The length at which about one of so many pairs of words is equal by chance, and some letters more.
    /// </summary>
    public static int LengthFor(double pairs, double moreBases, Alphabet alphabet)
    {
        // Amino acids are so unequally common that two agree as often as two of 14 letters would.
        double bitsEach = alphabet.Type == DataType.Dna ? 2 : 3.8;
        return Math.Clamp((int)Math.Ceiling((Math.Log2(pairs) + (2 * moreBases)) / bitsEach), 2, 62 / BitsOf(alphabet));
    }

    /// <summary>The word that starts at each place.</summary>
    public static ulong[] WordsOf(ReadOnlySpan<byte> sequence, int length, Alphabet alphabet)
    {
        var words = new ulong[Math.Max(0, sequence.Length - length + 1)];
        int bits = BitsOf(alphabet);
        ulong word = 0,
            mask = (1UL << (bits * length)) - 1;
        for (int end = 0, known = 0; end < sequence.Length; end++)
        {
            known = Alphabet.IsState(sequence[end]) ? known + 1 : 0;
            word = ((word << bits) | (sequence[end] & ((1UL << bits) - 1))) & mask;
            if (end >= length - 1)
                words[end - length + 1] = known >= length ? word : NoWord;
        }
        return words;
    }

    public static uint Hash(ulong word) => (uint)((word * 0x9E3779B97F4A7C15) >> 32);

    public void Add(ulong word, int value)
    {
        if (word == NoWord)
            return;
        ref int head = ref heads[Hash(word) & (heads.Length - 1)];
        entries[++count] = new Entry(word, value, head);
        head = count;
    }

    /// <summary>The latest entry of a word, or 0.</summary>
    public int Find(ulong word) => From(heads[Hash(word) & (heads.Length - 1)], word);

    /// <summary>The entry of the same word before this one, or 0.</summary>
    public int Earlier(int entry) => From(entries[entry].Next, entries[entry].Word);

    public int ValueOf(int entry) => entries[entry].Value;

    private static int BitsOf(Alphabet alphabet) => alphabet.Type == DataType.Dna ? 2 : 5;

    private int From(int entry, ulong word)
    {
        while (entry != 0 && entries[entry].Word != word)
            entry = entries[entry].Next;
        return entry;
    }

    private readonly record struct Entry(ulong Word, int Value, int Next);
}
