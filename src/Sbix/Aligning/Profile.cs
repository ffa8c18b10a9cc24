using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>Aligned sequences, as the chance of each state in each column, and the chance that it is no gap.</summary>
internal sealed class Profile(int length, int states)
{
    /// <summary>A state that has less of a column than this does not stand for it.</summary>
    private const float LeastMajority = 0.45f;

    public int Length => length;

    /// <summary>As [column * states + state]. Those of a column sum to 1.</summary>
    public float[] Shares { get; } = GC.AllocateUninitializedArray<float>(length * states);

    public float[] Presence { get; } = new float[length];

    /// <summary>How far, in substitutions per site, what the columns show lies below the profile's node.</summary>
    public double Depth { get; set; }

    /// <summary>The length of its subtree. It counts by that, so that near copies count little more than one.</summary>
    public double Weight { get; set; }

    public Span<float> Column(int column) => Shares.AsSpan(column * states, states);

    public static Profile Of(ReadOnlySpan<byte> sequence, AlignmentModel model)
    {
        var profile = new Profile(sequence.Length, model.StateCount);
        Array.Clear(profile.Shares);
        Array.Fill(profile.Presence, 1);
        for (int column = 0; column < sequence.Length; column++)
        {
            if (Alphabet.IsState(sequence[column]))
                profile.Column(column)[sequence[column]] = 1;
            else
                model.Frequencies.CopyTo(profile.Column(column));
        }
        return profile;
    }

    /// <summary>The profile of some of the columns; null stands for all.</summary>
    public Profile Only(int[]? columns)
    {
        if (columns is null)
            return this;
        var part = new Profile(columns.Length, states);
        for (int place = 0; place < columns.Length; place++)
        {
            Column(columns[place]).CopyTo(part.Column(place));
            part.Presence[place] = Presence[columns[place]];
        }
        return part;
    }

    /// <summary>
    /// The columns of a stretch that are mostly no gap, and the prevailing state of each, if it has one.
    /// </summary>
    public (int[] Columns, byte[] States) Consensus(int start, int end)
    {
        var columns = new int[end - start];
        var letters = new byte[end - start];
        int count = 0;
        for (int column = start; column < end; column++)
        {
            if (Presence[column] < 0.5f)
                continue;
            (float most, byte letter) = (LeastMajority, Alphabet.Missing);
            Span<float> shares = Column(column);
            for (int state = 0; state < shares.Length; state++)
            {
                if (shares[state] > most)
                    (most, letter) = (shares[state], (byte)state);
            }
            (columns[count], letters[count]) = (column, letter);
            count++;
        }
        return (columns[..count], letters[..count]);
    }
}
