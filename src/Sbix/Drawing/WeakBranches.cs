using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>Takes the branches out of a picture that the data do not bear out.</summary>
internal static class WeakBranches
{
    /// <summary>
    /// The tree without the branches whose support is below <paramref name="least"/>. Those without support stay.
    /// </summary>
    public static Tree Collapse(Tree tree, double least, RunContext context)
    {
        if (!Enumerable.Range(1, tree.NodeCount - 1).Any(node => tree.Support(node) is not null))
        {
            context.Warn($"{tree.Source}: has no support values, so no branch is collapsed");
            return tree;
        }
        SupportScale.WarnOfOtherScale(tree, least, context);

        // A collapsed length is added to those below it, so it must not be negative, nor turn absent lengths into
        // zeros.
        Tree collapsed = Polytomies.Collapse(tree.WithLengths(length => Math.Max(0, length)), node =>
            tree.Support(node) < least
        );
        return (Rooting.HasLengths(tree) ? collapsed : collapsed.WithLengths(_ => double.NaN)).From(tree.Source);
    }
}
