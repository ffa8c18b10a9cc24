using Sbix.Runtime;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>
/// The conditional likelihoods (CLV) at a node: the product of two vectors, which is not yet taken; or a sequence's
/// codes.
/// </summary>
internal readonly unsafe struct Clv
{
    public readonly float* First;
    public readonly float* Second;
    public readonly byte[]? Codes;

    public Clv(float* first, float* second)
    {
        First = first;
        Second = second;
    }

    public Clv(byte[] codes) => Codes = codes;
}

/// <summary>
/// The operations of a likelihood search on whole vectors. Idle threads share the blocks of a long alignment, whose
/// sums are added in one order. One instance serves one caller at a time.
/// </summary>
internal sealed unsafe class LikelihoodKernel(SiteLayout layout, RunContext context, VectorWidth width)
{
    /// <summary>
    /// From this many floats a vector, an operation takes longer than it does to call on another thread.
    /// </summary>
    private const int LeastToShare = 50_000;

    /// <summary>
    /// About as many as a patch has. Helpers keep one, or the memory would grow as the square of the threads.
    /// </summary>
    private const int KeptEdges = 128;

    private const int MostSteps = 16;

    /// <summary>
    /// Newton's method doubles the digits, so a step this small leaves an error far below the sampling noise.
    /// </summary>
    private const double LastStep = 0.05;

    private readonly BlockKernel?[] kernels = new BlockKernel?[context.Threads];
    private readonly Sums[] sums = new Sums[layout.Blocks.Length];
    private readonly AlignedFloats edge = new(layout.Length, zeroed: false);
    private Request request;

    private enum Operation
    {
        Propagate,
        Prepare,
        Derivatives,
        LogLikelihood,
        AtNode,
    }

    public SiteLayout Layout => layout;

    /// <summary>Carries a node's conditional likelihoods to the other end of an edge.</summary>
    public void Propagate(Clv from, double length, float* result) =>
        Run(
            new Request
            {
                Operation = Operation.Propagate,
                Near = from,
                Length = length,
                Vector = result,
            }
        );

    /// <summary>
    /// Makes an edge with these two ends, of which one may be a sequence, the one whose length is tried.
    /// </summary>
    public void Prepare(Clv near, Clv far)
    {
        if (far.Codes is not null)
            (near, far) = (far, near);
        Run(
            new Request
            {
                Operation = Operation.Prepare,
                Near = near,
                Far = far,
            }
        );
    }

    /// <summary>The first and second derivative of the prepared edge's log-likelihood.</summary>
    public Sums Derivatives(double length) => Run(new Request { Operation = Operation.Derivatives, Length = length });

    /// <summary>
    /// The log-likelihood with this length of the prepared edge. <paramref name="bySite"/> gets each site's.
    /// </summary>
    public double LogLikelihood(double length, double[]? bySite = null) =>
        Run(
            new Request
            {
                Operation = Operation.LogLikelihood,
                Length = length,
                BySite = bySite,
            }
        ).First;

    /// <summary>The log-likelihood at a node where three vectors meet.</summary>
    public double AtNode(float* first, float* second, float* third) =>
        Run(
            new Request
            {
                Operation = Operation.AtNode,
                Near = new Clv(first, second),
                Vector = third,
            }
        ).First;

    /// <summary>Prepares an edge, and gives its best length.</summary>
    public double BestLength(Clv near, Clv far, double guess)
    {
        Prepare(near, far);
        double longest = (near.Codes ?? far.Codes) is null ? SiteLayout.LongestInner : layout.LongestTip;
        double length = Math.Clamp(guess, layout.Shortest, longest);
        double rising = 0;
        double falling = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            var (slope, curvature) = Derivatives(length);
            if (slope == 0)
                break;
            if (slope > 0)
                rising = length;
            else
                falling = length;
            double next = Math.Clamp(
                NewtonStep(length, slope, curvature),
                layout.Shortest,
                Math.Min(longest, (8 * length) + 0.05)
            );
            if (next < rising || next > falling)
                next = Math.Sqrt(Math.Max(rising, layout.Shortest) * falling);
            bool isSettled = Math.Abs(next - length) <= LastStep * length;
            length = next;
            if (isSettled)
                break;
        }
        return length;
    }

    /// <summary>
    /// Newton's method on t times the slope, which is nearly linear in t. That has a false root at 0, so from near 0 it
    /// is on the slope itself.
    /// </summary>
    private double NewtonStep(double length, double slope, double curvature)
    {
        if (slope < 0 && curvature < 0 && -length * curvature < -0.01 * slope)
            return 0;
        double turn = slope + (length * curvature);
        return turn < 0 ? length * (1 - (slope / turn))
            : slope < 0 ? length / 3
            : Math.Max(2 * length, curvature < 0 ? length - (slope / curvature) : 1 / layout.Sites);
    }

    private Sums Run(in Request wanted)
    {
        request = wanted;
        if (context.Threads > 1 && layout.Length >= LeastToShare)
            context.ForRanges(sums.Length, 1 + (sums.Length / (4 * context.Threads)), RunBlocks);
        else
            RunBlocks(0, sums.Length, worker: 0);
        Sums total = default;
        foreach (Sums block in sums)
            total = new Sums(total.First + block.First, total.Second + block.Second);
        return total;
    }

    private void RunBlocks(int start, int end, int worker)
    {
        BlockKernel kernel = kernels[worker] ??= BlockKernel.For(width, worker == 0 ? KeptEdges : 1);
        fixed (byte* codes = request.Near.Codes)
        fixed (double* bySite = request.BySite)
        {
            for (int block = start; block < end; block++)
                sums[block] = RunBlock(kernel, layout.Blocks[block], codes, bySite);
        }
    }

    private Sums RunBlock(BlockKernel kernel, PlacedBlock placed, byte* codes, double* bySite)
    {
        var (block, tables, offset, siteOffset, codeOffset) = placed;
        float* first = request.Near.First + offset;
        float* second = request.Near.Second + offset;
        float* prepared = edge.Pointer + offset;
        switch (request.Operation)
        {
            case Operation.Propagate when codes is not null:
                kernel.FromTip(block, tables, codes + codeOffset, request.Length, request.Vector + offset);
                return default;
            case Operation.Propagate:
                kernel.Propagate(block, tables, first, second, request.Length, request.Vector + offset);
                return default;
            case Operation.Prepare:
                if (codes is not null)
                {
                    // A sequence's own vector is zeros and ones, so it is its own square.
                    kernel.FromTip(block, tables, codes + codeOffset, 0, prepared);
                    first = second = prepared;
                }
                kernel.Prepare(
                    block,
                    tables,
                    first,
                    second,
                    request.Far.First + offset,
                    request.Far.Second + offset,
                    prepared
                );
                return default;
            case Operation.Derivatives:
                return kernel.Derivatives(block, tables, prepared, request.Length);
            case Operation.LogLikelihood:
                return new Sums(
                    kernel.LogLikelihood(
                        block,
                        tables,
                        prepared,
                        request.Length,
                        bySite is null ? null : bySite + siteOffset
                    )
                );
            default:
                return new Sums(kernel.AtNode(block, tables, first, second, request.Vector + offset, null));
        }
    }

    private struct Request
    {
        public Operation Operation;
        public Clv Near;
        public Clv Far;
        public double Length;
        public float* Vector;
        public double[]? BySite;
    }
}
