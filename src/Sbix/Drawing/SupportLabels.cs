using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>Puts support values and the names of clades beside their nodes, wherever they touch nothing else.</summary>
internal sealed class SupportLabels(Tree tree, TreeLayout layout, Projection projection, FigureOptions options)
{
    public const double Size = 8;
    public const string Ink = "#555555";

    private const double FromNode = 2.5;
    private const double FromBranch = 5;

    // Two numbers end to end would read as one.
    private const double EndSpace = 1;

    /// <summary>
    /// Unrooted, a label without room beside its branch is looked for a place on so many rings around it.
    /// </summary>
    private const int Rings = 7;
    private const double RingPitch = 9;

    /// <summary>
    /// The labels that fit on <paramref name="figure"/>, and the number that do not. Larger clades choose first; but
    /// unrooted, where few have room beside their branches, the weakest do.
    /// </summary>
    public (Layer Layer, int LeftOut) PlaceOn(Figure figure)
    {
        int[] wanted = [.. Enumerable.Range(1, tree.NodeCount - 1).Where(IsWanted)];
        var placed = new SortedDictionary<int, Label>();
        List<Outline> pointers = [];
        bool isUnrooted = options.Layout == FigureLayout.Unrooted;
        if (wanted.Length > 0)
        {
            var obstacles = new Obstacles(figure);
            var spans = new LeafSpans(tree);
            bool Fits(Label label) =>
                obstacles.TryTake(label.Box with { HalfLength = label.Box.HalfLength + EndSpace });
            foreach (
                int node in wanted
                    .OrderBy(node => tree.Name(node) is null)
                    .ThenBy(node => isUnrooted ? tree.Support(node) : 0)
                    .ThenByDescending(spans.SmallerSide)
            )
            {
                if (Choices(node).FirstOrDefault(Fits) is { } label)
                {
                    placed[node] = label;
                }
                else if (
                    isUnrooted && Further(node).FirstOrDefault(choice => Fits(choice.Label)) is ({ } far, { } pointer)
                )
                {
                    placed[node] = far;
                    pointers.Add(pointer);
                    obstacles.AddLine(pointer.Start, pointer.Legs[0].End, halfWidth: 0.3);
                }
            }
        }
        var layer = new Layer("support")
        {
            Labels = [.. placed.Values],
            Lines = pointers,
            Pen = new Pen("#c2185b", 0.5),
            TextColour = Ink,
        };
        return (layer, wanted.Length - placed.Count);
    }

    /// <summary>Places around the middle of a branch, nearest first, each with a line that points there.</summary>
    private IEnumerable<(Label Label, Outline Pointer)> Further(int node)
    {
        Point middle = 0.5 * (projection.BranchStart(node) + projection.Place(node));
        return from ring in Enumerable.Range(1, Rings)
            from step in Enumerable.Range(0, 24)
            let direction = projection.Direction(node) + 90 + (180 * (step % 2)) + (15 * (step / 2))
            let end = middle + (ring * RingPitch * Point.Towards(direction))
            select (
                new Label(tree.Label(node)!, Size, end + (2 * Point.Towards(direction)), direction),
                Outline.Through(middle, end)
            );
    }

    private bool IsWanted(int node)
    {
        if (tree.IsLeaf(node) || string.IsNullOrEmpty(tree.Label(node)))
            return false;
        bool hasLength = !layout.IsToScale || tree.Length(node) > 0;
        return tree.Name(node) is not null
            || (
                hasLength
                && options.SupportDots is null
                && tree.Support(node) >= options.MinSupport
                && !RepeatsItsTwin(node)
            );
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
