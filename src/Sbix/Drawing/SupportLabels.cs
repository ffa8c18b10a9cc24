using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>Puts support values and the names of clades beside their nodes, wherever they touch nothing else.</summary>
internal sealed class SupportLabels(Tree tree, TreeLayout layout, Projection projection, FigureOptions options)
{
    private const double Size = 8;
    private const double FromNode = 2.5;
    private const double FromBranch = 5;

    // Two numbers end to end would read as one.
    private const double EndSpace = 1;

    /// <summary>
    /// The labels that fit on <paramref name="figure"/>, and the number that do not. Larger clades choose first.
    /// </summary>
    public (Layer Layer, int LeftOut) PlaceOn(Figure figure)
    {
        int[] wanted = [.. Enumerable.Range(1, tree.NodeCount - 1).Where(IsWanted)];
        var placed = new SortedDictionary<int, Label>();
        if (wanted.Length > 0)
        {
            var obstacles = new Obstacles(figure);
            var spans = new LeafSpans(tree);
            bool Fits(Label label) =>
                obstacles.TryTake(label.Box with { HalfLength = label.Box.HalfLength + EndSpace });
            foreach (int node in wanted.OrderBy(node => tree.Name(node) is null).ThenByDescending(spans.SmallerSide))
            {
                if (Choices(node).FirstOrDefault(Fits) is { } label)
                    placed[node] = label;
            }
        }
        return (
            new Layer("support") { Labels = [.. placed.Values], TextColour = "#555555" },
            wanted.Length - placed.Count
        );
    }

    private bool IsWanted(int node)
    {
        if (tree.IsLeaf(node) || string.IsNullOrEmpty(tree.Label(node)))
            return false;
        bool hasLength = !layout.IsToScale || tree.Length(node) > 0;
        return tree.Name(node) is not null
            || (hasLength && tree.Support(node) >= options.MinSupport && !RepeatsItsTwin(node));
    }

    /// <summary>Unrooted, the two branches at a two-way root are one line, which needs one label.</summary>
    private bool RepeatsItsTwin(int node) =>
        options.Layout == FigureLayout.Unrooted
        && node == tree.SubtreeEnd(1)
        && tree.SubtreeEnd(node) == tree.NodeCount
        && tree.Label(node) == tree.Label(1)
        && IsWanted(1);

    /// <summary>
    /// Best first: ending at the node, on the side that faces away from the parent, and then on the other; in the
    /// middle of the branch; and in the fork just beyond the node. Unrooted, branches meet end to end, so a value
    /// anywhere but in the middle of its own would be read as another's.
    /// </summary>
    private Label[] Choices(int node)
    {
        double direction = projection.Direction(node);
        Point at = projection.Place(node),
            along = Point.Towards(direction);
        Point away = (layout.Row(node) <= layout.Row(tree.Parent(node)) ? -FromBranch : FromBranch) * along.Turned;
        var label = new Label(tree.Label(node)!, Size, at, direction + 180);
        Label[] Beside(double setback) =>
            [label with { From = at - (setback * along) + away }, label with { From = at - (setback * along) - away }];
        Label InFork(double aside, double depth = FromNode) =>
            label with
            {
                From = at + (depth * along) + (aside * away),
                Direction = direction,
            };

        double length = (at - projection.BranchStart(node)).Length,
            toMiddle = (length - label.Width) / 2;
        if (options.Layout != FigureLayout.Unrooted)
            return [.. Beside(FromNode), .. Beside(Math.Max(FromNode, toMiddle)), InFork(0), InFork(1), InFork(-1)];
        Label[] inMiddle = length >= label.Width / 2 ? Beside(toMiddle) : [];

        // A name belongs to its clade, so it may also stand inside that, where the fork has opened.
        return tree.Name(node) is null
            ? inMiddle
            : [.. inMiddle, .. Enumerable.Range(1, 4).Select(step => InFork(0, step * Size))];
    }
}
