namespace Sbix.Trees;

/// <summary>How replicate trees are turned into support values. Both measures are given in per cent.</summary>
public enum SupportMeasure
{
    /// <summary>The share of replicates that have exactly the edge's split.</summary>
    Felsenstein,

    /// <summary>
    /// The transfer bootstrap expectation (TBE), which gives partial credit for a split that is nearly there.
    /// </summary>
    Transfer,
}
