using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>
/// The equal-angle layout: each leaf has the same share of a full turn, and a branch points to the middle of the shares
/// of its leaves. Branches never cross, and the shape does not depend on where the root is.
/// </summary>
internal sealed class UnrootedProjection : Projection
{
    /// <summary>The room that a name needs to either side of its middle, if its neighbour has a name too.</summary>
    private const double NameClearance = 11.5;

    private readonly Tree tree;
    private readonly double[] directions;
    private readonly Point[] places;
    private readonly double[] leads;
    private readonly double halfCell;
    private readonly IReadOnlyList<int> leavesByRow;
    private readonly Point centre;

    public UnrootedProjection(Tree tree, TreeLayout layout, FigureOptions options)
    {
        this.tree = tree;
        directions = [.. Enumerable.Range(0, tree.NodeCount).Select(node => -90 + (360 * layout.MiddleShare(node)))];
        places = new Point[tree.NodeCount];
        for (int node = 1; node < tree.NodeCount; node++)
        {
            // Lengths are taken as shares of the depth, so that no sum of them overflows.
            double length = layout.IsToScale ? layout.Reach(node) - layout.Reach(tree.Parent(node)) : 1;
            places[node] = places[tree.Parent(node)] + (length * Point.Towards(directions[node]));
        }

        double span = Math.Max(
            places.Max(at => at.X) - places.Min(at => at.X),
            places.Max(at => at.Y) - places.Min(at => at.Y)
        );
        double stretch = span > 0 ? (options.TreeWidth ?? DefaultWidth(tree.LeafCount, options.ShowsNames)) / span : 0;
        places = Array.ConvertAll(places, place => stretch * place);
        Scale = stretch / layout.Depth;
        leavesByRow = layout.LeavesByRow;
        centre =
            0.5
            * new Point(
                places.Max(at => at.X) + places.Min(at => at.X),
                places.Max(at => at.Y) + places.Min(at => at.Y)
            );

        halfCell = 5 * TipLayers.MarkerScale(tree, options);
        leads = new double[tree.NodeCount];
        if (options.ShowsNames && tree.LeafCount > 1)
            LeadNamesClear(layout.LeavesByRow);
    }

    public override Point Place(int node) => places[node];

    public override Point BranchStart(int node) => places[tree.Parent(node)];

    public override double Direction(int node) => directions[node];

    public override Outline? Crossbar(int node) => null;

    public override Point Tip(int leaf) => places[leaf] + (leads[leaf] * Point.Towards(directions[leaf]));

    /// <summary>Leaves are not side by side here, so a run is always one leaf.</summary>
    public override Outline Cell(int firstLeaf, int lastLeaf, double near, double far)
    {
        Point along = Point.Towards(directions[firstLeaf]),
            aside = halfCell * along.Turned;
        Point start = Tip(firstLeaf) + (near * along),
            end = Tip(firstLeaf) + (far * along);
        return Outline.Through(start - aside, end - aside, end + aside, start + aside);
    }

    public override Label? Heading(string text, double offset) => null;

    public override double RowPitch(int leaf) =>
        Math.Max(7, (places[leaf] - BranchStart(leaf)).Length * 2 * Math.PI / tree.LeafCount);

    public override double ReachOf(Point point) => (point - centre).Length;

    public override Point Rim(double row, double reach) => centre + (reach * Point.Towards(Outward(row, reach)));

    /// <summary>
    /// The rays from the leaves never cross, so they meet a circle around the tree in the order of their rows.
    /// </summary>
    public override double Outward(double row, double reach)
    {
        int nearest = (int)Math.Round(row);
        int leaf = leavesByRow[nearest];
        double aside =
            (places[leaf] - centre).Dot(Point.Towards(directions[leaf]).Turned) + ((row - nearest) * NameClearance);
        return directions[leaf] + double.RadiansToDegrees(Math.Asin(Math.Clamp(aside / reach, -1, 1)));
    }

    public override Outline Along(double fromRow, double toRow, double reach) =>
        Outline.Arc(reach, Outward(fromRow, reach), Outward(toRow, reach)).At(centre);

    public override Outline Behind(int top, double reach, int level) =>
        Outline.Around(
            from place in Outline.Around(places[top..tree.SubtreeEnd(top)]).Corners()
            from step in Enumerable.Range(0, 12)
            select place + ((5 + (4 * level)) * Point.Towards(30 * step))
        );

    /// <summary>
    /// Leaders grow with the number of names, so a large tree must grow with them, or it would be a dot in their
    /// middle.
    /// </summary>
    private static double DefaultWidth(int leaves, bool showsNames) =>
        showsNames ? Math.Max(Math.Min(360 + (8.0 * leaves), 900), 2.5 * leaves) : 900;

    /// <summary>
    /// The rays that go on from the leaves only ever part. So a name is clear of everything once it is clear of the
    /// branches and rays that lead to the two leaves beside it. Each branch is walked twice in all.
    /// </summary>
    private void LeadNamesClear(IReadOnlyList<int> leaves)
    {
        for (int row = 0; row < leaves.Count; row++)
        {
            int leaf = leaves[row],
                next = leaves[(row + 1) % leaves.Count];
            leads[leaf] = Math.Max(leads[leaf], LeadPast(leaf, next, side: 1));
            leads[next] = Math.Max(leads[next], LeadPast(next, leaf, side: -1));
        }
    }

    /// <summary>
    /// How far beyond <paramref name="leaf"/> the way to its <paramref name="neighbour"/> has moved aside enough for a
    /// name.
    /// </summary>
    private double LeadPast(int leaf, int neighbour, int side)
    {
        Point along = Point.Towards(directions[leaf]),
            aside = side * along.Turned;
        double lead = 0;
        for (int node = neighbour; leaf < node || leaf >= tree.SubtreeEnd(node); node = tree.Parent(node))
        {
            Point start = BranchStart(node) - places[leaf],
                course = Point.Towards(directions[node]);
            double lacking = NameClearance - start.Dot(aside);
            if (lacking <= 0 || course.Dot(along) <= 0)
                continue;
            double length = node == neighbour ? double.PositiveInfinity : (places[node] - BranchStart(node)).Length;
            lead = Math.Max(lead, (start + (Math.Min(length, lacking / course.Dot(aside)) * course)).Dot(along));
        }
        return lead;
    }
}
