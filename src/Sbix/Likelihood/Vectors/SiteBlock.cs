using System.Runtime.CompilerServices;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>The rate classes that a group of sites has: so many from the first on.</summary>
internal readonly record struct ClassRange(int First, int Count);

/// <summary>
/// Patterns of one partition that a kernel takes in one call. Sixteen form a group. In a vector of conditional
/// likelihoods a group has a row with the power of two that was taken out of each site, and then for each of its rate
/// classes a tile, as [state][site].
/// </summary>
internal sealed unsafe class SiteBlock
{
    private const int Tile = LaneMath.Tile;

    /// <summary>A lane of a tip's codes holds a byte for each of so many groups.</summary>
    public const int GroupsPerLane = sizeof(float);

    private readonly int[] columns;
    private readonly (int Place, byte State)[] constants;

    public SiteBlock(ReadOnlySpan<Pattern> patterns, ClassRange[] groups, int states)
    {
        Groups = groups;
        FirstClass = groups.Min(group => group.First);
        EndClass = groups.Max(group => group.First + group.Count);
        Length = groups.Sum(group => 1 + (group.Count * states)) * Tile;
        Weights = new float[groups.Length * Tile];
        columns = new int[(groups.Length + GroupsPerLane - 1) / GroupsPerLane * GroupsPerLane * Tile];
        var absent = new List<(int, byte)>();
        for (int site = 0; site < patterns.Length; site++)
        {
            var (group, lane) = Math.DivRem(site, Tile);
            int place = (GroupsPerLane * ((group / GroupsPerLane * Tile) + lane)) + (group % GroupsPerLane);
            Weights[site] = (float)patterns[site].Weight;
            if (patterns[site].Column >= 0)
                columns[place] = patterns[site].Column;
            else
                absent.Add((place, (byte)~patterns[site].Column));
        }
        constants = [.. absent];
    }

    public ClassRange[] Groups { get; }

    public int FirstClass { get; }

    public int EndClass { get; }

    /// <summary>The floats that the block takes in a vector.</summary>
    public int Length { get; }

    /// <summary>As [group][site]; 0 for the sites that only fill up the last group.</summary>
    public float[] Weights { get; }

    /// <summary>The bytes that a tip's codes take.</summary>
    public int CodeLength => columns.Length;

    /// <summary>The most patterns in a block. Its vectors then stay in the processor's cache.</summary>
    public static int MostPatterns(int states) => states > 4 ? 512 : 1024;

    /// <summary>
    /// Writes the codes of a row of the alignment, by the table of <see cref="ProcessTables.TipCodes"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Encode(byte[] row, byte[] tipCodes, Span<byte> codes)
    {
        fixed (
            byte* source = row,
                table = tipCodes,
                result = codes[..columns.Length]
        )
        {
            byte* next = result;
            foreach (int column in columns)
                *next++ = table[source[column]];
        }
        foreach (var (place, state) in constants)
            codes[place] = state;
    }
}
