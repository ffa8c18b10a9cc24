using System.Globalization;
using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>
/// Sorts branches by their support: an open dot below the lowest threshold, and ever darker ones from each up.
/// </summary>
internal sealed class SupportDots
{
    public const string Title = "Support";

    private static readonly string[][] Fills =
    [
        [Layer.Ink],
        ["#9a9a9a", Layer.Ink],
        ["#c8c8c8", "#787878", Layer.Ink],
    ];

    /// <summary>
    /// From the lowest up. A threshold with several numbers is for as many measures, which must all reach theirs.
    /// </summary>
    private readonly double[][] thresholds;
    private readonly Tree tree;
    private readonly double least;

    /// <exception cref="FormatException">The text is not one to three thresholds.</exception>
    public SupportDots(string text, Tree tree, double least, RunContext context)
    {
        static double NumberIn(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN;
        (this.tree, this.least) = (tree, least);
        thresholds =
        [
            .. text.Split(',')
                .Select(word => Array.ConvertAll(word.Split('/'), NumberIn))
                .OrderBy(numbers => numbers[^1])
                .ThenBy(numbers => numbers[0]),
        ];
        if (thresholds.Length > Fills.Length || !thresholds.SelectMany(numbers => numbers).All(double.IsFinite))
            throw new FormatException(
                $"support dots take up to three thresholds, such as 70,95 or 80/95, not '{text}'"
            );
        int measures = Enumerable
            .Range(0, tree.NodeCount)
            .Max(node => node == 0 || tree.Support(node) is null ? 0 : tree.SupportOf(node)!.Measures().Length);
        if (measures == 0)
            context.Warn($"{tree.Source}: has no support values, so no dots are drawn");
        else if (Array.Exists(thresholds, numbers => numbers.Length > measures))
            throw new InputException(
                tree.Source,
                $"its branches have fewer support values than the thresholds '{text}'; give one number for each"
            );
        SupportScale.WarnOfOtherScale(tree, thresholds[0][^1], context);

        string[] spelt = Array.ConvertAll(thresholds, numbers =>
            string.Join('/', numbers.Select(number => Invariant($"{number}")))
        );
        TipGroup Dot(string name, string fill) => new(name, fill, Outline.Arc(3.2, 0, 360)) { Rim = Layer.Ink };
        Groups =
        [
            .. spelt.Zip(Fills[spelt.Length - 1], (from, fill) => Dot($"≥ {from}", fill)).Reverse(),
            Dot($"< {spelt[0]}", Colour.White),
        ];
    }

    /// <summary>From the highest support down.</summary>
    public IReadOnlyList<TipGroup> Groups { get; }

    /// <summary>The place in <see cref="Groups"/> of the branch above a node, if it gets a dot.</summary>
    public int? GroupOf(int node)
    {
        if (node == 0 || tree.IsLeaf(node) || !(tree.Support(node) >= least))
            return null;
        double[] measures = tree.SupportOf(node)!.Measures();
        bool Reaches(double[] threshold) =>
            threshold.Length == 1
                ? tree.Support(node) >= threshold[0]
                : measures.Length >= threshold.Length
                    && measures[^threshold.Length..].Zip(threshold).All(pair => pair.First >= pair.Second);
        return thresholds.Length - 1 - Array.FindLastIndex(thresholds, Reaches);
    }
}
