using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>
/// How a kind of support is named and explained to readers, and below which value an edge is marked as weak.
/// </summary>
internal sealed record SupportScale(string Name, string Meaning, double WeakBelow, double Step)
{
    public const double WeakMargin = 0.3;
    public const double WeakPerCent = 70;
    public const double WeakLocal = 80;
    public const double WeakUltrafast = 95;

    /// <summary>The scale of the support in <paramref name="tree"/>, or null if it has none.</summary>
    public static SupportScale? Of(SupportKind kind, Tree tree) =>
        kind switch
        {
            SupportKind.Felsenstein => new(
                "Bootstrap support",
                "The per cent of bootstrap replicates that have the branch's split.",
                WeakPerCent,
                5
            ),
            SupportKind.Transfer => new(
                "Transfer support",
                "The transfer bootstrap expectation in per cent, which gives partial credit for a split that a "
                    + "replicate nearly has.",
                WeakPerCent,
                5
            ),
            SupportKind.Ultrafast => new(
                "Ultrafast bootstrap",
                "The per cent of ultrafast bootstrap replicates that have the branch's split; "
                    + "from 95 up it is commonly trusted.",
                WeakUltrafast,
                5
            ),
            SupportKind.Local => new(
                "Local support",
                "The SH-aLRT test in per cent, which sets the likelihood of a branch against that of its two rival "
                    + "pairings.",
                WeakLocal,
                5
            ),
            SupportKind.FrustrationMargin => new(
                "Frustration margin",
                "How far the frustration of the two rival pairings exceeds that of the chosen one, from 0 to 1. "
                    + "It ranks branches; it is not a probability.",
                WeakMargin,
                0.05
            ),
            SupportKind.Unstated => Guess(tree),
            _ => null,
        };

    /// <summary>Warns of a threshold in per cent for support from 0 to 1, or the other way round.</summary>
    public static void WarnOfOtherScale(Tree tree, double threshold, RunContext context)
    {
        double? highest = Enumerable.Range(1, tree.NodeCount - 1).Max(tree.Support);
        string? problem =
            highest <= 1 && threshold > 1 ? Invariant($"runs from 0 to 1, so every branch is below {threshold}")
            : highest > 1 && threshold is > 0 and < 1
                ? Invariant($"is in per cent, so hardly a branch is below {threshold}")
            : highest is > 100 and <= 10_000 && threshold is > 0 and <= 100
                ? Invariant($"goes up to {highest}, so it is not in per cent")
            : null;
        if (problem is not null)
            context.Warn($"{tree.Source}: its support {problem}; give a threshold on that scale");
    }

    /// <summary>Values up to 1 may be posteriors, shares or margins, so no threshold suits them all.</summary>
    private static SupportScale? Guess(Tree tree)
    {
        const string Meaning = "The inner labels of the tree file, which does not say how they were measured.";
        double? highest = Enumerable.Range(1, tree.NodeCount - 1).Max(tree.Support);
        return highest switch
        {
            null => null,
            > 1 => new("Support", Meaning, WeakPerCent, 5),
            _ => new("Support", Meaning, 0, 0.05),
        };
    }
}
