using Sbix.Models;
using Sbix.Runtime;

namespace Sbix.Simulation;

/// <summary>
/// A substitution process as events that come at one rate, whatever the state (uniformisation). An event may leave
/// the state as it is.
/// </summary>
internal sealed class JumpChain
{
    private readonly double[] frequencies;
    private readonly double[][] chances;

    public JumpChain(SubstitutionModel process)
    {
        frequencies = process.Frequencies;
        int[] states = [.. Enumerable.Range(0, process.StateCount)];
        double Rate(int from, int to) => states.Sum(k => process.Eigenvalues[k] * process.Term(k, from, to));
        EventRate = states.Max(state => -Rate(state, state));
        chances = Array.ConvertAll(states, from =>
            Array.ConvertAll(states, to => (from == to ? 1 : 0) + (Rate(from, to) / EventRate))
        );
    }

    /// <summary>Events for each expected substitution.</summary>
    public double EventRate { get; }

    public byte First(SeededRandom random) => Draw(frequencies, random);

    public byte Next(byte state, SeededRandom random) => Draw(chances[state], random);

    private static byte Draw(double[] weights, SeededRandom random)
    {
        byte state = 0;
        for (
            double left = random.NextDouble() - weights[0];
            left > 0 && state + 1 < weights.Length;
            left -= weights[state]
        )
            state++;
        return state;
    }
}
