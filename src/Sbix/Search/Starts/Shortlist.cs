using System.Runtime.CompilerServices;

namespace Sbix.Search.Starts;

/// <summary>
/// The best partners of one clade at a time. With <paramref name="seenIn"/>, the clade itself and repeated offers are
/// passed over.
/// </summary>
internal sealed class Shortlist(CladeSequences sequences, float[] remoteness, int length, int[]? seenIn)
{
    public static readonly Partner Nobody = new(-1, float.PositiveInfinity);

    private ulong[] sequence = [];
    private int turn;

    /// <summary>Best first.</summary>
    public Partner[] Best { get; } = new Partner[length];

    public void Begin(int clade)
    {
        sequence = sequences[clade];
        turn++;
        seenIn?[clade] = turn;
        Array.Fill(Best, Nobody);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Consider(ReadOnlySpan<int> clades)
    {
        Partner[] best = Best;
        foreach (int clade in clades)
        {
            if (seenIn?[clade] == turn)
                continue;
            seenIn?[clade] = turn;
            float score = sequences.Distance(sequence, sequences[clade]) - remoteness[clade];
            int place = best.Length - 1;
            if (score >= best[place].Score)
                continue;
            for (; place > 0 && score < best[place - 1].Score; place--)
                best[place] = best[place - 1];
            best[place] = new Partner(clade, score);
        }
    }
}
