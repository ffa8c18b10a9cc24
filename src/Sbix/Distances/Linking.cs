using Sbix.Runtime;

namespace Sbix.Distances;

/// <summary>
/// What clusters ask of distances. None is estimated: a pair that shares too little has NaN. And any distance above
/// the <paramref name="Limit"/> may be given as any other above it.
/// </summary>
internal sealed record Linking(double LeastShared, double Limit)
{
    /// <summary>
    /// How many sites or loci a pair must share. The yardstick is what a quarter of the taxa reach, so that neither
    /// empty columns nor a few overlong sequences count.
    /// </summary>
    public int Enough(int[] known) =>
        Math.Max(1, (int)Math.Ceiling((LeastShared * OrderStatistics.UpperQuartile(known)) - 1e-9));
}
