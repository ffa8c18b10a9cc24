using Sbix.Runtime;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Drawing;

/// <summary>Takes the branches out of a picture that the data do not bear out.</summary>
internal static class WeakBranches
{
    /// <summary>
    /// The tree without the branches whose support is below <paramref name="least"/>. Those without support stay.
    /// </summary>
    public static Tree Collapse(Tree tree, double least, RunContext context)
    {
        double[] values = [.. Enumerable.Range(1, tree.NodeCount - 1).Select(tree.Support).OfType<double>()];
        if (values.Length == 0)
        {
            context.Warn($"{tree.Source}: has no support values, so no branch is collapsed");
            return tree;
        }
        if (values.Max() <= 1 && least > 1)
            context.Warn(
                Invariant(
                    $"{tree.Source}: its support runs from 0 to 1, so every branch is below {least}; give a threshold on that scale"
                )
            );

        // A collapsed length is added to those below it, so it must not be negative, nor turn absent lengths into
        // zeros.
        Tree collapsed = Polytomies.Collapse(tree.WithLengths(length => Math.Max(0, length)), node =>
            tree.Support(node) < least
        );
        return (Rooting.HasLengths(tree) ? collapsed : collapsed.WithLengths(_ => double.NaN)).From(tree.Source);
    }
}
