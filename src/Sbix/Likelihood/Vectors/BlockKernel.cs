using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>Two sums over the sites of a block.</summary>
internal readonly record struct Sums(double First, double Second = 0);

/// <summary>
/// The arithmetic of the likelihood on one block of sites, in single precision. One instance a thread.
/// </summary>
internal abstract unsafe class BlockKernel
{
    /// <summary>It keeps the transition matrices of up to so many edges, which changes no result.</summary>
    public static BlockKernel For(VectorWidth width, int keptEdges = 1) =>
        width switch
        {
            VectorWidth.Bits512 => new BlockKernel<Lanes512>(keptEdges),
            VectorWidth.Bits256 => new BlockKernel<Lanes256>(keptEdges),
            VectorWidth.Bits128 => new BlockKernel<Lanes128>(keptEdges),
            _ => new BlockKernel<OneLane>(keptEdges),
        };

    /// <summary>The vector that a sequence gives at the far end of an edge.</summary>
    public abstract void FromTip(SiteBlock block, ClassTables tables, byte* codes, double length, float* result);

    /// <summary>
    /// The vector that the product of two gives at the far end of an edge. It may replace one of them.
    /// </summary>
    public abstract void Propagate(
        SiteBlock block,
        ClassTables tables,
        float* first,
        float* second,
        double length,
        float* result
    );

    /// <summary>
    /// Prepares the edge between the products a b and c d, so that each length of it can be tried cheaply. With the
    /// components u and v of its two ends, a site's likelihood is L(0) + sum over k of u[k] v[k] (exp(decay[k] t) - 1).
    /// </summary>
    public abstract void Prepare(
        SiteBlock block,
        ClassTables tables,
        float* a,
        float* b,
        float* c,
        float* d,
        float* edge
    );

    /// <summary>The first and second derivative of a prepared edge's log-likelihood.</summary>
    public abstract Sums Derivatives(SiteBlock block, ClassTables tables, float* edge, double length);

    /// <summary>
    /// A prepared edge's log-likelihood. Unless it is null, <paramref name="bySite"/> gets that of each site.
    /// </summary>
    public abstract double LogLikelihood(
        SiteBlock block,
        ClassTables tables,
        float* edge,
        double length,
        double* bySite
    );

    /// <summary>The same at a node where three vectors meet.</summary>
    public abstract double AtNode(SiteBlock block, ClassTables tables, float* a, float* b, float* c, double* bySite);
}
