using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>
/// Places every node by its depth from the root and its row: leaves take rows 0, 1, 2, ..., and a parent sits
/// between its children.
/// </summary>
internal sealed class TreeLayout
{
    private readonly double[] depths;
    private readonly double[] firstChildRows;
    private readonly double[] lastChildRows;
    private readonly int[] firstRows;
    private readonly LeafSpans spans;

    /// <summary>
    /// Unless <paramref name="keepsOrder"/> is set, the smaller of two sister clades is placed first.
    /// </summary>
    public TreeLayout(Tree tree, bool keepsOrder)
    {
        double[] measured = MeasuredDepths(tree);

        // Beyond these depths, the pixels for a unit of length would not be a finite number.
        IsToScale = measured.Max() is > 1e-300 and < 1e308;
        depths = IsToScale ? measured : AlignedDepths(tree);
        Depth = depths.Max();

        spans = new LeafSpans(tree);
        firstRows = FirstLeafRows(tree, keepsOrder);
        LeavesByRow = [.. tree.Leaves().OrderBy(leaf => firstRows[leaf])];
        (firstChildRows, lastChildRows) = (new double[tree.NodeCount], new double[tree.NodeCount]);
        for (int node = tree.NodeCount - 1; node >= 0; node--)
        {
            firstChildRows[node] = tree.IsLeaf(node) ? firstRows[node] : tree.Children(node).Min(Row);
            lastChildRows[node] = tree.IsLeaf(node) ? firstRows[node] : tree.Children(node).Max(Row);
        }
    }

    /// <summary>Whether depths are branch lengths. A tree without any is drawn with its leaves aligned.</summary>
    public bool IsToScale { get; }

    /// <summary>The depth of the deepest leaf.</summary>
    public double Depth { get; }

    public IReadOnlyList<int> LeavesByRow { get; }

    /// <summary>The depth of <paramref name="node"/> as a share of <see cref="Depth"/>.</summary>
    public double Reach(int node) => Depth > 0 ? depths[node] / Depth : 0;

    public double Row(int node) => (firstChildRows[node] + lastChildRows[node]) / 2;

    /// <summary>
    /// The middle of the rows of the leaves below <paramref name="node"/>, from 0 at the top of all rows to 1.
    /// </summary>
    public double MiddleShare(int node) => (firstRows[node] + (spans.Size(node) / 2.0)) / LeavesByRow.Count;

    /// <summary>The rows of the outermost leaves below <paramref name="node"/>.</summary>
    public (int First, int Last) LeafRows(int node) => (firstRows[node], firstRows[node] + spans.Size(node) - 1);

    /// <summary>The rows of the outermost children of <paramref name="node"/>.</summary>
    public (double First, double Last) ChildRows(int node) => (firstChildRows[node], lastChildRows[node]);

    private static double[] MeasuredDepths(Tree tree)
    {
        var depths = new double[tree.NodeCount];
        for (int node = 1; node < tree.NodeCount; node++)
            depths[node] = depths[tree.Parent(node)] + Math.Max(0, tree.Length(node) ?? 0);
        return depths;
    }

    private static double[] AlignedDepths(Tree tree)
    {
        var heights = new int[tree.NodeCount];
        for (int node = tree.NodeCount - 1; node > 0; node--)
            heights[tree.Parent(node)] = Math.Max(heights[tree.Parent(node)], heights[node] + 1);
        return Array.ConvertAll(heights, height => (double)(heights[0] - height));
    }

    private int[] FirstLeafRows(Tree tree, bool keepsOrder)
    {
        var rows = new int[tree.NodeCount];
        for (int node = 0; node < tree.NodeCount; node++)
        {
            int next = rows[node];
            foreach (
                int child in keepsOrder || tree.IsLeaf(node)
                    ? tree.Children(node)
                    : tree.Children(node).OrderBy(spans.Size)
            )
                (rows[child], next) = (next, next + spans.Size(child));
        }
        return rows;
    }
}
