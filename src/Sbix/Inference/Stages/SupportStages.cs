using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Quartets;
using Sbix.Trees;

namespace Sbix.Inference.Stages;

/// <summary>The kinds of support that need no replicates.</summary>
internal static class SupportStages
{
    /// <summary>SH-aLRT.</summary>
    public static Tree LocalSupport(FoundTree tree)
    {
        if (tree.Input.Evidence.Data.TaxonCount < 4)
            return tree.ToTree(null);
        double[] support = tree.Search!.LocalSupport(tree.TakesSupport, tree.Input.Options.LocalDraws);
        return tree.ToTree(edge => EdgeSupport.PerCent(support[edge]));
    }

    /// <summary>
    /// SBiX's own measure of an edge: (rival - chosen) / (rival + chosen), for the frustration of the chosen pairing
    /// and of the better of its two rivals. It is 0 if a rival is as good or better, and 1 if no quartet objects. It is
    /// not a probability. An edge without length gets 0, since the ratio would make a certainty of the faintest lead.
    /// No quartet objects to identical sequences as a clade.
    /// </summary>
    public static Tree Margins(FoundTree tree)
    {
        RunInput input = tree.Input;
        Topology topology = tree.Topology;
        EdgeCoster coster = input.Coster(topology, tree.Distances.Source, screens: false);
        int[] edges = Array.FindAll(topology.Preorder(), edge =>
            tree.TakesSupport(edge) && !input.IsNoLength(tree.Lengths[edge])
        );
        var margins = new double[topology.Capacity];
        RunContext context = coster.AllowsConcurrentEdges ? input.Context : input.Context with { Threads = 1 };
        context.For(
            edges.Length,
            (i, worker) =>
                margins[edges[i]] = topology.IsInnerEdge(edges[i])
                    ? Math.Max(0, coster.Cost(edges[i], worker).Margin)
                    : 1,
            "margins"
        );
        return tree.ToTree(edge => EdgeSupport.Margin(margins[edge]));
    }
}
