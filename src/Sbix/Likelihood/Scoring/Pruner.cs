using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Models;
using Sbix.Sequences;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// Felsenstein's (1981) pruning in double precision, for a block of patterns at one rate. A site's states lie in the
/// lanes of vectors of four, on every processor, so its result depends neither on the machine nor on the blocks. One instance a thread.
/// </summary>
internal sealed unsafe class Pruner(Alphabet alphabet)
{
    /// <summary>The numbers in a block of patterns, which then stays in the fastest cache.</summary>
    private const int BlockNumbers = 2048;

    /// <summary>A tip multiplies a likelihood by no less than about 1e-20, so this many stay within the range of a double.</summary>
    private const int TipsBetweenScalings = 7;

    private readonly int states = alphabet.StateCount;
    private readonly int vectors = (alphabet.StateCount + 3) / 4;
    private readonly int[][] ambiguous = [.. alphabet.Ambiguities.Select(code => code.States.Select(symbol => alphabet.Symbols.IndexOf(symbol)).ToArray())];

    // As [code][state above]: the chance of what the code allows, from each state at the top of an edge.
    private readonly Vector256<double>[] chances = new Vector256<double>[256 * ((alphabet.StateCount + 3) / 4)];
    private readonly Vector256<double>[] spectrum = new Vector256<double>[alphabet.StateCount * alphabet.StateCount * ((alphabet.StateCount + 3) / 4)];
    private Vector256<double>[] waiting = [];
    private SubstitutionModel? loaded;

    public static int BlockLength(int states) => Math.Max(256, BlockNumbers / Math.Max(4, states));

    /// <summary>Writes the log-likelihood of each pattern, with all lengths multiplied by <paramref name="rate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(ScoredTree tree, SubstitutionModel process, double rate, ReadOnlySpan<Pattern> patterns, Span<double> logs, CancellationToken cancellation)
    {
        Load(process);
        int length = patterns.Length * vectors, height = 0;
        if (waiting.Length < length * tree.Depth)
            waiting = new Vector256<double>[length * tree.Depth];
        Span<int> unscaledTips = stackalloc int[tree.Depth];
        logs.Clear();
        fixed (Vector256<double>* stack = waiting, table = chances)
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

    /// <summary>P(y | x, t) is 1 if x = y, plus the sum over k of (exp(eigenvalue t) - 1) times these, as [k][y][x]. Short edges so lose no digits.</summary>
    private void Load(SubstitutionModel process)
    {
        if (ReferenceEquals(process, loaded))
            return;
        loaded = process;
        chances.AsSpan(Alphabet.Missing * vectors, vectors).Fill(Vector256<double>.One);
        Span<double> terms = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector256<double>, double>(spectrum.AsSpan());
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
            changes[k] = exponent < -1e-4 ? Math.Exp(exponent) - 1 : exponent * (1 + (exponent * (0.5 + (exponent / 6))));
        }
        int size = states * vectors;
        fixed (Vector256<double>* terms = spectrum)
        {
            for (int at = 0; at < size; at++)
            {
                Vector256<double> sum = default;
                for (int k = 1; k < states; k++)
                    sum = Vector256.FusedMultiplyAdd(terms[(k * size) + at], Vector256.Create(changes[k]), sum);
                table[at] = Vector256.MaxNative(sum + terms[at], Vector256<double>.Zero);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FromTip(byte[]? row, ReadOnlySpan<Pattern> patterns, Vector256<double>* table, Vector256<double>* result)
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
        foreach (ref readonly Pattern pattern in patterns)
        {
            Vector256<double>* source = table + (pattern.CodeIn(row) * count);
            *result++ = *source;
            for (int vector = 1; vector < count; vector++)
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
            Vector256<double> to0 = table[0], to1 = table[1], to2 = table[2], to3 = table[3];
            for (int site = 0; site < sites; site++)
            {
                Vector256<double> both = first[site] * second[site], sum = to0 * Vector256.Shuffle(both, Vector256.Create(0L));
                sum = Vector256.FusedMultiplyAdd(to1, Vector256.Shuffle(both, Vector256.Create(1L)), sum);
                sum = Vector256.FusedMultiplyAdd(to2, Vector256.Shuffle(both, Vector256.Create(2L)), sum);
                first[site] = Vector256.FusedMultiplyAdd(to3, Vector256.Shuffle(both, Vector256.Create(3L)), sum);
            }
            return;
        }
        double* product = stackalloc double[4 * count];
        for (int site = 0; site < sites; site++, first += count, second += count)
        {
            for (int vector = 0; vector < count; vector++)
                (first[vector] * second[vector]).Store(product + (4 * vector));
            int done = 0;
            for (; done + 5 <= count; done += 5)
                FiveVectors(product, table + done, first + done);
            for (; done < count; done++)
            {
                Vector256<double> sum = default;
                for (int y = 0; y < states; y++)
                    sum = Vector256.FusedMultiplyAdd(table[(y * count) + done], Vector256.Create(product[y]), sum);
                first[done] = sum;
            }
        }
    }

    /// <summary>The twenty amino acids, in sums that do not wait for each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FiveVectors(double* product, Vector256<double>* table, Vector256<double>* result)
    {
        Vector256<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default;
        for (int y = 0, rows = states, count = vectors; y < rows; y++, table += count)
        {
            var factor = Vector256.Create(product[y]);
            sum0 = Vector256.FusedMultiplyAdd(table[0], factor, sum0);
            sum1 = Vector256.FusedMultiplyAdd(table[1], factor, sum1);
            sum2 = Vector256.FusedMultiplyAdd(table[2], factor, sum2);
            sum3 = Vector256.FusedMultiplyAdd(table[3], factor, sum3);
            sum4 = Vector256.FusedMultiplyAdd(table[4], factor, sum4);
        }
        (result[0], result[1], result[2], result[3], result[4]) = (sum0, sum1, sum2, sum3, sum4);
    }

    /// <summary>Takes a power of two out of each site, which is exact, and adds its exponent to the site's count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(Vector256<double>* values, Span<double> exponents)
    {
        const int Bias = 1023, MantissaBits = 52;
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
                likelihood += code == Alphabet.Missing || alphabet.Allows(code, state) ? frequencies[state] * values[state] : 0;
            logs[site] = Math.Log(likelihood) + (logs[site] * Math.Log(2));
        }
    }
}
