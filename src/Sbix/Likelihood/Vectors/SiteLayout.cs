using Sbix.Models;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>
/// The patterns of one partition that a search sees, each with the rate classes that it may well have.
/// </summary>
internal sealed record RatedPatterns(
    SubstitutionModel Process,
    RateClass[] Classes,
    Pattern[] Patterns,
    ClassRange[] Likely
);

/// <summary>A block, its model, and where it starts in a vector, among the sites and among a tip's codes.</summary>
internal sealed record PlacedBlock(SiteBlock Sites, ClassTables Tables, int Offset, int SiteOffset, int CodeOffset);

/// <summary>
/// Where the sites are in a vector of conditional likelihoods. On a large tree a site's rate is nearly certain. So
/// sites are sorted by their likely rates, and a group has tiles only for the classes that any of its sites may have:
/// gamma rates then cost little more than one rate a site.
/// </summary>
internal sealed class SiteLayout
{
    public const double LongestInner = 10;
    public const double Longest = 300;

    private const int Tile = LaneMath.Tile;

    private readonly byte[] tipCodes;
    private readonly int codeLength;

    public SiteLayout(RatedPatterns[] partitions, Alphabet alphabet)
    {
        int states = ProcessTables.StatesOf(alphabet);
        var blocks = new List<PlacedBlock>();
        var strata = new List<int>();
        int sites = 0;
        foreach (var (index, partition) in partitions.Index())
        {
            var tables = new ClassTables(new ProcessTables(partition.Process, alphabet), partition.Classes);
            foreach (int[] members in ByRate(partition.Likely).Chunk(SiteBlock.MostPatterns(states)))
            {
                Pattern[] patterns = Array.ConvertAll(members, site => partition.Patterns[site]);
                ClassRange[] groups = [.. members.Chunk(Tile).Select(group => Union(group, partition.Likely))];
                var block = new SiteBlock(patterns, groups, states);
                blocks.Add(new PlacedBlock(block, tables, Length, sites, codeLength));
                Length = checked(Length + block.Length);
                sites += block.Weights.Length;
                codeLength += block.CodeLength;
                strata.AddRange(
                    block.Weights.Select((_, site) => site < patterns.Length && patterns[site].Column >= 0 ? index : -1)
                );
            }
        }
        Blocks = [.. blocks];
        Partitions = [.. strata];
        Weights = new float[sites];
        foreach (PlacedBlock block in Blocks)
            block.Sites.Weights.CopyTo(Weights, block.SiteOffset);
        Sites = partitions.Sum(partition => partition.Patterns.Sum(pattern => pattern.Weight));
        double slowest = partitions
            .SelectMany(partition => partition.Classes)
            .Min(rates => rates.Rate > 0 ? rates.Rate : 1);
        LongestTip = Math.Clamp(4 / slowest, LongestInner, Longest);
        tipCodes = ProcessTables.TipCodes(alphabet);
        Ones = new AlignedFloats(Length);
        Ones.Span.Fill(1);
        ClearExponents(Ones);
    }

    public PlacedBlock[] Blocks { get; }

    /// <summary>The floats in a vector.</summary>
    public int Length { get; }

    /// <summary>The weight of each site, in the order in which a kernel writes their log-likelihoods.</summary>
    public float[] Weights { get; }

    /// <summary>The partition of each site; -1 if it is no column of the alignment.</summary>
    public int[] Partitions { get; }

    /// <summary>The sum of the weights.</summary>
    public double Sites { get; }

    /// <summary>The vector of a subtree of which nothing is known.</summary>
    public AlignedFloats Ones { get; }

    /// <summary>
    /// At most a thousandth of one change, which stands for none. At length 0 a single conflicting site would be
    /// impossible.
    /// </summary>
    public double Shortest => Math.Min(1e-6, 1e-3 / Sites);

    /// <summary>
    /// On a branch this long even the slowest sites forget their state. On a shorter one, an unrelated sequence would
    /// make all sites look fast, and so shorten the other branches.
    /// </summary>
    public double LongestTip { get; }

    /// <summary>A gain in log-likelihood below this is not worth a move, or may be rounding.</summary>
    public double LeastGain => 0.01 + (5e-7 * Sites);

    /// <summary>Forgets the powers of two that were taken out of a vector.</summary>
    public void ClearExponents(AlignedFloats vector)
    {
        int start = 0;
        foreach (PlacedBlock block in Blocks)
        {
            foreach (ClassRange group in block.Sites.Groups)
            {
                vector.Span.Slice(start, Tile).Clear();
                start += (1 + (group.Count * block.Tables.Process.States)) * Tile;
            }
        }
    }

    public byte[] Encode(byte[] row)
    {
        byte[] codes = GC.AllocateUninitializedArray<byte>(codeLength);
        foreach (PlacedBlock block in Blocks)
            block.Sites.Encode(row, tipCodes, codes.AsSpan(block.CodeOffset));
        return codes;
    }

    /// <summary>The sites by the middle of their range of classes, then by its width, and then as they came.</summary>
    private static int[] ByRate(ClassRange[] likely)
    {
        var keys = new long[likely.Length];
        foreach (var (site, (first, count)) in likely.Index())
            keys[site] = ((long)((2 * first) + count) << 48) | ((long)count << 32) | (uint)site;
        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)key);
    }

    private static ClassRange Union(int[] sites, ClassRange[] likely)
    {
        int first = sites.Min(site => likely[site].First);
        return new ClassRange(first, sites.Max(site => likely[site].First + likely[site].Count) - first);
    }
}
