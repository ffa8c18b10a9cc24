using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>Branches above one length are drawn at another, with a break mark.</summary>
internal sealed record BranchCut(double LongerThan, double DrawnAs)
{
    public static BranchCut? Of(Tree tree, FigureOptions options, RunContext context)
    {
        BranchCut? cut =
            options.LongestBranch is { } longest ? new(longest, longest)
            : options.ShortensOutliers ? OfOutliers(tree)
            : null;
        if (cut is not null && !Enumerable.Range(1, tree.NodeCount - 1).Any(node => cut.Cuts(tree, node)))
            context.Warn($"{tree.Source}: no branch is long enough to be shortened");
        return cut;
    }

    public bool Cuts(Tree tree, int node) => node > 0 && tree.Length(node) > LongerThan;

    /// <summary>
    /// The ingroup is the root's largest child, and its depth is that which three quarters of its leaves stay within.
    /// </summary>
    private static BranchCut OfOutliers(Tree tree)
    {
        int top = Math.Max(0, new LeafSpans(tree).HeaviestChildren()[0]);
        var depths = new double[tree.NodeCount];
        for (int node = top + 1; node < tree.SubtreeEnd(top); node++)
            depths[node] = depths[tree.Parent(node)] + Math.Max(0, tree.Length(node) ?? 0);
        double[] ofLeaves = [.. tree.Subtree(top).Where(tree.IsLeaf).Select(leaf => depths[leaf])];
        double depth = OrderStatistics.UpperQuartile(ofLeaves) is > 0 and var usual ? usual : ofLeaves.Max();
        return depth > 0 ? new BranchCut(depth, depth / 3) : new BranchCut(double.MaxValue, double.MaxValue);
    }
}
