using System.Runtime.CompilerServices;
using Sbix.Likelihood.Vectors;
using Sbix.Search;

namespace Sbix.Likelihood.Moves;

/// <summary>A value for each of the four subtrees around an edge.</summary>
[InlineArray(4)]
internal struct Four<T>
{
    private T first;
}

/// <summary>
/// One pairing of the subtrees around an edge: the edge's length, those of the four edges beside it, and the
/// log-likelihood.
/// </summary>
internal record struct NniFit(Pairing Pairing, double Middle, double LogLikelihood)
{
    public Four<double> Arms;
}

/// <summary>Sees a fit while the kernel still has its middle edge prepared, and the tree is as it was.</summary>
internal delegate void NniListener(int edge, NniFit fit);

/// <summary>
/// Fits the three pairings of an inner edge, which are the tree and its two nearest-neighbour interchanges (NNI).
/// </summary>
internal sealed unsafe class NniFitter(ClvTree tree)
{
    private readonly LikelihoodKernel kernel = tree.Kernel;
    private readonly Topology topology = tree.Topology;

    public NniListener? Listener { get; set; }

    /// <summary>Fits only the edge itself.</summary>
    public NniFit FitMiddle(int edge, Pairing pairing)
    {
        var (a, b, c, d) = Order(pairing);
        float* Message(int side) => tree.Message(Side(edge, side));
        double middle = kernel.BestLength(
            new Clv(Message(a), Message(b)),
            new Clv(Message(c), Message(d)),
            tree.Lengths[edge]
        );
        var fit = new NniFit(pairing, middle, kernel.LogLikelihood(middle));
        for (int side = 0; side < 4; side++)
            fit.Arms[side] = tree.LengthTo(Side(edge, side));
        Listener?.Invoke(edge, fit);
        return fit;
    }

    /// <summary>
    /// Goes on from <see cref="FitMiddle"/>, and fits each of the five edges once. <paramref name="bySite"/> gets each
    /// site's log-likelihood.
    /// </summary>
    public NniFit FitAll(int edge, NniFit fit, double[]? bySite = null)
    {
        var (a, b, c, d) = Order(fit.Pairing);
        float* across = tree.Store.Scratch(4);
        float* Old(int side) => tree.Message(Side(edge, side));
        float* New(int side) => tree.Store.Scratch(side);
        void FitArm(int side, float* partner)
        {
            Clv top = tree.At(Side(edge, side));
            fit.Arms[side] = kernel.BestLength(top, new Clv(partner, across), fit.Arms[side]);
            kernel.Propagate(top, fit.Arms[side], New(side));
        }

        kernel.Propagate(new Clv(Old(c), Old(d)), fit.Middle, across);
        FitArm(a, partner: Old(b));
        FitArm(b, partner: New(a));
        kernel.Propagate(new Clv(New(a), New(b)), fit.Middle, across);
        FitArm(c, partner: Old(d));
        FitArm(d, partner: New(c));
        fit.Middle = kernel.BestLength(new Clv(New(a), New(b)), new Clv(New(c), New(d)), fit.Middle);
        fit.LogLikelihood = kernel.LogLikelihood(fit.Middle, bySite);
        Listener?.Invoke(edge, fit);
        return fit;
    }

    /// <summary>Gives the tree the pairing and the lengths of a fit.</summary>
    public void Adopt(int edge, NniFit fit)
    {
        for (int side = 0; side < 4; side++)
        {
            Subtree arm = topology.Side(edge, side);
            tree.SetLength(topology.Edge(arm.Node, arm.From), fit.Arms[side]);
        }
        tree.SetLength(edge, fit.Middle);
        if (fit.Pairing != Pairing.Current)
            tree.Swap(edge, fit.Pairing);
    }

    /// <summary>The subtrees around an edge. At a leaf, the first two are that leaf, as if it had a twin.</summary>
    public Subtree Side(int edge, int side)
    {
        if (topology.IsInnerEdge(edge))
            return topology.Side(edge, side);
        int leaf = topology.IsLeaf(edge) ? edge : topology.Anchor;
        var (first, second) = topology.Divide(new Subtree(topology.Parent(leaf), leaf));
        return side < 2 ? new Subtree(leaf, topology.Parent(leaf))
            : side == 2 ? first
            : second;
    }

    /// <summary>The sides, with partners next to each other.</summary>
    private static (int, int, int, int) Order(Pairing pairing) =>
        pairing switch
        {
            Pairing.Current => (0, 1, 2, 3),
            Pairing.AWithC => (0, 2, 1, 3),
            _ => (0, 3, 1, 2),
        };
}
