namespace Sbix.Distances;

/// <summary>
/// Estimates d(i, j) from helper taxa whose distances to both are known (after Landry, Lapointe and Kirsch 1996).
/// In a tree, max(ik + jl, il + jk) - kl is d(i, j) unless the quartet pairs i with j, and then it is larger,
/// so the least such value is taken. The helpers nearest to either taxon are used, as they add the least noise.
/// </summary>
internal ref struct FourPointEstimate(Span<FourPointEstimate.Helper> space)
{
    /// <summary>The length of the space that an estimate needs.</summary>
    public const int Helpers = 2 * PerSide;

    private const int PerSide = 3;

    // The nearest to the first taxon, then the nearest to the second; each half is sorted.
    private readonly Span<Helper> helpers = space;
    private int offered;

    /// <summary>Considers a helper; one with a missing distance is ignored.</summary>
    public void Offer(int taxon, float toFirst, float toSecond)
    {
        if (float.IsNaN(toFirst + toSecond))
            return;
        int filled = Math.Min(offered++, PerSide);
        Insert(helpers[..PerSide], filled, new Helper(taxon, toFirst, toSecond, toFirst));
        Insert(helpers[PerSide..], filled, new Helper(taxon, toFirst, toSecond, toSecond));
    }

    /// <summary>
    /// The estimate, or NaN without a helper. With k = l the formula is the triangle inequality's bound.
    /// </summary>
    public readonly float Result(Func<int, int, float> between)
    {
        int filled = Math.Min(offered, PerSide);
        float least = float.PositiveInfinity,
            floor = 0;
        for (int x = 0; x < 2 * filled; x++)
        {
            Helper k = helpers[(x % 2 * PerSide) + (x / 2)];
            floor = Math.Max(floor, Math.Abs(k.ToFirst - k.ToSecond));
            for (int y = 0; y <= x; y++)
            {
                Helper l = helpers[(y % 2 * PerSide) + (y / 2)];
                float estimate =
                    Math.Max(k.ToFirst + l.ToSecond, l.ToFirst + k.ToSecond)
                    - (k.Taxon == l.Taxon ? 0 : between(k.Taxon, l.Taxon));
                least = estimate < least ? estimate : least;
            }
        }
        return filled == 0 ? float.NaN : Math.Max(least, floor);
    }

    private static void Insert(Span<Helper> sorted, int filled, Helper helper)
    {
        int place = filled;
        for (; place > 0 && sorted[place - 1].Nearness > helper.Nearness; place--)
        {
            if (place < sorted.Length)
                sorted[place] = sorted[place - 1];
        }
        if (place < sorted.Length)
            sorted[place] = helper;
    }

    internal readonly record struct Helper(int Taxon, float ToFirst, float ToSecond, float Nearness);
}
