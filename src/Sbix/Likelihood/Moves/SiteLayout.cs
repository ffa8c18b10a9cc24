using System.Runtime.CompilerServices;
using Sbix.Models;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Moves;

/// <summary>The patterns of one part that a search sees, with the chance of each rate class for each.</summary>
internal sealed record RatedPatterns(
    SiteModel Model,
    RateClass[] Classes,
    (Pattern Pattern, double[] Posterior)[] Sites
);

/// <summary>
/// Where the sites are in a vector of partial likelihoods. Sixteen sites form a group, which has a tile for each rate
/// class, as [state][site]. On a large tree a site's rate is nearly certain. So sites are grouped by their likely
/// rates, and a group has tiles only for the classes that any of its sites may have: gamma rates then cost little more
/// than one rate a site.
/// </summary>
internal sealed unsafe class SiteLayout
{
    private const int Tile = LaneMath.Tile;

    /// <summary>A class that is less likely than this for all sites of a group is left out.</summary>
    private const double LeastPosterior = 2e-3;

    private readonly Pattern[] patterns;
    private readonly float[] indicators;

    public SiteLayout(RatedPatterns[] parts, Alphabet alphabet)
    {
        States = (alphabet.StateCount + 3) & ~3;
        var (slots, groupStarts, tileClasses) = (new List<Pattern>(), new List<int>(), new List<int>());
        var classes = new List<(SubstitutionModel, RateClass)>();
        foreach (RatedPatterns part in parts)
        {
            var ranges = part.Sites.Select(site =>
                (
                    site.Pattern,
                    Slowest: Array.FindIndex(site.Posterior, chance => chance >= LeastPosterior),
                    Fastest: Array.FindLastIndex(site.Posterior, chance => chance >= LeastPosterior)
                )
            );
            foreach (
                var group in ranges
                    .OrderBy(site => site.Slowest + site.Fastest)
                    .ThenBy(site => site.Fastest)
                    .Chunk(Tile)
            )
            {
                groupStarts.Add(tileClasses.Count);
                for (
                    int rateClass = group.Min(site => site.Slowest);
                    rateClass <= group.Max(site => site.Fastest);
                    rateClass++
                )
                    tileClasses.Add(classes.Count + rateClass);
                slots.AddRange([
                    .. group.Select(site => site.Pattern),
                    .. Enumerable.Repeat(Pattern.Constant(0, 0), Tile - group.Length),
                ]);
            }
            classes.AddRange(part.Classes.Select(rateClass => (part.Model.Process, rateClass)));
        }
        (patterns, GroupStarts, TileClasses) = ([.. slots], [.. groupStarts, tileClasses.Count], [.. tileClasses]);
        Tables = new ClassTables([.. classes], States);

        Weights = new AlignedFloats(patterns.Length);
        for (int slot = 0; slot < patterns.Length; slot++)
            Weights.Span[slot] = (float)patterns[slot].Weight;
        Sites = patterns.Sum(pattern => pattern.Weight);
        Ones = new AlignedFloats(Length);
        Ones.Span.Fill(1);
        indicators = new float[256 * States];
        for (int code = 0; code < 256; code++)
        {
            for (int state = 0; state < alphabet.StateCount; state++)
                indicators[(code * States) + state] = alphabet.Allows(code, state) ? 1 : 0;
        }
    }

    /// <summary>The number of states, rounded up to a multiple of four. The further ones never occur.</summary>
    public int States { get; }

    /// <summary>The first tile of each group, and last the number of tiles.</summary>
    public int[] GroupStarts { get; }

    public int[] TileClasses { get; }

    public ClassTables Tables { get; }

    /// <summary>The weight of each site, as [group][site]; 0 for those that only fill up a group.</summary>
    public AlignedFloats Weights { get; }

    public double Sites { get; }

    /// <summary>The vector of a subtree of which nothing is known.</summary>
    public AlignedFloats Ones { get; }

    /// <summary>The floats in a vector.</summary>
    public int Length => TileClasses.Length * States * Tile;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillTip(byte[] row, float* vector)
    {
        int states = States,
            tileLength = states * Tile;
        fixed (float* table = indicators)
        {
            for (int group = 0; group + 1 < GroupStarts.Length; group++)
            {
                float* first = vector + (GroupStarts[group] * tileLength),
                    lane = first;
                foreach (ref readonly Pattern pattern in patterns.AsSpan(group * Tile, Tile))
                {
                    float* allowed = table + (pattern.CodeIn(row) * states);
                    for (int state = 0; state < states; state += 4)
                    {
                        float* place = lane + (state * Tile);
                        (place[0], place[Tile], place[2 * Tile], place[3 * Tile]) = (
                            allowed[state],
                            allowed[state + 1],
                            allowed[state + 2],
                            allowed[state + 3]
                        );
                    }
                    lane++;
                }
                for (int tile = GroupStarts[group] + 1; tile < GroupStarts[group + 1]; tile++)
                    new Span<float>(first, tileLength).CopyTo(
                        new Span<float>(vector + (tile * tileLength), tileLength)
                    );
            }
        }
    }
}
