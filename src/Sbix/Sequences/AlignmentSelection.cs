using System.Runtime.InteropServices;
using Sbix.Runtime;

namespace Sbix.Sequences;

/// <summary>New alignments from chosen rows or columns.</summary>
internal static class AlignmentSelection
{
    /// <summary>The chosen taxa; the rows are shared, not copied.</summary>
    public static Alignment Taxa(Alignment alignment, int[] taxa) =>
        new(
            alignment.Source,
            Array.ConvertAll(taxa, taxon => alignment.Names[taxon]),
            Array.ConvertAll(taxa, taxon => alignment.Rows[taxon]),
            alignment.Alphabet
        )
        {
            FrequenciesBeforeDeletion = alignment.FrequenciesBeforeDeletion,
            Partitions = alignment.Partitions,
            AbsentConstants = alignment.AbsentConstants,
            Spelling = alignment.Spelling?.Of(taxa),
        };

    public static Alignment Columns(
        Alignment alignment,
        int[] columns,
        RunContext context,
        double[]? frequencies = null
    )
    {
        MemoryBudget.Require(
            (double)alignment.TaxonCount * columns.Length,
            alignment.Source,
            "a copy of the alignment",
            "use fewer threads or taxa"
        );
        var rows = new byte[alignment.TaxonCount][];
        context.ForRanges(rows.Length, 256, (start, end, _) =>
        {
            for (int taxon = start; taxon < end; taxon++)
            {
                byte[] source = alignment.Rows[taxon],
                    row = rows[taxon] = new byte[columns.Length];
                for (int site = 0; site < row.Length; site++)
                    row[site] = source[columns[site]];
            }
        });
        return new Alignment(alignment.Source, [.. alignment.Names], rows, alignment.Alphabet)
        {
            FrequenciesBeforeDeletion = frequencies,
            Partitions = alignment.Partitions?.Of(columns),
            AbsentConstants = alignment.AbsentConstants,
        };
    }

    /// <summary>Complete deletion: the columns in which every taxon's state is known.</summary>
    public static Alignment CompleteColumns(Alignment alignment, RunContext context)
    {
        var summary = new ColumnSummary(alignment, context);
        int[] columns = summary.Columns(column => summary.KnownTaxa(column) == summary.TaxonCount);
        if (columns.Length == 0)
            throw new InputException(
                alignment.Source,
                "every column has a gap or an unknown state, so complete deletion leaves nothing; "
                    + "leave out gaps pair by pair",
                Remedy.PairwiseDeletion
            );
        string left = $"{alignment.Source}: complete deletion leaves {columns.Length} of {alignment.SiteCount} columns";
        if (2 * columns.Length < alignment.SiteCount)
            context.Warn(
                context.Advise(
                    $"{left}; remove short sequences, or leave out gaps pair by pair",
                    Remedy.PairwiseDeletion
                )
            );
        else
            context.Note(left);
        return Columns(alignment, columns, context, summary.Frequencies);
    }

    /// <summary>
    /// A bootstrap replicate: as many columns, drawn with replacement. Each stays in its partition; absent constant
    /// columns stay as they are.
    /// </summary>
    public static Alignment Resampled(Alignment alignment, SeededRandom random, RunContext context)
    {
        int[][] parts = alignment.Partitions?.Columns()
            ??
            [
                [.. Enumerable.Range(0, alignment.SiteCount)],
            ];
        int[] columns = [.. parts.SelectMany(part => Array.ConvertAll(part, _ => part[random.Next(part.Length)]))];
        Array.Sort(columns);
        return Columns(alignment, columns, context);
    }

    /// <summary>For each taxon, the first taxon with the very same sequence.</summary>
    public static int[] FirstIdentical(byte[][] rows, RunContext context)
    {
        var hashes = new int[rows.Length];
        context.ForRanges(rows.Length, 256, (start, end, _) =>
        {
            for (int taxon = start; taxon < end; taxon++)
                hashes[taxon] = Hash(rows[taxon]);
        });
        var firsts = new HashSet<int>(
            rows.Length,
            EqualityComparer<int>.Create((x, y) => rows[x].AsSpan().SequenceEqual(rows[y]), taxon => hashes[taxon])
        );
        var result = new int[rows.Length];
        for (int taxon = 0; taxon < rows.Length; taxon++)
        {
            if (!firsts.TryGetValue(taxon, out result[taxon]))
                firsts.Add(result[taxon] = taxon);
        }
        return result;
    }

    private static int Hash(byte[] row)
    {
        ulong hash = 0;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(row))
            hash = ulong.RotateLeft((hash ^ word) * 0x9E3779B97F4A7C15, 29);
        foreach (byte state in row.AsSpan(row.Length & ~7))
            hash = (hash * 257) + state;
        return (int)SeededRandom.Mix(hash);
    }
}
