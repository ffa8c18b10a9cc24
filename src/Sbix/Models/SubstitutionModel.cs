using MathNet.Numerics.LinearAlgebra;

namespace Sbix.Models;

/// <summary>
/// A reversible substitution process with one expected change per unit of time, in spectral form:
/// P(y | x, t) / f(y) is the sum over k of V[x][k] V[y][k] exp(Eigenvalues[k] t). Component 0 is the
/// stationary one, with eigenvalue 0 and V[x][0] = 1.
/// </summary>
internal sealed class SubstitutionModel
{
    /// <summary>
    /// The rate from x to y is exchange(x, y) f(y). <paramref name="exchanges"/> is the upper triangle, row by row.
    /// </summary>
    public SubstitutionModel(string name, double[] frequencies, double[] exchanges)
    {
        (Name, Exchanges) = (name, [.. exchanges]);
        int states = frequencies.Length;
        double total = frequencies.Sum(),
            meanRate = 0;
        Frequencies = Array.ConvertAll(frequencies, frequency => frequency / total);

        // The rate matrix is similar to this symmetric one.
        var symmetric = new double[states, states];
        for (int x = 0, pair = 0; x < states; x++)
        {
            for (int y = x + 1; y < states; y++)
            {
                double rate = exchanges[pair++];
                symmetric[x, y] = symmetric[y, x] = rate * Math.Sqrt(Frequencies[x] * Frequencies[y]);
                symmetric[x, x] -= rate * Frequencies[y];
                symmetric[y, y] -= rate * Frequencies[x];
                meanRate += 2 * rate * Frequencies[x] * Frequencies[y];
            }
        }

        // The decomposition lists eigenvalues in rising order, so the stationary one comes last.
        var spectrum = Matrix<double>.Build.DenseOfArray(symmetric).Evd(Symmetricity.Symmetric);
        Eigenvalues = new double[states];
        Eigenvectors = new double[states][];
        for (int x = 0; x < states; x++)
        {
            Eigenvalues[x] = x == 0 ? 0 : spectrum.EigenValues[states - 1 - x].Real / meanRate;
            Eigenvectors[x] = new double[states];
            for (int k = 0; k < states; k++)
                Eigenvectors[x][k] = k == 0 ? 1 : spectrum.EigenVectors[x, states - 1 - k] / Math.Sqrt(Frequencies[x]);
        }
    }

    public string Name { get; }

    public double[] Exchanges { get; }

    public double[] Frequencies { get; }

    public double[] Eigenvalues { get; }

    public double[][] Eigenvectors { get; }

    public int StateCount => Frequencies.Length;

    /// <summary>What component <paramref name="k"/> adds to P(y | x) at time 0.</summary>
    public double Term(int k, int x, int y) => Eigenvectors[x][k] * Eigenvectors[y][k] * Frequencies[y];

    public static SubstitutionModel EqualRates(double[] frequencies, string name = "F81") =>
        new(name, frequencies, [.. Enumerable.Repeat(1.0, frequencies.Length * (frequencies.Length - 1) / 2)]);
}
