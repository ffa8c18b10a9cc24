using Sbix.Models;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Vectors;

/// <summary>
/// A substitution process in single precision. P(y | x, t) is term 0, the identity, plus the sum over k of
/// exp(eigenvalue[k] t) - 1 times term k, so short edges lose no digits. The states are filled up to a multiple of four
/// by ones that never occur.
/// </summary>
internal sealed class ProcessTables
{
    public ProcessTables(SubstitutionModel process, Alphabet alphabet)
    {
        Process = process;
        States = StatesOf(alphabet);
        Codes = (alphabet.StateCount + alphabet.Ambiguities.Count + 4) & ~3;
        Frequencies = new AlignedFloats(States);
        ToComponents = new AlignedFloats(States * States);
        Terms = new AlignedFloats(States * States * States);
        TipTerms = new AlignedFloats(States * States * Codes);
        int[][] ambiguous = alphabet.AmbiguousStates();
        for (int x = 0; x < process.StateCount; x++)
        {
            Frequencies.Span[x] = (float)process.Frequencies[x];
            for (int k = 0; k < process.StateCount; k++)
            {
                ToComponents.Span[(x * States) + k] = (float)(process.Frequencies[x] * process.Eigenvectors[x][k]);
                FillTerm(k, x, ambiguous);
            }
        }
    }

    public SubstitutionModel Process { get; }

    public int States { get; }

    /// <summary>
    /// The length of a row that has an entry for each tip code: the states, the ambiguities and a gap.
    /// </summary>
    public int Codes { get; }

    public AlignedFloats Frequencies { get; }

    /// <summary>Turns conditional likelihoods into the components of the eigenvectors, as [state][k].</summary>
    public AlignedFloats ToComponents { get; }

    /// <summary>As [k][y][x].</summary>
    public AlignedFloats Terms { get; }

    /// <summary>The terms summed over the states y that a tip's code allows, as [k][x][code].</summary>
    public AlignedFloats TipTerms { get; }

    public static int StatesOf(Alphabet alphabet) => (alphabet.StateCount + 3) & ~3;

    /// <summary>The tip code of each code of an alignment.</summary>
    public static byte[] TipCodes(Alphabet alphabet)
    {
        int CodeOf(int code) =>
            code < alphabet.StateCount
                ? code
                : alphabet.StateCount + Math.Min((byte)(code - Alphabet.FirstAmbiguous), alphabet.Ambiguities.Count);
        return [.. Enumerable.Range(0, 256).Select(code => (byte)CodeOf(code))];
    }

    private void FillTerm(int k, int x, int[][] ambiguous)
    {
        Span<float> terms = Terms.Span[((k * States * States) + x)..];
        Span<float> byCode = TipTerms.Span[(((k * States) + x) * Codes)..];
        int code = 0;
        for (; code < Process.StateCount; code++)
            terms[code * States] = byCode[code] =
                k > 0 ? (float)Process.Term(k, x, code)
                : code == x ? 1
                : 0;
        foreach (int[] allowed in ambiguous)
        {
            foreach (int state in allowed)
                byCode[code] += byCode[state];
            code++;
        }
        byCode[code] = k == 0 ? 1 : 0;
    }
}
