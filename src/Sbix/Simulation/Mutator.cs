using MathNet.Numerics.Distributions;
using Sbix.Models;
using Sbix.Runtime;

namespace Sbix.Simulation;

/// <summary>
/// Changes sequences along a branch. It jumps from one mutation to the next, so unchanged sites cost nothing.
/// </summary>
internal sealed class Mutator
{
    private readonly SimulationSettings settings;
    private readonly SeededRandom random;
    private readonly JumpChain? chain;
    private readonly double[]? cumulativeRates;

    public Mutator(SimulationSettings settings, SeededRandom random)
    {
        (this.settings, this.random) = (settings, random);
        chain = settings.Model switch
        {
            SequenceModel.Gtr => new JumpChain(
                new SubstitutionModel("GTR", [0.3, 0.2, 0.22, 0.28], [1.2, 3.5, 0.8, 0.7, 5, 1])
            ),
            SequenceModel.Lg => new JumpChain(ProteinMatrices.Find("LG")!.Process()),
            _ => null,
        };
        if (settings.Gamma is not { } shape)
            return;
        cumulativeRates = new double[settings.Sites];
        double total = 0;
        for (int site = 0; site < settings.Sites; site++)
            cumulativeRates[site] = total += Gamma.InvCDF(shape, shape, random.NextDouble());
    }

    /// <summary>All zeros for binary sequences, as in the paper; otherwise random states.</summary>
    public byte[] RootSequence()
    {
        var sequence = new byte[settings.Sites];
        for (int site = 0; settings.Model != SequenceModel.Binary && site < sequence.Length; site++)
            sequence[site] = chain?.First(random) ?? (byte)random.Next(4);
        return sequence;
    }

    /// <summary>
    /// A branch of the paper's generator: each site mutates with a chance that is exponentially distributed (and at
    /// most 1), and one site does if none has. Returns the mutations per site.
    /// </summary>
    public double MutateBranch(byte[] sequence)
    {
        double chance = settings.Rate * random.NextExponential();
        long mutations =
            cumulativeRates is null && chain is null ? MutateEachOnce(sequence, chance) : MutateFor(sequence, chance);
        while (mutations == 0)
            mutations += Mutate(sequence, random.Next(sequence.Length));
        return (double)mutations / sequence.Length;
    }

    /// <summary>
    /// A Poisson process with <paramref name="length"/> expected mutations per site; a site can be hit again.
    /// </summary>
    public long MutateFor(byte[] sequence, double length)
    {
        // Far beyond saturation, more mutations change nothing but the running time.
        length = Math.Min(length, 100) * (chain?.EventRate ?? 1);
        double end = cumulativeRates?[^1] ?? sequence.Length;
        long mutations = 0;
        for (double at = random.NextExponential() / length; at < end; at += random.NextExponential() / length)
        {
            int site = cumulativeRates is null ? (int)at : Array.BinarySearch(cumulativeRates, at);
            mutations += Mutate(sequence, site < 0 ? ~site : site);
        }
        return mutations;
    }

    private long MutateEachOnce(byte[] sequence, double chance)
    {
        double hazard = Math.Abs(Math.Log(1 - Math.Min(1, chance)));
        long mutations = 0;
        for (double site = Skip(); site < sequence.Length; site += 1 + Skip(), mutations++)
            Mutate(sequence, (int)site);
        return mutations;

        double Skip() => Math.Floor(random.NextExponential() / hazard);
    }

    /// <summary>
    /// One event; gives 1 if it changed the site. In the codes of DNA, XOR 2 is the transition, and XOR 1 and XOR 3 are
    /// the transversions.
    /// </summary>
    private int Mutate(byte[] sequence, int site)
    {
        byte before = sequence[site];
        if (chain is not null)
            sequence[site] = chain.Next(before, random);
        else if (settings.Model == SequenceModel.Binary)
            sequence[site] ^= 1;
        else
            sequence[site] ^= (byte)(random.NextDouble() < settings.TransitionShare ? 2 : 1 + (2 * random.Next(2)));
        return sequence[site] == before ? 0 : 1;
    }
}
