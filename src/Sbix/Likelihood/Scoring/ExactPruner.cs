using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sbix.Models;
using Sbix.Sequences;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Sbix.Likelihood.Scoring;

/// <summary>
/// Felsenstein's (1981) pruning in double precision, for a block of patterns at one rate. A site's states lie in the
/// lanes of vectors of four, on every processor, so its result depends neither on the machine nor on the blocks. One
/// instance a thread.
/// </summary>
/// <remarks>
/// A subtree that has only gaps at a site gives 1 for every state, and is passed over. An alignment grows wider with
/// its taxa, by their insertions, so the work would otherwise grow as their square.
/// </remarks>
internal sealed unsafe class ExactPruner
{
    /// <summary>
    /// A tip multiplies a likelihood by no less than about 1e-20, so this many stay within the range of a double.
    /// </summary>
    private const int TipsBetweenScalings = 7;

    private readonly SubstitutionModel process;
    private readonly int[][] ambiguous;
    private readonly int states;
    private readonly int quads;

    /// <summary>As [k][y][x]. See <see cref="SubstitutionModel.Term"/>; term 0 is the identity.</summary>
    private readonly Quad[] terms;

    /// <summary>
    /// As [code][x]: the chance of what a code allows, from each state x at the top of the current edge.
    /// </summary>
    private readonly Quad[] chances;

    private Quad[] waiting = [];

    /// <summary>For each waiting result, a bit for each site at which it holds values.</summary>
    private ulong[] waitingKnown = [];

    public ExactPruner(SubstitutionModel process, Alphabet alphabet)
    {
        this.process = process;
        ambiguous = alphabet.AmbiguousStates();
        states = alphabet.StateCount;
        quads = (states + 3) / 4;
        chances = new Quad[256 * quads];
        terms = new Quad[states * states * quads];
        for (int place = 0; place < 4 * terms.Length; place++)
        {
            var (row, x) = Math.DivRem(place, 4 * quads);
            var (k, y) = Math.DivRem(row, states);
            if (x < states)
                terms[place / 4] = terms[place / 4]
                    .WithElement(
                        x % 4,
                        k > 0 ? process.Term(k, x, y)
                            : x == y ? 1
                            : 0
                    );
        }
    }

    public SubstitutionModel Process => process;

