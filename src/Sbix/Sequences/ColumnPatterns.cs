using System.Runtime.CompilerServices;
using Sbix.Runtime;

namespace Sbix.Sequences;

/// <summary>One of the distinct columns of an alignment.</summary>
/// <param name="Column">
/// A column that has it; or ~s, for a column that is constant in state s and is not in the rows.
/// </param>
/// <param name="Weight">How many columns have it.</param>
/// <param name="CommonStates">A bit for each state that every taxon may have.</param>
internal readonly record struct Pattern(int Column, double Weight, ulong CommonStates)
{
    /// <summary>How many taxa say anything in it, be it only an ambiguity code.</summary>
    public int Taxa { get; init; } = int.MaxValue;

    public static Pattern Constant(int state, double weight) => new(~state, weight, 1UL << state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodeIn(byte[] row) => Column < 0 ? ~Column : row[Column];
}

/// <summary>
/// Finds the distinct columns of an alignment, gaps and ambiguity included, as an exact likelihood needs them.
/// </summary>
internal sealed class ColumnPatterns
{
    // Columns are told apart by a 64-bit sum of their codes, with a random factor for each row.
    private readonly ulong[] hashes;
    private readonly ulong[] commonStates;
    private readonly int[] taxa;

    public ColumnPatterns(Alignment alignment, RunContext context)
    {
        ulong[] masks = [.. Enumerable.Range(0, 256).Select(code => MaskOf(alignment.Alphabet, code))];
        (hashes, commonStates) = (new ulong[alignment.SiteCount], new ulong[alignment.SiteCount]);
        Array.Fill(commonStates, ulong.MaxValue);
        taxa = new int[alignment.SiteCount];
        int stretch = Math.Clamp(alignment.SiteCount / context.Threads, 64, 2048);
        context.ForRanges(alignment.SiteCount, stretch, (start, end, _) =>
        {
            for (int taxon = 0; taxon < alignment.TaxonCount; taxon++)
                AddRow(
                    alignment.Rows[taxon].AsSpan(start..end),
                    SeededRandom.Derive(0, taxon),
                    masks,
                    hashes.AsSpan(start),
                    commonStates.AsSpan(start),
                    taxa.AsSpan(start)
                );
        });
    }

    /// <summary>The patterns of some columns. A column that says nothing has none.</summary>
    public List<Pattern> Of(IEnumerable<int> columns)
    {
        var (patterns, places) = (new List<Pattern>(), new Dictionary<ulong, int>());
        foreach (int column in columns.Where(column => hashes[column] != 0))
        {
            if (places.TryAdd(hashes[column], patterns.Count))
                patterns.Add(new Pattern(column, 0, commonStates[column]) { Taxa = taxa[column] });
            int place = places[hashes[column]];
            patterns[place] = patterns[place] with { Weight = patterns[place].Weight + 1 };
        }
        return patterns;
    }

    private static ulong MaskOf(Alphabet alphabet, int code) =>
        Enumerable
            .Range(0, alphabet.StateCount)
            .Aggregate(0UL, (mask, state) => alphabet.Allows(code, state) ? mask | (1UL << state) : mask);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRow(
        ReadOnlySpan<byte> codes,
        ulong factor,
        ulong[] masks,
        Span<ulong> hashes,
        Span<ulong> commonStates,
        Span<int> taxa
    )
    {
        for (int column = 0; column < codes.Length; column++)
        {
            hashes[column] += factor * (ulong)(Alphabet.Missing - codes[column]);
            commonStates[column] &= masks[codes[column]];
            taxa[column] += codes[column] == Alphabet.Missing ? 0 : 1;
        }
    }
}
