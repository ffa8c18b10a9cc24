using Sbix.Sequences;

namespace Sbix.Distances.Estimators;

/// <summary>Counts how often each state of one sequence stands against each state of another.</summary>
internal sealed class StatePairCounter
{
    private readonly byte[][] rows;
    private readonly int[] columns;
    private readonly int[] completeConstants;
    private readonly int states;

    public StatePairCounter(Alignment alignment, ColumnSummary summary)
    {
        (rows, states) = (alignment.Rows, alignment.Alphabet.StateCount);
        completeConstants = [.. summary.AbsentConstants];
        foreach (int column in summary.Constant.Where(column => summary.KnownTaxa(column) == summary.TaxonCount))
            completeConstants[summary.ConstantState(column)]++;
        columns =
        [
            .. summary.Variable,
            .. summary.Constant.Where(column => summary.KnownTaxa(column) < summary.TaxonCount),
        ];
    }

    /// <summary>Fills a table of states x states, row-major, and returns its total.</summary>
    public int Count(int first, int second, Span<int> table)
    {
        table.Clear();
        int shared = 0;
        for (int state = 0; state < states; state++)
            shared += table[state * (states + 1)] = completeConstants[state];
        byte[] x = rows[first],
            y = rows[second];
        foreach (int column in columns)
        {
            if (Alphabet.IsState(x[column] | y[column]))
            {
                table[(x[column] * states) + y[column]]++;
                shared++;
            }
        }
        return shared;
    }
}
