using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Vectors;
using Two = System.Runtime.Intrinsics.Vector128<double>;

namespace Sbix.Aligning.Pairs;

/// <summary>
/// The forward algorithm of <see cref="PairHmm"/>, a row at a time; on reversed profiles it is the backward one. For
/// row i and column j, with o the opening, and s and e the weights of a skip and an extension:
/// <code>
/// M[i,j] = odds(i,j) H[i-1,j-1]                   i is matched to j
/// P[i,j] = M[i,j] + s(i) P[i-1,j]                 and the rows since are skipped
/// X[i,j] = e(i) (o M[i-1,j] + X[i-1,j])           or lie in a gap
/// Q[i,j] = P[i,j] + X[i,j] + s(j) Q[i,j-1]        then the columns since are skipped
/// Y[i,j] = e(j) (o (P + X)[i,j-1] + Y[i,j-1])     or lie in a gap
/// H[i,j] = Q[i,j] + Y[i,j]
/// </code>
/// No sum depends on the number of lanes, so the bits are the same at any vector width.
/// </summary>
internal sealed unsafe class HmmRows(AlignmentModel model)
{
    /// <summary>A row is scaled by a power of two when its sum leaves the range from 2^-this to 2^this.</summary>
    private const int LargestExponent = 100;

    /// <summary>Keeps hopeless cells out of the subnormal numbers, which are slow.</summary>
    private const double Floor = 1e-270;

    /// <summary>Room for whole vectors of any width past the end of a row.</summary>
    public const int Padding = 66;

    /// <summary>
    /// The floats in a cache line. Column 1 of each row starts one, so that no vector lies across two.
    /// </summary>
    private const int Line = 16;

    private AlignedFloats storage = new(0);
    private float* planes;
    private double* rows;
    private int width;
    private int stride;
    private double opening;
    private double overhang;

    private enum Row
    {
        Matches,
        Skips,
        Gaps,
        Down,
        Totals,
        ColumnSkips,
        ColumnExtensions,

        // The products of a column's weight and that of the column before.
        DoubleSkips,
        DoubleExtensions,
    }

    /// <summary>The values of the current row are 2^this times too small.</summary>
    public int Exponent { get; private set; }

    /// <summary>M of the current row, from column 0.</summary>
    public Span<double> Matches => Of(Row.Matches);

    /// <summary>H of the current row, from column 0.</summary>
    public Span<double> Totals => Of(Row.Totals);

    /// <summary>Makes row 0, for <paramref name="count"/> columns from the first in steps of 1 or -1.</summary>
    public void Start(Profile profile, int first, int step, int count, double gapOpening, bool isOpen)
    {
        (width, stride, opening, Exponent) = (count, (count + Padding + Line - 1) / Line * Line, gapOpening, 0);
        overhang = isOpen ? GapWeights.Overhang : 0;
        int states = model.StateCount;
        int size = (stride * (states + (2 * ((int)Row.DoubleExtensions + 1)))) + Line;
        if (storage.Length < size)
            storage = new AlignedFloats(2 * size);
        planes = storage.Pointer;
        rows = (double*)(planes + (states * stride) + Line) - 1;
        new Span<float>(planes, size).Clear();
        GapWeights before = default;
        for (int j = 0, column = first; j < count; j++, column += step)
        {
            GapWeights own = GapWeights.Of(profile.Presence[column], model);
            Of(Row.ColumnSkips)[j + 1] = own.Skip;
            Of(Row.ColumnExtensions)[j + 1] = own.Extension;
            Of(Row.DoubleSkips)[j + 1] = own.Skip * before.Skip;
            Of(Row.DoubleExtensions)[j + 1] = own.Extension * before.Extension;
            before = own;
            Span<float> shares = profile.Column(column);
            for (int state = 0; state < shares.Length; state++)
                planes[(state * stride) + j] = own.Match * shares[state];
        }
        Matches[0] = Of(Row.Skips)[0] = Of(Row.Down)[0] = 1;
        SweepAcross();
        foreach (ref double total in Totals[1..(count + 1)])
            total += overhang;
    }

    /// <summary>Makes the next row, which has these odds against each state.</summary>
    public void Advance(ReadOnlySpan<float> odds, GapWeights weights)
    {
        SweepDown(odds, weights);
        double sum = SweepAcross() + overhang;
        Totals[0] += overhang;
        int exponent = Math.ILogB(sum);
        if (Math.Abs(exponent) < LargestExponent)
            return;
        double factor = Math.ScaleB(1, -exponent);
        foreach (ref double value in new Span<double>(rows, (int)Row.ColumnSkips * stride))
            value *= factor;
        (overhang, Exponent) = (overhang * factor, Exponent + exponent);
    }

