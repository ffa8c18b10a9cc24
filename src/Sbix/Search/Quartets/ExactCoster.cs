using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Search.Quartets;

/// <summary>
/// Costs an edge over every quartet, as published. It skips what cannot have changed: a cost is linear in the
/// weights of each side, so while an edge keeps its four sets of leaves, only the quartets of leaves whose
/// weight has changed are summed again.
/// </summary>
internal sealed class ExactCoster(
    Topology topology,
    DistanceSource distances,
    double k,
    bool pauplinWeights,
    RunContext context
) : EdgeCoster(topology)
{
    /// <summary>Smaller edges are cheaper to sum again than to keep track of.</summary>
    private const double TrackedQuartets = 1 << 20;

    private readonly QuartetSummer summer = new(distances, k, context);
    private readonly WeightedLeaves[] sides = WeightedLeaves.FourSides();
    private readonly Remembered?[] remembered = new Remembered?[topology.TaxonCount];

    public override bool AllowsConcurrentEdges => false;

    /// <summary>How many quartets have been summed so far.</summary>
    public double QuartetsSummed { get; private set; }

    /// <summary>The quartets of each edge in a tree as it stands; 0 for an edge to a leaf.</summary>
    public static double[] QuartetsPerEdge(Topology topology)
    {
        int[] preorder = topology.Preorder();
        int[] sizes = topology.CladeSizes(preorder);
        var quartets = new double[topology.Capacity];
        foreach (int edge in preorder)
        {
            if (topology.IsInnerEdge(edge))
            {
                int rest = sizes[topology.Top] + 1 - sizes[topology.Parent(edge)];
                quartets[edge] =
                    (double)sizes[topology.Left(edge)]
                    * sizes[topology.Right(edge)]
                    * sizes[topology.Sibling(edge)]
                    * rest;
            }
        }
        return quartets;
    }

    public override EdgeCosts Cost(int edge, int worker)
    {
        for (int side = 0; side < 4; side++)
            sides[side].Collect(Topology, Topology.Side(edge, side), int.MaxValue, 0, pauplinWeights ? 0.5f : 1);
        ulong signature = SignatureOf(sides);
        Remembered last = remembered[edge - Topology.TaxonCount] ??= new Remembered();
        if (signature == last.Signature)
            return last.Costs;

        last.Costs = Update(last) ?? Sum(sides);
        last.Signature = signature;
        if (QuartetSummer.QuartetCount(sides) >= TrackedQuartets)
            last.Track(sides, Topology.TaxonCount);
        else
            last.Leaves = null;
        return last.Costs;
    }

    private EdgeCosts Sum(WeightedLeaves[] four)
    {
        double quartets = QuartetSummer.QuartetCount(four);
        QuartetsSummed += quartets;
        return quartets == 0 ? default : summer.Sum(four);
    }

    /// <summary>
    /// E(w') = E(w) + the sum over sides s of E(w' before s, w' - w on s, w after s). Null if that saves nothing.
    /// </summary>
    private EdgeCosts? Update(Remembered last)
    {
        if (last.Leaves is not { } leaves)
            return null;
        WeightedLeaves[] mixed = WeightedLeaves.FourSides(),
            gains = WeightedLeaves.FourSides(),
            losses = WeightedLeaves.FourSides();
        double changedShare = 0;
        for (int side = 0; side < 4; side++)
        {
            for (int i = 0; i < sides[side].Count; i++)
            {
                int taxon = sides[side].Taxa[i];
                var (oldSide, oldWeight) = leaves[taxon];
                if (oldSide != side)
                    return null;
                mixed[side].Add(taxon, oldWeight);
                float change = sides[side].Weights[i] - oldWeight;
                if (change != 0)
                    (change > 0 ? gains : losses)[side].Add(taxon, Math.Abs(change));
            }
            changedShare += (double)(gains[side].Count + losses[side].Count) / sides[side].Count;
        }
        if (changedShare > 0.8)
            return null;

        EdgeCosts costs = last.Costs;
        for (int side = 0; side < 4; side++)
        {
            mixed[side] = gains[side];
            costs += Sum(mixed);
            mixed[side] = losses[side];
            costs -= Sum(mixed);
            mixed[side] = sides[side];
        }

        // If most of the old sum has cancelled, its rounding error would loom large in what is left.
        double kept = costs.Magnitude / last.Costs.Magnitude * Math.Pow(2, costs.Log2Unit - last.Costs.Log2Unit);
        return kept > 0.5 ? costs : null;
    }

    private sealed class Remembered
    {
        public EdgeCosts Costs { get; set; }

        public ulong Signature { get; set; }

        public (byte Side, float Weight)[]? Leaves { get; set; }

        public void Track(WeightedLeaves[] sides, int taxonCount)
        {
            Leaves ??= new (byte, float)[taxonCount];
            for (byte side = 0; side < 4; side++)
            {
                for (int i = 0; i < sides[side].Count; i++)
                    Leaves[sides[side].Taxa[i]] = (side, sides[side].Weights[i]);
            }
        }
    }
}
