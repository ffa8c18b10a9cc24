namespace Sbix.Aligning;

/// <summary>
/// Makes the profile of a node from the aligned profiles of its children. A column that only one child has fades as
/// further relatives lack it, so that an insertion is not paid for again (Löytynoja and Goldman 2005).
/// </summary>
internal static class ProfileMerger
{
    /// <summary>A branch of no length still weighs this much.</summary>
    private const double LeastWeight = 0.02;

    /// <summary>The chance that a column is gained or lost along a branch, or wrongly seems so.</summary>
    private const float Turnover = 0.05f;

    /// <summary>An overhang stays at least so present.</summary>
    private const float EndPresence = 0.5f;

    /// <summary>
    /// How far a profile is the reconstructed ancestor of its sequences, as in PRANK, rather than their average, as in
    /// MUSCLE. More of the ancestor makes the alignment echo the errors of its guide tree.
    /// </summary>
    private const float Ancestral = 0.3f;

    public static Profile Merge(Branch first, Branch second, Sides[] path, AlignmentModel model)
    {
        (Profile left, Profile right) = (first.Profile, second.Profile);
        double leftWeight = left.Weight + first.Length + LeastWeight;
        double weight = leftWeight + right.Weight + second.Length + LeastWeight;
        float leftShare = (float)(leftWeight / weight);
        double depth = (leftShare * (left.Depth + first.Length)) + ((1 - leftShare) * (right.Depth + second.Length));
        var merged = new Profile(path.Length, model.StateCount)
        {
            Weight = weight - LeastWeight,
            Depth = depth * (1 - Ancestral),
        };

        (float[] leftOdds, float[] rightOdds) = (model.Odds(first.Length), model.Odds(second.Length));
        (int firstMatch, int lastMatch) = (Array.IndexOf(path, Sides.Both), Array.LastIndexOf(path, Sides.Both));
        for (int column = 0, inLeft = 0, inRight = 0; column < path.Length; column++)
        {
            (bool hasLeft, bool hasRight) = (path[column] != Sides.Second, path[column] != Sides.First);
            float leftPresence = hasLeft ? left.Presence[inLeft] : 0;
            float rightPresence = hasRight ? right.Presence[inRight] : 0;
            float average = (leftShare * leftPresence) + ((1 - leftShare) * rightPresence);
            float presence = float.Lerp(average, InAncestor(leftPresence, rightPresence), Ancestral);

            // Past its ends a sequence may just be incomplete, which says nothing against a column.
            bool isOverhang = column < firstMatch || column > lastMatch;
            merged.Presence[column] = isOverhang
                ? Math.Max(presence, Math.Min(leftPresence + rightPresence, EndPresence))
                : presence;

            Span<float> shares = merged.Column(column);
            if (hasLeft && hasRight)
            {
                model.Frequencies.CopyTo(shares);
                Weigh(shares, left.Column(inLeft), leftOdds, leftPresence);
                Weigh(shares, right.Column(inRight), rightOdds, rightPresence);
                Blend(shares, left.Column(inLeft), right.Column(inRight), leftShare * leftPresence / average);
            }
            else
            {
                (hasLeft ? left.Column(inLeft) : right.Column(inRight)).CopyTo(shares);
            }
            inLeft += hasLeft ? 1 : 0;
            inRight += hasRight ? 1 : 0;
        }
        return merged;
    }

    private static float InAncestor(float left, float right)
    {
        if (left == 1 && right == 1)
            return 1;
        (left, right) = (float.Lerp(Turnover, 1 - Turnover, left), float.Lerp(Turnover, 1 - Turnover, right));
        return left * right / ((left * right) + ((1 - left) * (1 - right)));
    }

    /// <summary>
    /// One step of pruning (Felsenstein 1981): each state of the ancestor by the odds of a child's column.
    /// </summary>
    private static void Weigh(Span<float> ancestor, ReadOnlySpan<float> child, float[] odds, float presence)
    {
        float trust = Math.Min(1, 2 * presence);
        Span<float> likelihoods = stackalloc float[ancestor.Length];
        AlignmentModel.Apply(odds, child, likelihoods);
        for (int state = 0; state < ancestor.Length; state++)
            ancestor[state] *= 1 - trust + (trust * likelihoods[state]);
    }

    private static void Blend(
        Span<float> ancestor,
        ReadOnlySpan<float> left,
        ReadOnlySpan<float> right,
        float leftShare
    )
    {
        float total = 0;
        foreach (float share in ancestor)
            total += share;
        float scale = Ancestral / total;
        for (int state = 0; state < ancestor.Length; state++)
        {
            float average = (leftShare * left[state]) + ((1 - leftShare) * right[state]);
            ancestor[state] = (scale * ancestor[state]) + ((1 - Ancestral) * average);
        }
    }
}

/// <summary>A profile, and the length of the branch above it.</summary>
internal readonly record struct Branch(Profile Profile, double Length);
