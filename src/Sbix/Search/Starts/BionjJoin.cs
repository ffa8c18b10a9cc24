namespace Sbix.Search.Starts;

/// <summary>
/// One join of BIONJ (Gascuel 1997). The variance of a pair always equals its distance plus an offset for each of its
/// two rows, so no second triangle is needed.
/// </summary>
/// <param name="LowWeight">The weight of the low row that makes the new distances vary least.</param>
/// <param name="Drop">The weighted length of the two new edges, by which the new distances fall.</param>
/// <param name="Offset">The offset of the new row, where that of a taxon is 0.</param>
internal readonly record struct BionjJoin(double LowWeight, double Drop, double Offset)
{
    /// <summary>
    /// <paramref name="excess"/> is how much further the high row is from the others than the low one, on average.
    /// </summary>
    public static BionjJoin Of(double distance, double excess, double highOffset, double lowOffset)
    {
        double variance = distance + highOffset + lowOffset,
            lowLength = (distance - excess) / 2,
            highLength = distance - lowLength;
        double weight =
            variance == 0 ? 0.5 : Math.Clamp(0.5 + ((excess + highOffset - lowOffset) / (2 * variance)), 0, 1);
        double drop = (weight * lowLength) + ((1 - weight) * highLength);
        return new BionjJoin(
            weight,
            drop,
            (weight * lowOffset) + ((1 - weight) * highOffset) + drop - (weight * (1 - weight) * variance)
        );
    }
}
