using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>All that the transition matrices of a block along an edge depend on.</summary>
internal readonly record struct TransitionKey(
    ClassTables Tables,
    int FirstClass,
    int EndClass,
    bool IsFromTip,
    float Length
);

/// <summary>
/// The transition matrices of the edges that were last crossed, in so many <paramref name="places"/>. A search crosses
/// the same edges again and again, and on a protein gene the matrices are a fifth of the work of a crossing.
/// </summary>
internal sealed unsafe class TransitionCache(int places)
{
    /// <summary>2^32 over the golden ratio: every bit of a factor changes the highest bits of its product.</summary>
    private const uint Scatter = 0x9E3779B9;

    private readonly Entry[] entries = new Entry[places];

    /// <summary>
    /// Whether the matrices are there. If not, the caller must write them. They have room for so many floats, and a
    /// tile more may be read.
    /// </summary>
    public bool Find(TransitionKey key, int floats, out float* matrices)
    {
        uint bits = BitConverter.SingleToUInt32Bits(key.Length) + (uint)((2 * key.EndClass) + (key.IsFromTip ? 1 : 0));
        ref Entry entry = ref entries[Math.BigMul(bits * Scatter, (uint)entries.Length) >> 32];
        bool isFound = entry.Key == key;
        if (entry.Matrices is null || entry.Matrices.Length < floats + LaneMath.Tile)
            entry.Matrices = new AlignedFloats(floats + LaneMath.Tile);
        entry.Key = key;
        matrices = entry.Matrices.Pointer;
        return isFound;
    }

    private struct Entry
    {
        public TransitionKey Key;
        public AlignedFloats? Matrices;
    }
}
