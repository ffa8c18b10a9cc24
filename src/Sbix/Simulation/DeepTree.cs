using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Simulation;

/// <summary>
/// Trees shaped like those of large gene families: deep, unbalanced and far from a clock. Clades divide by Aldous's
/// (1996) beta-splitting rule with beta = -1, which fits the balance of published trees. Lengths are log-normal, longer
/// on the tips, and multiplied by a rate that each clade inherits.
/// </summary>
internal static class DeepTree
{
    /// <summary>Standard deviations of logarithms: of a branch's own length, and of the inherited rate.</summary>
    private const double LengthSpread = 0.9;
    private const double RateSpread = 0.4;

    /// <summary>The correlation between the log rates of parent and child.</summary>
    private const double Inheritance = 0.9;

    private const double TipToInner = 3;

    /// <summary>
    /// A tree whose mean branch length is about 1. Leaves take <paramref name="names"/> in random order.
    /// </summary>
    public static Tree Grow(string[] names, SeededRandom random)
    {
        double meanOfLogNormals = Math.Exp(((LengthSpread * LengthSpread) + (RateSpread * RateSpread)) / 2);
        double innerLength = 2 / (1 + TipToInner) / meanOfLogNormals;
        var unused = new Stack<int>(random.Permutation(names.Length));
        var builder = new TreeBuilder();
        var pending = new Stack<(int Node, int Taxa, double LogRate)>([
            (builder.Add(TreeBuilder.NoParent), names.Length, 0),
        ]);
        while (pending.TryPop(out var clade))
        {
            int smaller = SmallerSide(clade.Taxa, random);
            foreach (int taxa in (ReadOnlySpan<int>)[smaller, clade.Taxa - smaller])
            {
                double logRate =
                    (Inheritance * clade.LogRate)
                    + (RateSpread * Math.Sqrt(1 - (Inheritance * Inheritance)) * random.NextNormal());
                double length = innerLength * Math.Exp(logRate + (LengthSpread * random.NextNormal()));
                if (taxa == 1)
                    builder.Add(clade.Node, names[unused.Pop()], TipToInner * length);
                else
                    pending.Push((builder.Add(clade.Node, length: length), taxa, logRate));
            }
        }
        return builder.Build();
    }

    /// <summary>
    /// A side of i has a chance in proportion to 1 / (i (n - i)), which is 1 / i + 1 / (n - i). So 1 / i is drawn, by
    /// rejection.
    /// </summary>
    private static int SmallerSide(int taxa, SeededRandom random)
    {
        while (true)
        {
            int side = Math.Min(taxa - 1, (int)Math.Pow(taxa, random.NextDouble()));
            if (random.NextDouble() * side * Math.Log(1 + (1.0 / side)) < Math.Log(2))
                return Math.Min(side, taxa - side);
        }
    }
}
