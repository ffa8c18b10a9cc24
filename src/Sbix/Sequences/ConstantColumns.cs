using System.Numerics;
using Sbix.Runtime;

namespace Sbix.Sequences;

/// <summary>
/// Counts the constant columns that two taxa share, without visiting them. A taxon is an exception in a column if
/// it lacks a state that most have, or has one that most lack. Only stretches where both are exceptions cost time.
/// </summary>
internal sealed class ConstantColumns
{
    private readonly int mostlyKnown;
    private readonly int[] gapCounts;

    // Per taxon: a summary with one bit for each non-zero word, then the words.
    private readonly ulong[][] exceptions;
    private readonly int summaryWords;

    public ConstantColumns(Alignment alignment, ColumnSummary summary, RunContext context)
    {
        bool IsMostlyKnown(int column) => 2L * summary.KnownTaxa(column) > summary.TaxonCount;
        int[] gappy = Array.FindAll(summary.Constant, column => summary.KnownTaxa(column) < summary.TaxonCount);
        byte[] usuallyMissing = Array.ConvertAll(gappy, column => IsMostlyKnown(column) ? (byte)0 : (byte)1);
        mostlyKnown = summary.Constant.Count(IsMostlyKnown) + summary.AbsentConstants.Sum();
        int words = (gappy.Length + 63) / 64;
        summaryWords = (words + 63) / 64;
        (gapCounts, exceptions) =
            words == 0 ? ([], []) : (new int[alignment.TaxonCount], new ulong[alignment.TaxonCount][]);

        context.ForRanges(exceptions.Length, 256, (start, end, _) =>
        {
            for (int taxon = start; taxon < end; taxon++)
            {
                byte[] row = alignment.Rows[taxon];
                ulong[] bits = exceptions[taxon] = new ulong[summaryWords + words];
                for (int i = 0; i < gappy.Length; i++)
                {
                    if (row[gappy[i]] >> 7 == usuallyMissing[i])
                        continue;
                    gapCounts[taxon] += 1 - usuallyMissing[i];
                    bits[summaryWords + (i >> 6)] |= 1UL << i;
                    bits[i >> 12] |= 1UL << (i >> 6);
                }
            }
        });
    }

    /// <summary>By inclusion and exclusion; a common exception adds one in either kind of column.</summary>
    public int Shared(int first, int second)
    {
        if (summaryWords == 0)
            return mostlyKnown;
        int shared = mostlyKnown - gapCounts[first] - gapCounts[second];
        ulong[] x = exceptions[first],
            y = exceptions[second];
        for (int i = 0; i < summaryWords; i++)
        {
            for (ulong common = x[i] & y[i]; common != 0; common &= common - 1)
            {
                int word = summaryWords + (i * 64) + BitOperations.TrailingZeroCount(common);
                shared += BitOperations.PopCount(x[word] & y[word]);
            }
        }
        return shared;
    }
}
