using Sbix.Distances.Estimators;
using Sbix.Models;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Sequences;

namespace Sbix.Inference.Stages;

/// <summary>
/// The stage after the paper's swaps. <paramref name="Models"/> are those of a quick likelihood search, if it was one.
/// </summary>
internal sealed record RefinementReport(SiteModel[]? Models);

/// <summary>
/// Regrafts to the nearest reconstructed ancestor. A branch's length is then its number of changes, per site at which
/// a change could be seen, with Jukes and Cantor's correction.
/// </summary>
internal static class AncestorStage
{
    public static FoundTree Run(FoundTree tree, bool[] movable)
    {
        PackedAlignment packed = tree.Input.Searched.Sequences!;
        var placer = new AncestorPlacer(packed.Bits, tree.Topology, tree.Input.Context);
        placer.RegraftWhileBetter(node => movable[node]);
        double ceiling = 1 - (1.0 / packed.Bits.StateCount);
        double Corrected(int changes, double sites) =>
            -ceiling * Math.Log(Math.Max(FormulaEstimator.SaturatedArgument, 1 - (changes / sites / ceiling)));
        IEnumerable<double> lengths = placer
            .CountChanges()
            .Zip(VisibleSites(packed, tree.Topology), (changes, sites) => changes == 0 ? 0 : Corrected(changes, sites));
        return tree with { Lengths = [.. lengths], Refinement = new RefinementReport(Models: null) };
    }

    /// <summary>
    /// By edge, the sites that are known on both sides, if the gaps of different taxa fall independently.
    /// </summary>
    private static double[] VisibleSites(PackedAlignment packed, Topology topology)
    {
        int[] known = packed.Summary.KnownSites,
            preorder = topology.Preorder();
        double columns = Math.Max(known.Max(), packed.Summary.Variable.Length + packed.Summary.Constant.Length),
            absent = packed.Summary.AbsentConstants.Sum();
        var (unknownBelow, unknownAbove) = (new double[topology.Capacity], new double[topology.Capacity]);
        foreach (int node in preorder.Reverse())
            unknownBelow[node] = topology.IsLeaf(node)
                ? 1 - (known[node] / columns)
                : unknownBelow[topology.Left(node)] * unknownBelow[topology.Right(node)];
        foreach (int node in preorder)
            unknownAbove[node] =
                node == topology.Top
                    ? 1 - (known[topology.Anchor] / columns)
                    : unknownAbove[topology.Parent(node)] * unknownBelow[topology.Sibling(node)];
        return [.. unknownBelow.Zip(unknownAbove, (below, above) => (columns + absent) * (1 - below) * (1 - above))];
    }
}