    /// <summary>
    /// Adds each pattern's log-likelihood to its sum, with all lengths multiplied by <paramref name="rate"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(
        ScoredTree tree,
        double rate,
        ReadOnlySpan<Pattern> patterns,
        Span<double> sums,
        CancellationToken cancellation
    )
    {
        int length = patterns.Length * quads;
        int words = (patterns.Length + 63) / 64;
        if (waiting.Length < length * (tree.Depth + 1))
            waiting = new Quad[length * (tree.Depth + 1)];
        if (waitingKnown.Length < words * (tree.Depth + 1))
            waitingKnown = new ulong[words * (tree.Depth + 1)];
        Span<ulong> KnownAt(int place) => waitingKnown.AsSpan(place * words, words);
        var unscaledTips = new Stack<int>();
        fixed (
            Quad* stack = waiting,
                table = chances
        )
        {
            foreach (ScoredTree.Step step in tree.Steps)
            {
                cancellation.ThrowIfCancellationRequested();
                int tips = step.IsTip ? 1 : unscaledTips.Pop() + unscaledTips.Pop();
                int place = unscaledTips.Count;
                Quad* values = stack + (place * length);
                Span<ulong> known = KnownAt(place);
                SetLength(step.Length * rate, table);
                if (step.IsTip)
                    FromTip(step.Row, patterns, table, values, known);
                else
                {
                    Complete(values, known, values + length, KnownAt(place + 1));
                    Join(values, values + length, known, table);
                }
                if (tips >= TipsBetweenScalings)
                    Scale(values, known, sums);
                unscaledTips.Push(tips < TipsBetweenScalings ? tips : 1);
            }
            Quad* anchor = stack + length;
            SetLength(0, table);
            FromTip(tree.AnchorRow, patterns, table, anchor, KnownAt(1));
            Complete(stack, KnownAt(0), anchor, KnownAt(1));
            for (int site = 0; site < sums.Length; site++)
            {
                if ((KnownAt(0)[site / 64] & (1UL << site)) == 0)
                    continue;
                double likelihood = 0;
                for (int state = 0, at = 4 * quads * site; state < states; state++, at++)
                    likelihood += process.Frequencies[state] * ((double*)stack)[at] * ((double*)anchor)[at];
                sums[site] += Math.Log(likelihood);
            }
        }
    }

    /// <summary>The site of the lowest bit that is set in a word.</summary>
    private static int Lowest(int word, ulong sites) => (64 * word) + BitOperations.TrailingZeroCount(sites);

    /// <summary>The terms count by exp(eigenvalue t) - 1, so short edges lose no digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetLength(double length, Quad* table)
    {
        int size = states * quads;
        new Span<Quad>(table, size).Clear();
        for (int k = states - 1; k >= 0; k--)
        {
            double x = process.Eigenvalues[k] * length;
            var change = Vector256.Create(
                k == 0 ? 1
                : x < -1e-4 ? Math.Exp(x) - 1
                : x * (1 + (x * (0.5 + (x / 6))))
            );
            Span<Quad> term = terms.AsSpan(k * size, size);
            for (int at = 0; at < term.Length; at++)
                table[at] = Vector256.FusedMultiplyAdd(term[at], change, table[at]);
        }
        for (int at = 0; at < size; at++)
            table[at] = Vector256.MaxNative(table[at], Quad.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FromTip(byte[]? row, ReadOnlySpan<Pattern> patterns, Quad* table, Quad* result, Span<ulong> known)
    {
        if (row is null)
        {
            known.Clear();
            return;
        }
        nint count = quads;
        for (int at = 0; at < ambiguous.Length * count; at++)
        {
            Quad sum = default;
            foreach (int state in ambiguous[at / quads])
                sum += table[(state * count) + (at % quads)];
            table[(Alphabet.FirstAmbiguous * count) + at] = sum;
        }
        for (int word = 0; word < known.Length; word++)
        {
            ulong sites = 0;
            ulong bit = 1;
            foreach (ref readonly Pattern pattern in patterns[(64 * word)..Math.Min(patterns.Length, 64 * (word + 1))])
            {
                int code = pattern.CodeIn(row);
                if (code != Alphabet.Missing)
                {
                    sites |= bit;
                    Quad* source = table + (code * count);
                    for (nint quad = 0; quad < count; quad++)
                        result[quad] = source[quad];
                }
                result += count;
                bit <<= 1;
            }
            known[word] = sites;
        }
    }

    /// <summary>
    /// Writes out the ones where only the other result holds values. The first then has the bits of both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Complete(Quad* first, Span<ulong> firstKnown, Quad* second, Span<ulong> secondKnown)
    {
        for (int word = 0; word < firstKnown.Length; word++)
        {
            for (ulong sites = firstKnown[word] ^ secondKnown[word]; sites != 0; sites &= sites - 1)
            {
                int site = Lowest(word, sites);
                Quad* ones = ((firstKnown[word] & (1UL << site)) == 0 ? first : second) + (site * quads);
                for (int quad = 0; quad < quads; quad++)
                    ones[quad] = Quad.One;
            }
            firstKnown[word] |= secondKnown[word];
        }
    }

    /// <summary>Multiplies two results, and carries the product up an edge, in the place of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Quad* firsts, Quad* seconds, Span<ulong> known, Quad* table)
    {
        nint count = quads;
        double* both = stackalloc double[4 * quads];
        for (int word = 0; word < known.Length; word++)
        {
            for (ulong sites = known[word]; sites != 0; sites &= sites - 1)
            {
                int site = Lowest(word, sites);
                Quad* first = firsts + (site * count);
                Quad* second = seconds + (site * count);
                for (nint quad = 0; quad < count; quad++)
                    (first[quad] * second[quad]).Store(both + (4 * quad));
                for (nint quad = 0; quad < count; quad++)
                {
                    Quad even = default;
                    Quad odd = default;
                    for (nint y = 0; y < 4 * count; y += 2)
                    {
                        even = Vector256.FusedMultiplyAdd(table[(y * count) + quad], Vector256.Create(both[y]), even);
                        odd = Vector256.FusedMultiplyAdd(
                            table[((y + 1) * count) + quad],
                            Vector256.Create(both[y + 1]),
                            odd
                        );
                    }
                    first[quad] = even + odd;
                }
            }
        }
    }

    /// <summary>
    /// Takes a power of two out of each site, which is exact, and adds its logarithm to the site's sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(Quad* result, Span<ulong> known, Span<double> sums)
    {
        const int Bias = 1023;
        const int MantissaBits = 52;
        for (int word = 0; word < known.Length; word++)
        {
            for (ulong sites = known[word]; sites != 0; sites &= sites - 1)
            {
                int site = Lowest(word, sites);
                Quad* values = result + (site * quads);
                Quad total = *values;
                for (int quad = 1; quad < quads; quad++)
                    total += values[quad];
                long exponent =
                    (BitConverter.DoubleToInt64Bits(total[0] + total[1] + (total[2] + total[3])) >> MantissaBits)
                    - Bias;
                for (int quad = 0; quad < quads; quad++)
                    values[quad] *= BitConverter.Int64BitsToDouble((Bias - exponent) << MantissaBits);
                sums[site] += exponent * Math.Log(2);
            }
        }
    }
}
