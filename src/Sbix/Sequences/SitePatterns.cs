namespace Sbix.Sequences;

/// <summary>
/// The sites that profiles are made of: each variable column, and one weighted site for all the constant
/// columns of a state, which therefore cost next to nothing.
/// </summary>
internal sealed class SitePatterns
{
    public SitePatterns(Alignment alignment, ColumnSummary summary)
    {
        Alignment = alignment;
        Columns = summary.FullestVariable(int.MaxValue);
        Weights = new double[Columns.Length + alignment.Alphabet.StateCount];
        Occupancies = new double[Weights.Length];
        Array.Fill(Occupancies, 1);
        for (int site = 0; site < Columns.Length; site++)
            (Weights[site], Occupancies[site]) = (1, (double)summary.KnownTaxa(Columns[site]) / summary.TaxonCount);
        foreach (int column in summary.Constant)
            Weights[Columns.Length + summary.ConstantState(column)] +=
                (double)summary.KnownTaxa(column) / summary.TaxonCount;
        foreach (var (state, absent) in summary.AbsentConstants.Index())
            Weights[Columns.Length + state] += absent;
        for (int site = 0; site < Count; site++)
            EffectiveLength += Weights[site] * Occupancies[site];
    }

    public Alignment Alignment { get; }

    /// <summary>The columns of the first sites. Site <c>Columns.Length + s</c> is constant in state s.</summary>
    public int[] Columns { get; }

    public double[] Weights { get; }

    /// <summary>The share of the taxa whose state is known at each site.</summary>
    public double[] Occupancies { get; }

    /// <summary>The number of known sites in an average sequence.</summary>
    public double EffectiveLength { get; }

    public int Count => Weights.Length;

    /// <summary>The total over the alignment of a value given for each site.</summary>
    public double Sum(double[] values)
    {
        double total = 0;
        for (int site = 0; site < values.Length; site++)
            total += Weights[site] * values[site];
        return total;
    }
}
