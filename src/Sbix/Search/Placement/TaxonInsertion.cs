using Sbix.Runtime;

namespace Sbix.Search.Placement;

/// <summary>The ways to find a new taxon's edge.</summary>
internal enum Placement
{
    /// <summary>For a matrix.</summary>
    BesideNearest,

    /// <summary>For close sequences, which have few changes an edge however long they are.</summary>
    ByChangesOnEdges,

    /// <summary>For any other sequences.</summary>
    ByParsimony,
}

/// <summary>Finds where in one tree new taxa belong.</summary>
internal interface IPlacer
{
    /// <summary>For each of <paramref name="taxa"/>, the edge to hang it on. The tree is left as it is.</summary>
    int[] FindEdges(ReadOnlyMemory<int> taxa);
}

/// <summary>
/// Grows a tree in rounds. The taxa of a round are placed side by side on the tree as it stands, then attached, and the
/// tree is repaired.
/// </summary>
internal static class TaxonInsertion
{
    /// <summary>Taxa of one round cannot be placed beside each other, so a round adds only this share.</summary>
    private const double Growth = 0.25;

    /// <summary>
    /// Adds <paramref name="taxa"/>, in that order. <paramref name="repair"/> is given the taxa of each round.
    /// </summary>
    public static void Grow(Topology topology, int[] taxa, IPlacer placer, Action<int[]>? repair, RunContext context)
    {
        for (int added = 0; added < taxa.Length; )
        {
            context.Report("inserting taxa", (double)added / taxa.Length);
            int placed = topology.NodeCount - topology.TaxonCount + 2;
            int[] round = taxa[added..(added + Math.Clamp((int)(placed * Growth), 1, taxa.Length - added))];
            int[] edges = placer.FindEdges(round);
            for (int i = 0; i < round.Length; i++)
                topology.Attach(round[i], edges[i]);
            repair?.Invoke(round);
            added += round.Length;
        }
    }
}
