using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Simulation;

/// <summary>Simulated sequences and their true tree.</summary>
public sealed class SimulatedData
{
    internal SimulatedData(Alignment alignment, Tree tree, int[] transfers) =>
        (Alignment, Tree, Transfers) = (alignment, tree, transfers);

    /// <summary>The sequences. Their order and names give no hint of the tree.</summary>
    public Alignment Alignment { get; }

    /// <summary>The tree that they evolved along.</summary>
    public Tree Tree { get; }

    /// <summary>For each taxon, how many transfers its ancestors received.</summary>
    internal int[] Transfers { get; }
}
