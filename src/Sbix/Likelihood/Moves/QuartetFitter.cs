using System.Runtime.CompilerServices;
using Sbix.Search;
using Sbix.Vectors;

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
internal record struct QuartetFit(Pairing Pairing, double Middle, double LogLikelihood)
{
    public Four<double> Arms;
}

/// <summary>Fits the three pairings of one inner edge at a time.</summary>
internal sealed unsafe class QuartetFitter(LikelihoodTree tree)
{
    private readonly LikelihoodKernel kernel = tree.Kernel;
    private readonly Topology topology = tree.Topology;
    private readonly AlignedFloats[] carried = [.. Enumerable.Range(0, 4).Select(_ => tree.Borrow())];
    private readonly AlignedFloats across = tree.Borrow();

    /// <summary>
    /// With only the middle edge fitted. These fits can be compared with each other, but not with full ones.
    /// </summary>
    public QuartetFit Quick(int edge, Pairing pairing)
    {
        var (a, b, c, d) = Order(pairing);
        float* Message(int side) => tree.Message(topology.Side(edge, side));
        double middle = kernel.BestLength(
            new Partial(Message(a), Message(b)),
            new Partial(Message(c), Message(d)),
            tree.Lengths[edge]
        );
        var fit = new QuartetFit(pairing, middle, kernel.LogLikelihood(middle));
        for (int side = 0; side < 4; side++)
            fit.Arms[side] = tree.LengthTo(topology.Side(edge, side));
        return fit;
    }

    /// <summary>
    /// Fits each of the five edges once, from <paramref name="fit"/>. <paramref name="bySite"/> gets each site's
    /// log-likelihood, in bits.
    /// </summary>
    public QuartetFit Full(int edge, QuartetFit fit, float* bySite = null)
    {
        var (a, b, c, d) = Order(fit.Pairing);
        Partial Top(int side) => tree.At(topology.Side(edge, side));
        Partial Pair(int one, int other) => new(carried[one].Pointer, carried[other].Pointer);
        void Carry(int side) => kernel.Propagate(Top(side), fit.Arms[side], carried[side].Pointer);
        void FitArm(int side, int partner)
        {
            fit.Arms[side] = kernel.BestLength(
                Top(side),
                new Partial(carried[partner].Pointer, across.Pointer),
                fit.Arms[side]
            );
            Carry(side);
        }

        Carry(b);
        Carry(c);
        Carry(d);
        kernel.Propagate(Pair(c, d), fit.Middle, across.Pointer);
        FitArm(a, partner: b);
        FitArm(b, partner: a);
        kernel.Propagate(Pair(a, b), fit.Middle, across.Pointer);
        FitArm(c, partner: d);
        FitArm(d, partner: c);
        fit.Middle = kernel.BestLength(Pair(a, b), Pair(c, d), fit.Middle);
        return fit with { LogLikelihood = kernel.LogLikelihood(fit.Middle, bySite) };
    }

    /// <summary>Gives the tree the pairing and the lengths of a fit.</summary>
    public void Adopt(int edge, QuartetFit fit)
    {
        for (int side = 0; side < 4; side++)
        {
            Subtree arm = topology.Side(edge, side);
            tree.Lengths[topology.Edge(arm.Node, arm.From)] = fit.Arms[side];
        }
        tree.Lengths[edge] = fit.Middle;
        if (fit.Pairing != Pairing.Current)
            topology.Swap(edge, fit.Pairing);
        tree.InvalidateAround(edge);
        tree.InvalidateAround(topology.Parent(edge));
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
