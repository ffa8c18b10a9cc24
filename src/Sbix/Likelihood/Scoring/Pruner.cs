using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Models;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// Felsenstein's (1981) pruning in double precision, for a block of patterns at one rate. A site's states lie in the
/// lanes of vectors of four, on every processor, so its result depends neither on the machine nor on the blocks. One
/// instance a thread.
/// </summary>
internal sealed unsafe class Pruner(Alphabet alphabet)
{
    /// <summary>The numbers in a block of patterns, which then stays in the fastest cache.</summary>
    private const int BlockNumbers = 2048;

    /// <summary>
    /// A tip multiplies a likelihood by no less than about 1e-20, so this many stay within the range of a double.
    /// </summary>
    private const int TipsBetweenScalings = 7;

    private const int AminoAcids = 20;

    private readonly int states = alphabet.StateCount;
    private readonly int vectors = (alphabet.StateCount + 3) / 4;
    private readonly int[][] ambiguous =
    [
        .. alphabet.Ambiguities.Select(code =>
            code.States.Select(symbol => alphabet.Symbols.IndexOf(symbol)).ToArray()
        ),
    ];

    // As [code][state above]: the chance of what the code allows, from each state at the top of an edge.
    private readonly Vector256<double>[] chances = new Vector256<double>[256 * ((alphabet.StateCount + 3) / 4)];
    private readonly Vector256<double>[] spectrum = new Vector256<double>[
        alphabet.StateCount * alphabet.StateCount * ((alphabet.StateCount + 3) / 4)
    ];
    private Vector256<double>[] waiting = [];
    private SubstitutionModel? loaded;

    public static int BlockLength(int states) => Math.Max(256, BlockNumbers / Math.Max(4, states));

