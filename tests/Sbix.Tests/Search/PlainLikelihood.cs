using MathNet.Numerics.LinearAlgebra;
using Sbix.Models;
using Sbix.Search;

namespace Sbix.Tests.Search;

/// <summary>
/// Felsenstein's pruning as in a textbook. Transition probabilities come from a power series, so no eigenvector is
/// shared with the product.
/// </summary>
internal static class PlainLikelihood
{
    /// <summary>A process whose eigenvalues all differ, so that a mix-up of components shows.</summary>
    public static SubstitutionModel UnevenProcess(int states) =>
        new(
            "uneven",
            [.. Enumerable.Range(0, states).Select(state => 2.0 + state)],
            [.. Enumerable.Range(0, states * (states - 1) / 2).Select(pair => 0.3 + (pair * 7 % 11))]
        );

    public static Matrix<double> Transitions(SubstitutionModel process, double length)
    {
        const int Squarings = 12;
        int states = process.StateCount;
        double[] f = process.Frequencies;
        Matrix<double> rates = Matrix<double>.Build.Dense(states, states);
        for (int x = 0, pair = 0; x < states; x++)
        {
            for (int y = x + 1; y < states; y++, pair++)
                (rates[x, y], rates[y, x]) = (process.Exchanges[pair] * f[y], process.Exchanges[pair] * f[x]);
        }
        rates.SetDiagonal(-rates.RowSums());
        Matrix<double> step =
            rates * (length / (1 << Squarings) / -rates.Diagonal().Zip(f, (rate, share) => rate * share).Sum());
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(states);
        return (identity + (step * (identity + (step / 2 * (identity + (step / 3)))))).Power(1 << Squarings);
    }

    /// <summary>The likelihood of one column, in which a taxon <paramref name="mayHave"/> a state or not.</summary>
    public static double OfColumn(
        Topology topology,
        double[] lengths,
        SubstitutionModel process,
        double rate,
        Func<int, int, bool> mayHave
    ) => AtRate(topology, lengths, process, rate)(mayHave);

    /// <summary>The same for many columns, which share their transition probabilities.</summary>
    public static Func<Func<int, int, bool>, double> AtRate(
        Topology topology,
        double[] lengths,
        SubstitutionModel process,
        double rate
    )
    {
        Dictionary<int, Matrix<double>> transitions = topology
            .Preorder()
            .ToDictionary(edge => edge, edge => Transitions(process, rate * lengths[edge]));
        return mayHave =>
        {
            Vector<double> Tip(int taxon) =>
                Vector<double>.Build.Dense(process.StateCount, state => mayHave(taxon, state) ? 1 : 0);
            Vector<double> Above(int node) =>
                transitions[node]
                * (
                    topology.IsLeaf(node)
                        ? Tip(node)
                        : Above(topology.Left(node)).PointwiseMultiply(Above(topology.Right(node)))
                );
            return Above(topology.Top)
                .PointwiseMultiply(Tip(topology.Anchor))
                .Zip(process.Frequencies, (value, share) => value * share)
                .Sum();
        };
    }
}
