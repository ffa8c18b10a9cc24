using System.Runtime.CompilerServices;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

// The part that turns conditional likelihoods into log-likelihoods and their derivatives.
internal sealed unsafe partial class BlockKernel<T>
{
    private const double Ln2 = 0.6931471805599453;

    private readonly AlignedFloats siteValues = new(2 * SiteBlock.MostPatterns(states: 4));

    public override void Prepare(
        SiteBlock block,
        ClassTables tables,
        float* a,
        float* b,
        float* c,
        float* d,
        float* edge
    )
    {
        if (tables.Process.States == 4)
            PrepareFour(block, tables.Process, a, b, c, d, edge);
        else
            PrepareAny(block, tables, a, b, c, d, edge);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Sums Derivatives(SiteBlock block, ClassTables tables, float* edge, double length)
    {
        int states = tables.Process.States;
        float* change = EdgeFactors(block, tables, length);
        float* rise = change + tables.Decays.Length;
        float* bend = rise + tables.Decays.Length;
        float* sums = workspace.Pointer;
        fixed (float* weights = block.Weights)
        {
            for (int lane = 0; lane < Tile; lane += T.Count)
            {
                T totalSlope = default;
                T totalCurvature = default;
                float* term = edge + lane;
                float* weight = weights + lane;
                foreach (var (first, count) in block.Groups)
                {
                    T value = default,
                        slope = default,
                        curvature = default;
                    term += Tile;
                    for (nint k = first * states, end = k + (count * states); k < end; k += 4, term += 4 * Tile)
                    {
                        T x0 = T.Load(term),
                            x1 = T.Load(term + Tile),
                            x2 = T.Load(term + (2 * Tile)),
                            x3 = T.Load(term + (3 * Tile));
                        value += Dot(change + k, 1, x0, x1, x2, x3);
                        slope += Dot(rise + k, 1, x0, x1, x2, x3);
                        curvature += Dot(bend + k, 1, x0, x1, x2, x3);
                    }

                    // A site that rounding has made impossible must not send the sums out of range.
                    T least = T.MultiplyAdd(T.Max(slope, default(T) - slope), T.All(1e-14f), T.All(LeastLikelihood));
                    T inverse = T.All(1) / T.Max(value, least);
                    slope *= inverse;
                    totalSlope = T.MultiplyAdd(T.Load(weight), slope, totalSlope);
                    totalCurvature = T.MultiplyAdd(
                        T.Load(weight),
                        (curvature * inverse) - (slope * slope),
                        totalCurvature
                    );
                    weight += Tile;
                }
                T.Store(totalSlope, sums + lane);
                T.Store(totalCurvature, sums + Tile + lane);
            }
        }
        return new Sums(Total(sums), Total(sums + Tile));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LogLikelihood(
        SiteBlock block,
        ClassTables tables,
        float* edge,
        double length,
        double* bySite
    )
    {
        int states = tables.Process.States;
        float* change = EdgeFactors(block, tables, length);
        float* sites = siteValues.Pointer;
        for (int lane = 0; lane < Tile; lane += T.Count)
        {
            float* term = edge + lane;
            float* site = sites + lane;
            foreach (var (first, count) in block.Groups)
            {
                T value = default;
                T.Store(T.Load(term), site + Tile);
                term += Tile;
                for (nint k = first * states, end = k + (count * states); k < end; k += 4, term += 4 * Tile)
                {
                    T x2 = T.Load(term + (2 * Tile));
                    value += Dot(change + k, 1, T.Load(term), T.Load(term + Tile), x2, T.Load(term + (3 * Tile)));
                }
                T.Store(value, site);
                site += 2 * Tile;
            }
        }
        return SumOfLogs(block, sites, bySite);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double AtNode(SiteBlock block, ClassTables tables, float* a, float* b, float* c, double* bySite)
    {
        int states = tables.Process.States;
        float* sites = siteValues.Pointer;
        fixed (float* priors = tables.Priors)
        {
            for (int lane = 0; lane < Tile; lane += T.Count)
            {
                nint at = lane;
                float* site = sites + lane;
                foreach (var (first, count) in block.Groups)
                {
                    T value = default;
                    T.Store(T.Load(a + at) + T.Load(b + at) + T.Load(c + at), site + Tile);
                    at += Tile;
                    for (nint x = first * states, end = x + (count * states); x < end; x += 4, at += 4 * Tile)
                    {
                        T x0 = Product(a + at, b + at, 0) * T.Load(c + at);
                        T x1 = Product(a + at, b + at, 1) * T.Load(c + at + Tile);
                        T x2 = Product(a + at, b + at, 2) * T.Load(c + at + (2 * Tile));
                        T x3 = Product(a + at, b + at, 3) * T.Load(c + at + (3 * Tile));
                        value += Dot(priors + x, 1, x0, x1, x2, x3);
                    }
                    T.Store(value, site);
                    site += 2 * Tile;
                }
            }
        }
        return SumOfLogs(block, sites, bySite);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PrepareFour(
        SiteBlock block,
        ProcessTables process,
        float* a,
        float* b,
        float* c,
        float* d,
        float* edge
    )
    {
        float* matrix = process.ToComponents.Pointer;
        float* priors = process.Frequencies.Pointer;
        nint start = 0;
        foreach (ClassRange group in block.Groups)
        {
            nint end = start + ((1 + (4 * group.Count)) * Tile);
            for (nint lane = start; lane < start + Tile; lane += T.Count)
            {
                T.Store(T.Load(a + lane) + T.Load(b + lane) + (T.Load(c + lane) + T.Load(d + lane)), edge + lane);
                for (nint at = lane + Tile; at < end; at += 4 * Tile)
                {
                    T x0 = Product(a + at, b + at, 0),
                        y0 = Product(c + at, d + at, 0);
                    T x1 = Product(a + at, b + at, 1),
                        y1 = Product(c + at, d + at, 1);
                    T x2 = Product(a + at, b + at, 2),
                        y2 = Product(c + at, d + at, 2);
                    T x3 = Product(a + at, b + at, 3),
                        y3 = Product(c + at, d + at, 3);
                    T.Store(Dot(priors, 1, x0 * y0, x1 * y1, x2 * y2, x3 * y3), edge + at);
                    for (nint k = 1; k < 4; k++)
                        T.Store(
                            Dot(matrix + k, 4, x0, x1, x2, x3) * Dot(matrix + k, 4, y0, y1, y2, y3),
                            edge + at + (k * Tile)
                        );
                }
            }
            start = end;
        }
    }

    /// <summary>Adds up a tile in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(float* tile)
    {
        double total = 0;
        for (int lane = 0; lane < Tile; lane += 4)
            total += (double)tile[lane] + tile[lane + 1] + ((double)tile[lane + 2] + tile[lane + 3]);
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrepareAny(SiteBlock block, ClassTables tables, float* a, float* b, float* c, float* d, float* edge)
    {
        int states = tables.Process.States;
        float* matrix = tables.Process.ToComponents.Pointer;
        float* priors = tables.Process.Frequencies.Pointer;
        float* components = Space(tables, 0) - (states * Tile);
        float* near = components - (states * Tile);
        float* far = near - (states * Tile);
        nint start = 0;
        foreach (ClassRange group in block.Groups)
        {
            nint end = start + ((1 + (states * group.Count)) * Tile);
            for (nint lane = start; lane < start + Tile; lane += T.Count)
                T.Store(T.Load(a + lane) + T.Load(b + lane) + (T.Load(c + lane) + T.Load(d + lane)), edge + lane);
            for (nint at = start + Tile; at < end; at += states * Tile)
            {
                Multiply(a + at, b + at, near, states);
                Multiply(c + at, d + at, far, states);
                for (int lane = 0; lane < Tile; lane += T.Count)
                {
                    T atZero = default;
                    for (int state = 0; state < states; state++)
                        atZero += Product(near + lane, far + lane, state) * T.All(priors[state]);
                    T.Store(atZero, edge + at + lane);
                }
                FetchNext(a + at, states);
                FetchNext(b + at, states);
                TileMatrix.Apply<T>(matrix, near, components, states);
                FetchNext(c + at, states);
                FetchNext(d + at, states);
                TileMatrix.Apply<T>(matrix, far, near, states);
                Multiply(near + Tile, components + Tile, edge + at + Tile, states - 1);
            }
            start = end;
        }
    }

    /// <summary>
    /// From a row of likelihoods and a row of exponents for each group. The exponents are summed apart, and exactly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double SumOfLogs(SiteBlock block, float* sites, double* bySite)
    {
        float* sums = stackalloc float[2 * Tile];
        fixed (float* weights = block.Weights)
        {
            for (int lane = 0; lane < Tile; lane += T.Count)
            {
                T logs = default,
                    exponents = default;
                for (int site = lane; site < block.Weights.Length; site += Tile)
                {
                    float* place = sites + (2 * site) - lane;
                    T log = LaneMath.Log2(T.Max(T.Load(place), T.All(LeastLikelihood)));
                    T.Store(log, place);
                    logs = T.MultiplyAdd(log, T.Load(weights + site), logs);
                    exponents = T.MultiplyAdd(T.Load(place + Tile), T.Load(weights + site), exponents);
                }
                T.Store(logs, sums + lane);
                T.Store(exponents, sums + Tile + lane);
            }
        }
        for (int site = 0; bySite is not null && site < block.Weights.Length; site++)
            bySite[site] = Ln2 * ((double)sites[site + (site & -Tile)] + sites[site + (site & -Tile) + Tile]);
        return Ln2 * (Total(sums) + Total(sums + Tile));
    }

    /// <summary>
    /// As [class][k], what a prepared edge's terms are multiplied by; then its first and its second derivative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private float* EdgeFactors(SiteBlock block, ClassTables tables, double length)
    {
        int states = tables.Process.States;
        int size = tables.Decays.Length;
        float* factors = Space(tables, 3 * size);
        fixed (
            float* decays = tables.Decays,
                shares = tables.Shares
        )
        {
            for (int at = block.FirstClass * states & -T.Count; at < block.EndClass * states; at += T.Count)
            {
                T decay = T.Load(decays + at);
                T change = LaneMath.ExpMinusOne(decay * T.All((float)length));
                T slope = T.MultiplyAdd(decay, change, decay) * T.Load(shares + at);
                T.Store(change * T.Load(shares + at), factors + at);
                T.Store(slope, factors + size + at);
                T.Store(slope * decay, factors + (2 * size) + at);
            }
            for (int rateClass = block.FirstClass; rateClass < block.EndClass; rateClass++)
                factors[rateClass * states] = shares[rateClass * states];
        }
        return factors;
    }
}
