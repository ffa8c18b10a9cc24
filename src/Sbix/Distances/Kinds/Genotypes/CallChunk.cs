using System.Numerics;
using System.Runtime.InteropServices;
using Sbix.Runtime;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Some thousands of columns, turned so that each sample's calls lie together. Only one chunk is held at a time,
/// so the calls are never held twice, and a replicate is only another list of columns.
/// </summary>
internal sealed class CallChunk(int samples)
{
    public const int MostColumns = 64 * Words;

    /// <summary>A sample's three planes then take 3 kB, so that a tile of samples stays in the first cache.</summary>
    private const int Words = 128;

    /// <summary>For each sample the planes "at least once", "twice" and "called".</summary>
    private readonly ulong[][] planes = [.. Enumerable.Range(0, samples).Select(_ => new ulong[3 * Words])];

    private readonly bool[] isComplete = new bool[samples];
    private int columnCount;

    /// <summary>The words in use, rounded up to whole vectors. The padding is not called.</summary>
    private int wordCount;

    public void Load((CallBlock Block, int Column)[] columns, RunContext context)
    {
        columnCount = columns.Length;
        int vectorBits = 64 * Vector<ulong>.Count;
        wordCount = (columnCount + vectorBits - 1) / vectorBits * Vector<ulong>.Count;
        context.For((samples + 63) / 64, (group, _) => LoadGroup(columns, group));
    }

    /// <summary>
    /// The sum of the differences in how often two samples have each column's allele, and the columns called in both.
    /// </summary>
    public (int Differences, int Called) Compare(int first, int second)
    {
        ulong[] x = planes[first],
            y = planes[second];
        bool areComplete = isComplete[first] && isComplete[second];
        var (differences, called) = (default(BitTally), default(BitTally));
        for (int word = 0; word < wordCount; word += Vector<ulong>.Count)
        {
            Vector<ulong> once = Load(x, word) ^ Load(y, word),
                twice = Load(x, Words + word) ^ Load(y, Words + word);
            if (!areComplete)
            {
                Vector<ulong> both = Load(x, (2 * Words) + word) & Load(y, (2 * Words) + word);
                (once, twice) = (once & both, twice & both);
                called.Add(both);
            }
            differences.Add(once, twice);
        }
        return (differences.Total, areComplete ? columnCount : called.Total);
    }

    private static Vector<ulong> Load(ulong[] words, int at) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(words), (nuint)at);

    /// <summary>Transposes 64 by 64 bits, by swapping ever smaller blocks across the diagonal.</summary>
    private static void Transpose(Span<ulong> square)
    {
        ulong lowHalves = uint.MaxValue;
        for (int size = 32; size > 0; size /= 2, lowHalves ^= lowHalves << size)
        {
            for (int row = 0; row < 64; row = (row + size + 1) & ~size)
            {
                ulong moved = ((square[row] >> size) ^ square[row + size]) & lowHalves;
                square[row] ^= moved << size;
                square[row + size] ^= moved;
            }
        }
    }

    private void LoadGroup((CallBlock Block, int Column)[] columns, int group)
    {
        Span<ulong> once = stackalloc ulong[64],
            twice = stackalloc ulong[64];
        Span<int> called = stackalloc int[Math.Min(64, samples - (64 * group))];
        for (int word = 0; word < wordCount; word++)
        {
            once.Clear();
            twice.Fill(ulong.MaxValue);
            for (int bit = 0; bit < Math.Min(64, columns.Length - (64 * word)); bit++)
            {
                var (block, column) = columns[(64 * word) + bit];
                (once[bit], twice[bit]) = (block.Once(column)[group], block.Twice(column)[group]);
            }
            Transpose(once);
            Transpose(twice);
            for (int i = 0; i < called.Length; i++)
            {
                ulong[] row = planes[(64 * group) + i];
                (row[word], row[Words + word], row[(2 * Words) + word]) = (once[i], twice[i], once[i] | ~twice[i]);
                called[i] += BitOperations.PopCount(once[i] | ~twice[i]);
            }
        }
        for (int i = 0; i < called.Length; i++)
            isComplete[(64 * group) + i] = called[i] == columns.Length;
    }
}