    private Span<double> Of(Row row) => new(rows + ((int)row * stride), stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepDown(ReadOnlySpan<float> odds, GapWeights weights)
    {
        var down = new DownStep(rows, stride, opening, weights);
        double* gaps = rows + ((int)Row.Gaps * stride);
        double* skips = rows + ((int)Row.Skips * stride);
        gaps[0] = weights.Extension * ((opening * rows[0]) + gaps[0]);
        (rows[0], skips[0]) = (0, skips[0] * weights.Skip);
        rows[(int)Row.Down * stride] = skips[0] + gaps[0];

        // Four sums side by side hide the latency of the additions.
        nint lanes = Vector<float>.Count,
            step = stride;
        for (nint j = 0; j < width; j += 4 * lanes)
        {
            Vector<float> first = default,
                second = default,
                third = default,
                fourth = default;
            float* plane = planes + j;
            foreach (float ofState in odds)
            {
                var factor = new Vector<float>(ofState);
                first = Vector.FusedMultiplyAdd(Vector.Load(plane), factor, first);
                second = Vector.FusedMultiplyAdd(Vector.Load(plane + lanes), factor, second);
                third = Vector.FusedMultiplyAdd(Vector.Load(plane + (2 * lanes)), factor, third);
                fourth = Vector.FusedMultiplyAdd(Vector.Load(plane + (3 * lanes)), factor, fourth);
                plane += step;
            }
            down.Take(j + 1, first);
            down.Take(j + 1 + lanes, second);
            down.Take(j + 1 + (2 * lanes), third);
            down.Take(j + 1 + (3 * lanes), fourth);
        }
    }

    /// <summary>
    /// Gives the sum of the row. Each cell would wait for the one before it, so the recurrences take two steps at once:
    /// x[j] = d[j] + w(j) x[j-1] is d[j] + w(j) d[j-1] + w(j) w(j-1) x[j-2].
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SweepAcross()
    {
        double* down = rows + ((int)Row.Down * stride);
        double* totals = rows + ((int)Row.Totals * stride);
        double* skips = rows + ((int)Row.ColumnSkips * stride);
        double* extensions = rows + ((int)Row.ColumnExtensions * stride);
        double* doubleSkips = rows + ((int)Row.DoubleSkips * stride);
        double* doubleExtensions = rows + ((int)Row.DoubleExtensions * stride);
        totals[0] = down[0];
        Two open = Vector128.Create(opening);
        Two twoBack = Vector128.Create(0, down[0]);
        (Two skipped, Two gapped, Two sum) = (twoBack, Two.Zero, twoBack);
        for (nint j = 1, last = width; j <= last; j += 2)
        {
            Two here = Vector128.Load(down + j);
            Two oneBack = Vector128.Load(down + j - 1);
            Two extension = Vector128.Load(doubleExtensions + j);
            Two opened = Vector128.FusedMultiplyAdd(extension, twoBack, Vector128.Load(extensions + j) * oneBack);
            Two arrived = Vector128.FusedMultiplyAdd(Vector128.Load(skips + j), oneBack, here);
            gapped = Vector128.FusedMultiplyAdd(extension, gapped, opened);
            skipped = Vector128.FusedMultiplyAdd(Vector128.Load(doubleSkips + j), skipped, arrived);
            Two total = Vector128.FusedMultiplyAdd(open, gapped, skipped);
            total.Store(totals + j);
            sum += total;
            twoBack = here;
        }
        return sum[0] + sum[1];
    }

    /// <summary>The recurrences that need only the row above.</summary>
    private readonly struct DownStep(double* values, nint stride, double opening, GapWeights weights)
    {
        private readonly Vector<double> open = new(opening);
        private readonly Vector<double> skip = new(weights.Skip);
        private readonly Vector<double> extension = new(weights.Extension);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Take(nint column, Vector<float> odds)
        {
            Take(column, Vector.WidenLower(odds));
            Take(column + Vector<double>.Count, Vector.WidenUpper(odds));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Take(nint column, Vector<double> odds)
        {
            double* matches = values + column;
            double* skips = matches + ((int)Row.Skips * stride);
            double* gaps = matches + ((int)Row.Gaps * stride);
            var diagonal = Vector.Load(matches + ((int)Row.Totals * stride) - 1);
            var gapped = extension * Vector.FusedMultiplyAdd(open, Vector.Load(matches), Vector.Load(gaps));
            var matched = Vector.FusedMultiplyAdd(odds, diagonal, new Vector<double>(Floor));
            var skipped = Vector.FusedMultiplyAdd(skip, Vector.Load(skips), matched);
            matched.Store(matches);
            skipped.Store(skips);
            gapped.Store(gaps);
            (skipped + gapped).Store(matches + ((int)Row.Down * stride));
        }
    }
}
