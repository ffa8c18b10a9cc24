using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;

namespace Sbix.Likelihood.Support;

/// <summary>
/// How often each replicate draws each site, within its partition. A tree's log-likelihood in a replicate is then a
/// weighted sum of those of its sites (RELL; Kishino et al. 1990), and a batch of trees takes one matrix product.
/// </summary>
internal sealed class ResampledSites
{
    public const int TreesInBatch = 4;

    private static readonly int Lanes = 2 * Vector<float>.Count;

    /// <summary>
    /// How much more often than its weight each site is drawn, which takes half the room of the count. As [group of
    /// replicates][site][replicate]. Each lane sums in the order of the sites, at any width.
    /// </summary>
    private readonly short[][] excesses;
    private readonly float[] weights;

    public ResampledSites(SiteLayout layout, int replicates, ulong seed, RunContext context)
    {
        Replicates = replicates;
        weights = layout.Weights;
        int[][] columns =
        [
            .. Enumerable
                .Range(0, weights.Length)
                .Where(site => layout.Partitions[site] >= 0)
                .GroupBy(site => layout.Partitions[site])
                .Select(sites => sites.SelectMany(site => Enumerable.Repeat(site, (int)weights[site])).ToArray()),
        ];
        excesses = new short[(replicates + Lanes - 1) / Lanes][];
        context.For(excesses.Length, (group, _) =>
        {
            excesses[group] = new short[weights.Length * Lanes];
            var drawn = new int[weights.Length];
            for (int lane = 0; lane < Lanes; lane++)
            {
                var random = new SeededRandom(SeededRandom.Derive(seed, (group * Lanes) + lane));
                Array.Clear(drawn);
                foreach (int[] partition in columns)
                {
                    for (int draw = 0; draw < partition.Length; draw++)
                        drawn[partition[random.Next(partition.Length)]]++;
                }
                for (int site = 0; site < weights.Length; site++)
                {
                    if (layout.Partitions[site] >= 0)
                        excesses[group][(site * Lanes) + lane] = checked((short)(drawn[site] - (int)weights[site]));
                }
            }
        });
    }

    public int Replicates { get; }

    /// <summary>The length of a row of sums.</summary>
    public int Padded => excesses.Length * Lanes;

    /// <summary>From values as [site][tree] to their weighted sums, as [tree][replicate].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(float[] values, float[][] sums)
    {
        for (int group = 0; group < excesses.Length; group++)
        {
            ReadOnlySpan<Vector<short>> drawn = MemoryMarshal.Cast<short, Vector<short>>(excesses[group]);
            Pair first = default,
                second = default,
                third = default,
                fourth = default;
            for (int site = 0; site < drawn.Length; site++)
            {
                Vector.Widen(drawn[site], out Vector<int> low, out Vector<int> high);
                var weight = new Vector<float>(weights[site]);
                var pair = new Pair(Vector.ConvertToSingle(low) + weight, Vector.ConvertToSingle(high) + weight);
                ReadOnlySpan<float> ofTrees = values.AsSpan(TreesInBatch * site, TreesInBatch);
                first = first.Plus(pair, ofTrees[0]);
                second = second.Plus(pair, ofTrees[1]);
                third = third.Plus(pair, ofTrees[2]);
                fourth = fourth.Plus(pair, ofTrees[3]);
            }
            first.CopyTo(sums[0], group * Lanes);
            second.CopyTo(sums[1], group * Lanes);
            third.CopyTo(sums[2], group * Lanes);
            fourth.CopyTo(sums[3], group * Lanes);
        }
    }

    private readonly record struct Pair(Vector<float> Low, Vector<float> High)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair Plus(Pair counts, float value) =>
            new(
                Vector.FusedMultiplyAdd(counts.Low, new Vector<float>(value), Low),
                Vector.FusedMultiplyAdd(counts.High, new Vector<float>(value), High)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void CopyTo(float[] row, int start)
        {
            Low.CopyTo(row, start);
            High.CopyTo(row, start + Vector<float>.Count);
        }
    }
}
