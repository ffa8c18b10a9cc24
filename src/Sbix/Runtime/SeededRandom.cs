namespace Sbix.Runtime;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). <see cref="Random"/> does not promise the same stream in
/// every .NET version, and a seed must keep giving the same tree.
/// </summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong state = Mix(seed);

    /// <summary>
    /// A seed for part <paramref name="index"/> of some work, independent of how the work is divided.
    /// </summary>
    public static ulong Derive(ulong seed, long index) => Mix(Mix(seed + GoldenGamma) + ((ulong)index * GoldenGamma));

    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    public ulong NextBits() => Mix(state += GoldenGamma);

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1.</summary>
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double NextDouble() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    /// <summary>Exponential with mean 1.</summary>
    public double NextExponential() => -Math.Log(NextDouble());

    /// <summary>Standard normal, by Box and Muller's method.</summary>
    public double NextNormal() => Math.Sqrt(2 * NextExponential()) * double.CosPi(2 * NextDouble());

    public int[] Permutation(int count)
    {
        var order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int other = Next(i + 1);
            order[i] = order[other];
            order[other] = i;
        }
        return order;
    }
}
