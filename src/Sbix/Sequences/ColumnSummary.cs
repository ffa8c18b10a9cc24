using System.Numerics;
using Sbix.Runtime;

namespace Sbix.Sequences;

/// <summary>
/// What each column of an alignment holds, and how common each state is. Gaps and ambiguity codes never count as
/// states.
/// </summary>
internal sealed class ColumnSummary
{
    /// <summary>
    /// A column held by a smaller share of the taxa costs as much as any other and says almost nothing.
    /// </summary>
    public const double LeastOccupancy = 0.003;

    private const int RowsPerTask = 255;

    private readonly byte[] leastState;

    // The greatest state plus one, so that a missing state wraps round to 0.
    private readonly byte[] stateCeiling;
    private readonly int[] knownCounts;

    public ColumnSummary(Alignment alignment, RunContext context)
    {
        TaxonCount = alignment.TaxonCount;
        (leastState, stateCeiling, knownCounts) = (
            new byte[alignment.SiteCount],
            new byte[alignment.SiteCount],
            new int[alignment.SiteCount]
        );
        Array.Fill(leastState, Alphabet.Missing);
        KnownSites = new int[TaxonCount];
        var stateCounts = new long[alignment.Alphabet.StateCount];
        var gate = new Lock();
        context.ForRanges(TaxonCount, RowsPerTask, (start, end, _) =>
        {
            var (least, ceiling, known) = (
                new byte[leastState.Length],
                new byte[leastState.Length],
                new byte[leastState.Length]
            );
            Array.Fill(least, Alphabet.Missing);
            var counts = new long[stateCounts.Length];
            for (int taxon = start; taxon < end; taxon++)
            {
                AddRow(alignment.Rows[taxon], least, ceiling, known);
                for (int state = 0; state < counts.Length; state++)
                {
                    int count = alignment.Rows[taxon].AsSpan().Count((byte)state);
                    counts[state] += count;
                    KnownSites[taxon] += count;
                }
            }
            lock (gate)
            {
                for (int column = 0; column < least.Length; column++)
                {
                    leastState[column] = Math.Min(leastState[column], least[column]);
                    stateCeiling[column] = Math.Max(stateCeiling[column], ceiling[column]);
                    knownCounts[column] += known[column];
                }
                for (int state = 0; state < counts.Length; state++)
                    stateCounts[state] += counts[state];
            }
        });

        AbsentConstants = alignment.AbsentConstants ?? new int[stateCounts.Length];
        for (int state = 0; state < stateCounts.Length; state++)
            stateCounts[state] += (long)AbsentConstants[state] * TaxonCount;
        double total = Math.Max(1, stateCounts.Sum());
        Frequencies = Array.ConvertAll(stateCounts, count => count / total);
        Variable = Columns(column => knownCounts[column] > 1 && leastState[column] + 1 != stateCeiling[column]);
        Constant = Columns(column => knownCounts[column] > 1 && leastState[column] + 1 == stateCeiling[column]);
    }

    public int TaxonCount { get; }

    public double[] Frequencies { get; }

    /// <summary>For each taxon, the number of sites at which its state is known.</summary>
    public int[] KnownSites { get; }

    /// <summary>The columns with two or more states.</summary>
    public int[] Variable { get; }

    /// <summary>
    /// The columns with one state, held by at least two taxa. Columns in neither list are shared by no pair.
    /// </summary>
    public int[] Constant { get; }

    /// <summary>For each state, the constant columns that are not in the rows, and so in neither list.</summary>
    public int[] AbsentConstants { get; }

    public byte ConstantState(int column) => leastState[column];

    public int KnownTaxa(int column) => knownCounts[column];

    /// <summary>
    /// At most so many variable columns, the fullest. Among those that are about as full, the choice is spread over the
    /// alignment.
    /// </summary>
    public int[] FullestVariable(int most)
    {
        const int Grades = 8;
        long Fullness(int column) => Grades * (KnownTaxa(column) - 1L) / TaxonCount;
        int[] usable = Array.FindAll(Variable, column => KnownTaxa(column) > LeastOccupancy * TaxonCount);
        return usable.Length <= most
            ? usable
            :
            [
                .. usable
                    .OrderByDescending(Fullness)
                    .ThenBy(column => SeededRandom.Mix((ulong)column))
                    .Take(most)
                    .Order(),
            ];
    }

    public int[] Columns(Func<int, bool> wanted)
    {
        var columns = new List<int>();
        for (int column = 0; column < knownCounts.Length; column++)
        {
            if (wanted(column))
                columns.Add(column);
        }
        return [.. columns];
    }

    private static void AddRow(byte[] row, byte[] least, byte[] ceiling, byte[] known)
    {
        int at = 0;
        for (; at <= row.Length - Vector<byte>.Count; at += Vector<byte>.Count)
        {
            var codes = new Vector<byte>(row, at);
            Vector<byte> states = codes | Vector.GreaterThanOrEqual(codes, new Vector<byte>(Alphabet.FirstAmbiguous));
            Vector<byte> raised = states + Vector<byte>.One;
            Vector.Min(new Vector<byte>(least, at), states).CopyTo(least, at);
            Vector.Max(new Vector<byte>(ceiling, at), raised).CopyTo(ceiling, at);
            (new Vector<byte>(known, at) + Vector.Min(raised, Vector<byte>.One)).CopyTo(known, at);
        }
        for (; at < row.Length; at++)
        {
            if (!Alphabet.IsState(row[at]))
                continue;
            least[at] = Math.Min(least[at], row[at]);
            ceiling[at] = Math.Max(ceiling[at], (byte)(row[at] + 1));
            known[at]++;
        }
    }
}
