using Sbix.Aligning.Pairs;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Aligning.Guide;

/// <summary>
/// How unlike unaligned sequences are, by their longest common subsequence, as in FAMSA (Deorowicz et al. 2016). Long
/// ones are first shortened to a sample of their words, each of which becomes a letter.
/// </summary>
internal sealed class RoughDistances
{
    private const int LongestWhole = 3000;
    private const int SampledWords = 600;
    private const int WordLetters = 20;

    private readonly byte[][] texts;
    private readonly int letters;

    /// <summary>The places of a sequence that a letter of its text stands for.</summary>
    private readonly int wordLength = 1;

    public RoughDistances(byte[][] sequences, Alphabet alphabet)
    {
        (texts, letters) = (sequences, alphabet.StateCount);
        double length = sequences.Average(sequence => sequence.Length);
        if (length <= LongestWhole)
            return;
        (wordLength, letters) = (alphabet.Type == DataType.Dna ? 8 : 4, WordLetters);
        uint limit = (uint)(uint.MaxValue * (SampledWords / length));
        texts = Array.ConvertAll(sequences, sequence =>
            Array.ConvertAll(
                Array.FindAll(WordTable.WordsOf(sequence, wordLength, alphabet), word =>
                    WordTable.Hash(word + 1) - 1 < limit
                ),
                word => (byte)(SeededRandom.Mix(word) % WordLetters)
            )
        );
    }

    /// <summary>
    /// About the substitutions per site at an unlikeness. Unrelated texts of 4 letters differ by 0.35, and of 20 by
    /// 0.62.
    /// </summary>
    public double Substitutions(double unlikeness)
    {
        var (ofUnrelated, factor) = letters == 4 ? (0.35, 0.4) : (0.62, 0.7);
        return -factor * Math.Log(Math.Max(0.05, 1 - (unlikeness / ofUnrelated))) / wordLength;
    }

    /// <summary>
    /// As [one of some][one of the others], from 0 to 1. If the two are the same, only the lower triangle is filled.
    /// </summary>
    public float[][] Between(int[] some, int[] others, RunContext context)
    {
        float[][] unlikeness = Array.ConvertAll(some, _ => new float[others.Length]);
        context.ForRanges(others.Length, CommonSubsequences.Lanes, (start, end, _) =>
        {
            var few = new CommonSubsequences(Array.ConvertAll(others[start..end], other => texts[other]), letters);
            var common = new int[end - start];
            for (int row = some == others ? start + 1 : 0; row < some.Length; row++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                byte[] text = texts[some[row]];
                few.Measure(text, common);
                for (int other = start; other < end; other++)
                    unlikeness[row][other] =
                        1
                        - (
                            common[other - start]
                            / MathF.Sqrt(Math.Max(1f, (float)text.Length * texts[others[other]].Length))
                        );
            }
        });
        return unlikeness;
    }
}