    /// <summary>
    /// Writes the log-likelihood of each pattern, with all lengths multiplied by <paramref name="rate"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(
        ScoredTree tree,
        SubstitutionModel process,
        double rate,
        ReadOnlySpan<Pattern> patterns,
        Span<double> logs,
        CancellationToken cancellation
    )
    {
        Load(process);
        int length = patterns.Length * vectors,
            height = 0;
        if (waiting.Length < length * tree.Depth)
            waiting = new Vector256<double>[length * tree.Depth];
        Span<int> unscaledTips = stackalloc int[tree.Depth];
        logs.Clear();
        fixed (
            Vector256<double>* stack = waiting,
                table = chances
        )
        {
            foreach (ScoredTree.Step step in tree.Steps)
            {
                cancellation.ThrowIfCancellationRequested();
                SetLength(step.Length * rate, table);
                if (step.IsTip)
                {
                    FromTip(step.Row, patterns, table, stack + (height * length));
                    unscaledTips[height++] = 1;
                    continue;
                }
                height--;
                Vector256<double>* first = stack + ((height - 1) * length);
                Join(first, first + length, patterns.Length, table);
                if ((unscaledTips[height - 1] += unscaledTips[height]) >= TipsBetweenScalings)
                {
                    Scale(first, logs);
                    unscaledTips[height - 1] = 1;
                }
            }
            AtAnchor(tree.AnchorRow, patterns, (double*)stack, logs);
        }
    }

    /// <summary>
    /// The sums of <see cref="Carry"/>, in the same order. Ten of them do not wait for each other, and each loaded
    /// chance serves two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void CarryTwoProteinSites(double* product, Vector256<double>* table, Vector256<double>* result)
    {
        Vector256<double> a0 = default,
            a1 = default,
            a2 = default,
            a3 = default,
            a4 = default;
        Vector256<double> b0 = default,
            b1 = default,
            b2 = default,
            b3 = default,
            b4 = default;
        for (double* end = product + AminoAcids; product < end; product++, table += AminoAcids / 4)
        {
            Vector256<double> a = Vector256.Create(product[0]),
                b = Vector256.Create(product[AminoAcids]);
            AddToBoth(table[0], a, ref a0, b, ref b0);
            AddToBoth(table[1], a, ref a1, b, ref b1);
            AddToBoth(table[2], a, ref a2, b, ref b2);
            AddToBoth(table[3], a, ref a3, b, ref b3);
            AddToBoth(table[4], a, ref a4, b, ref b4);
        }
        (result[0], result[1], result[2], result[3], result[4]) = (a0, a1, a2, a3, a4);
        (result[5], result[6], result[7], result[8], result[9]) = (b0, b1, b2, b3, b4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToBoth(
        Vector256<double> chance,
        Vector256<double> a,
        ref Vector256<double> sumA,
        Vector256<double> b,
        ref Vector256<double> sumB
    )
    {
        sumA = Vector256.FusedMultiplyAdd(chance, a, sumA);
        sumB = Vector256.FusedMultiplyAdd(chance, b, sumB);
    }

    /// <summary>
    /// P(y | x, t) is 1 if x = y, plus the sum over k of (exp(eigenvalue t) - 1) times these, as [k][y][x]. Short edges
    /// so lose no digits.
    /// </summary>
    private void Load(SubstitutionModel process)
    {
        if (ReferenceEquals(process, loaded))
            return;
        loaded = process;
        chances.AsSpan(Alphabet.Missing * vectors, vectors).Fill(Vector256<double>.One);
        Span<double> terms = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector256<double>, double>(
            spectrum.AsSpan()
        );
        for (int k = 0; k < states; k++)
        {
            for (int y = 0; y < states; y++)
            {
                for (int x = 0; x < states; x++)
                    terms[(4 * vectors * ((k * states) + y)) + x] = k == 0 ? (x == y ? 1 : 0) : process.Term(k, x, y);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetLength(double length, Vector256<double>* table)
    {
        double* changes = stackalloc double[states];
        for (int k = 1; k < states; k++)
        {
            double exponent = loaded!.Eigenvalues[k] * length;
            changes[k] =
                exponent < -1e-4 ? Math.Exp(exponent) - 1 : exponent * (1 + (exponent * (0.5 + (exponent / 6))));
        }
        int size = states * vectors;
        fixed (Vector256<double>* terms = spectrum)
        {
            // One term at a time through the whole table, so that no sum waits for the one before.
            new Span<Vector256<double>>(table, size).Clear();
            for (int k = 1; k < states; k++)
            {
                Vector256<double>* term = terms + (k * size);
                var change = Vector256.Create(changes[k]);
                for (nint at = 0; at < size; at++)
                    table[at] = Vector256.FusedMultiplyAdd(term[at], change, table[at]);
            }
            for (int at = 0; at < size; at++)
                table[at] = Vector256.MaxNative(table[at] + terms[at], Vector256<double>.Zero);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FromTip(
        byte[]? row,
        ReadOnlySpan<Pattern> patterns,
        Vector256<double>* table,
        Vector256<double>* result
    )
    {
        int count = vectors;
        for (int code = 0; code < ambiguous.Length; code++)
        {
            for (int vector = 0; vector < count; vector++)
            {
                Vector256<double> sum = default;
                foreach (int state in ambiguous[code])
                    sum += table[(state * count) + vector];
                table[((Alphabet.FirstAmbiguous + code) * count) + vector] = sum;
            }
        }
        if (row is null)
        {
            new Span<Vector256<double>>(result, patterns.Length * count).Fill(Vector256<double>.One);
            return;
        }
        if (count == 1)
        {
            foreach (ref readonly Pattern pattern in patterns)
                *result++ = table[(uint)pattern.CodeIn(row)];
            return;
        }
        foreach (ref readonly Pattern pattern in patterns)
        {
            Vector256<double>* source = table + (pattern.CodeIn(row) * count);
            for (int vector = 0; vector < count; vector++)
                *result++ = source[vector];
        }
    }

    /// <summary>Multiplies two results, and carries the product up an edge, in the place of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Vector256<double>* first, Vector256<double>* second, int sites, Vector256<double>* table)
    {
        int count = vectors;
        if (count == 1)
        {
            // With fewer than four states, the further rows of the table are zeros.
            Vector256<double> to0 = table[0],
                to1 = table[1],
                to2 = table[2],
                to3 = table[3];
            for (int site = 0; site < sites; site++)
            {
                Vector256<double> both = first[site] * second[site],
                    sum = to0 * Vector256.Shuffle(both, Vector256.Create(0L));
                sum = Vector256.FusedMultiplyAdd(to1, Vector256.Shuffle(both, Vector256.Create(1L)), sum);
                sum = Vector256.FusedMultiplyAdd(to2, Vector256.Shuffle(both, Vector256.Create(2L)), sum);
                first[site] = Vector256.FusedMultiplyAdd(to3, Vector256.Shuffle(both, Vector256.Create(3L)), sum);
            }
            return;
        }
        double* product = stackalloc double[8 * count];
        for (int site = 0; site < sites; )
        {
            int taken = states == AminoAcids && site + 1 < sites ? 2 : 1;
            for (int vector = 0; vector < taken * count; vector++)
                (first[vector] * second[vector]).Store(product + (4 * vector));
            if (taken == 2)
                CarryTwoProteinSites(product, table, first);
            else
                Carry(product, table, first);
            site += taken;
            first += taken * count;
            second += taken * count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Carry(double* product, Vector256<double>* table, Vector256<double>* result)
    {
        for (int vector = 0; vector < vectors; vector++)
        {
            Vector256<double> sum = default;
            for (int y = 0; y < states; y++)
                sum = Vector256.FusedMultiplyAdd(table[(y * vectors) + vector], Vector256.Create(product[y]), sum);
            result[vector] = sum;
        }
    }

    /// <summary>
    /// Takes a power of two out of each site, which is exact, and adds its exponent to the site's count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(Vector256<double>* values, Span<double> exponents)
    {
        const int Bias = 1023,
            MantissaBits = 52;
        int count = vectors;
        for (int site = 0; site < exponents.Length; site++, values += count)
        {
            Vector256<double> greatest = *values;
            for (int vector = 1; vector < count; vector++)
                greatest = Vector256.MaxNative(greatest, values[vector]);
            Vector128<double> half = Vector128.MaxNative(greatest.GetLower(), greatest.GetUpper());
            long exponent = (BitConverter.DoubleToInt64Bits(double.MaxNative(half[0], half[1])) >> MantissaBits) - Bias;
            var factor = Vector256.Create((Bias - exponent) << MantissaBits).AsDouble();
            for (int vector = 0; vector < count; vector++)
                values[vector] *= factor;
            exponents[site] += exponent;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AtAnchor(byte[]? row, ReadOnlySpan<Pattern> patterns, double* values, Span<double> logs)
    {
        double[] frequencies = loaded!.Frequencies;
        for (int site = 0; site < patterns.Length; site++, values += 4 * vectors)
        {
            int code = row is null ? Alphabet.Missing : patterns[site].CodeIn(row);
            double likelihood = Alphabet.IsState(code) ? frequencies[code] * values[code] : 0;
            for (int state = 0; !Alphabet.IsState(code) && state < states; state++)
                likelihood +=
                    code == Alphabet.Missing || alphabet.Allows(code, state) ? frequencies[state] * values[state] : 0;
            logs[site] = Math.Log(likelihood) + (logs[site] * Math.Log(2));
        }
    }
}
