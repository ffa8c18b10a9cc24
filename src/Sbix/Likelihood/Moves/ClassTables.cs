using Sbix.Models;
using Sbix.Vectors;

namespace Sbix.Likelihood.Moves;

/// <summary>
/// The constants of each rate class of each part, in single precision. Component k = 0 is the stationary one.
/// </summary>
internal sealed unsafe class ClassTables
{
    public ClassTables((SubstitutionModel Process, RateClass Class)[] classes, int states)
    {
        (Count, MatrixLength) = (classes.Length, states * states);
        Decays = new AlignedFloats(LaneMath.TilesFor(Count * states) * LaneMath.Tile);
        Priors = new AlignedFloats(Count * states);
        ToComponents = new AlignedFloats(Count * MatrixLength);
        var terms = new Dictionary<SubstitutionModel, AlignedFloats>();
        Terms = new AlignedFloats[Count];
        foreach (var (index, (process, rateClass)) in classes.Index())
        {
            if (!terms.ContainsKey(process))
                terms[process] = TermsOf(process, states);
            Terms[index] = terms[process];
            for (int k = 0; k < process.StateCount; k++)
            {
                Decays.Span[(index * states) + k] = (float)(process.Eigenvalues[k] * rateClass.Rate);
                Priors.Span[(index * states) + k] = (float)(process.Frequencies[k] * rateClass.Share);
                for (int x = 0; x < process.StateCount; x++)
                    ToComponents.Span[(index * MatrixLength) + (k * states) + x] = (float)(
                        Math.Sqrt(rateClass.Share) * process.Frequencies[x] * process.Eigenvectors[x][k]
                    );
            }
        }
    }

    public int Count { get; }

    public int MatrixLength { get; }

    /// <summary>Eigenvalue times rate, as [class][k].</summary>
    public AlignedFloats Decays { get; }

    /// <summary>The class's share times the state's frequency, as [class][state].</summary>
    public AlignedFloats Priors { get; }

    /// <summary>
    /// Turns a vector into components, as [class][k][state]. The two ends of an edge each bring the root of the class's
    /// share.
    /// </summary>
    public AlignedFloats ToComponents { get; }

    /// <summary>
    /// For each class, as [k][x][y]: the identity for k = 0, and otherwise what exp(decay t) - 1 adds to P(y | x, t).
    /// </summary>
    public AlignedFloats[] Terms { get; }

    private static AlignedFloats TermsOf(SubstitutionModel process, int states)
    {
        var terms = new AlignedFloats(states * states * states);
        for (int k = 0; k < process.StateCount; k++)
        {
            for (int x = 0; x < process.StateCount; x++)
            {
                for (int y = 0; y < process.StateCount; y++)
                    terms.Pointer[(((k * states) + x) * states) + y] =
                        k == 0 ? (x == y ? 1 : 0) : (float)process.Term(k, x, y);
            }
        }
        return terms;
    }
}
