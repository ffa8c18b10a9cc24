using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sbix.Sequences;

namespace Sbix.Aligning.Guide;

/// <summary>
/// The lengths of the longest common subsequences of any sequence with each of a few, one in each lane, by the
/// bit-parallel method of Hyyrö (2004). A word holds 63 places, and its top bit the carry.
/// </summary>
internal sealed class CommonSubsequences
{
    private const int Places = 63;
    private const ulong Full = ulong.MaxValue >> 1;

    private readonly int words;

    /// <summary>As [state * words + word]: the places at which each of the few has the state.</summary>
    private readonly Vector<ulong>[] masks;

    public CommonSubsequences(byte[][] few, int states)
    {
        words = (few.Max(sequence => sequence.Length) / Places) + 1;
        masks = new Vector<ulong>[states * words];
        Span<ulong> bits = MemoryMarshal.Cast<Vector<ulong>, ulong>(masks.AsSpan());
        for (int lane = 0; lane < few.Length; lane++)
        {
            for (int place = 0; place < few[lane].Length; place++)
            {
                if (Alphabet.IsState(few[lane][place]))
                    bits[(((few[lane][place] * words) + (place / Places)) * Lanes) + lane] |= 1UL << (place % Places);
            }
        }
    }

    public static int Lanes => Vector<ulong>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(ReadOnlySpan<byte> sequence, Span<int> lengths)
    {
        var full = new Vector<ulong>(Full);
        Span<Vector<ulong>> unmatched = words <= 256 ? stackalloc Vector<ulong>[words] : new Vector<ulong>[words];
        unmatched.Fill(full);
        foreach (byte state in sequence)
        {
            if (!Alphabet.IsState(state))
                continue;
            ReadOnlySpan<Vector<ulong>> mask = masks.AsSpan(state * words, unmatched.Length);
            Vector<ulong> carry = default;
            for (int word = 0; word < unmatched.Length; word++)
            {
                Vector<ulong> old = unmatched[word];
                Vector<ulong> matched = old & mask[word];
                Vector<ulong> sum = old + matched + carry;
                carry = sum >>> Places;
                unmatched[word] = (sum | (old ^ matched)) & full;
            }
        }
        for (int lane = 0; lane < lengths.Length; lane++)
        {
            lengths[lane] = Places * words;
            foreach (Vector<ulong> word in unmatched)
                lengths[lane] -= BitOperations.PopCount(word[lane]);
        }
    }
}
