using Sbix.Drawing;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Drawing;

/// <summary>Where things lie on a figure, checked pair by pair with no grid.</summary>
public class FigureGeometryTests
{
    private readonly List<string> warnings = [];

    public static TheoryData<FigureLayout> Layouts => [.. Enum.GetValues<FigureLayout>()];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void No_text_touches_a_branch_or_other_text(FigureLayout layout)
    {
        var random = new SeededRandom(3);
        int supportCount = 0;
        for (int trial = 0; trial < 12; trial++)
        {
            Tree tree = SampleTrees
                .Random(2 + random.Next(70), random)
                .WithLengths(length => Math.Pow(length, 4))
                .WithSupport(node => EdgeSupport.Parse(node % 2 == 0 ? "95.2/100" : "7"));
            Figure figure = Draw(tree, new FigureOptions { Layout = layout });
            Label[] texts = [.. LayerOf(figure, "support").Labels, .. LayerOf(figure, "names").Labels];
            Point[] ink = [.. LayerOf(figure, "branches").Lines.SelectMany(line => PointsAlong([.. line.Corners()]))];
            Point[][] rims = [.. texts.Select(text => PointsAlong(Corners(text.Box)).ToArray())];

            foreach (var (place, box) in texts.Select(text => text.Box).Index())
            {
                Assert.False(Array.Exists(ink, point => Holds(box, point)), $"{texts[place]} is on a branch");
                Assert.Equal(
                    0,
                    rims.Where((_, other) => other != place).Count(rim => Array.Exists(rim, point => Holds(box, point)))
                );
            }
            supportCount += LayerOf(figure, "support").Labels.Count;
        }
        Assert.InRange(supportCount, 40, 1000);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_branch_of_no_length_gets_no_support_but_keeps_its_name(FigureLayout layout)
    {
        Figure figure = Draw(
            Newick.Parse("((a:1,b:1)90:0,(c:1,d:1)80:1,(e:1,f:1)Birds:0);"),
            new FigureOptions { Layout = layout }
        );
        Assert.Equal(["80", "Birds"], LayerOf(figure, "support").Labels.Select(label => label.Text));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Unrooted_a_weak_short_branch_gets_its_label_by_a_pointer()
    {
        Figure figure = Draw(
            Newick.Parse("(a:1,b:1,((c:1,d:1)15.2/40:0.001,e:1)80:1);"),
            new FigureOptions { Layout = FigureLayout.Unrooted }
        );
        Assert.Equal(["80", "15.2/40"], LayerOf(figure, "support").Labels.Select(label => label.Text));
        Point pointed = Assert.Single(LayerOf(figure, "support").Lines).Start;
        Assert.InRange((pointed - LayerOf(figure, "branches").Lines.MinBy(LengthOf)!.Start).Length, 0, 0.2);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Labels_without_room_are_counted_in_a_warning()
    {
        Tree tree = SampleTrees
            .Random(200, new SeededRandom(1), ragged: false)
            .WithSupport(_ => EdgeSupport.Parse("95.2/100"));
        Figure figure = Draw(
            tree,
            new FigureOptions
            {
                Layout = FigureLayout.Circular,
                TreeWidth = 100,
                ShowsNames = false,
            }
        );
        int wanted = Enumerable.Range(1, tree.NodeCount - 1).Count(node => !tree.IsLeaf(node) && tree.Length(node) > 0);
        Assert.Contains(
            $"{wanted - LayerOf(figure, "support").Labels.Count} of {wanted} support labels have no room",
            Assert.Single(warnings)
        );
    }

    [Fact]
    public void Unrooted_branches_follow_the_scale_bar()
    {
        Tree tree = SampleTrees.Random(25, new SeededRandom(5), ragged: false);
        var options = new FigureOptions { Layout = FigureLayout.Unrooted };
        Figure figure = Draw(tree, options);
        Layer scale = LayerOf(figure, "scale");
        double pixelsPerLength =
            LengthOf(scale.Lines[0])
            / double.Parse(scale.Labels[0].Text, System.Globalization.CultureInfo.InvariantCulture);

        Assert.Equal(
            Enumerable.Range(1, tree.NodeCount - 1).Select(node => tree.Length(node)!.Value),
            LayerOf(figure, "branches").Lines.Select(line => LengthOf(line) / pixelsPerLength),
            (expected, drawn) => Math.Abs(expected - drawn) < 1e-9
        );
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Each_name_follows_its_own_cells_of_the_strips(FigureLayout layout)
    {
        Tree tree = SampleTrees.Random(30, new SeededRandom(9));
        TipColours Strip(int kinds) =>
            TipColours.From(
                "strip",
                tree.LeafNames().Index().ToDictionary(leaf => leaf.Item, leaf => $"v{leaf.Index / 2 % kinds}"),
                Palette.ForStrip(kinds, 0),
                Assert.Fail
            );
        TipColours[] strips = [Strip(2), Strip(5)];
        Figure figure = Draw(tree, new FigureOptions { Layout = layout }, new TipDecoration(null, strips));

        string ColourBefore(Label name, double distance) =>
            LayerOf(figure, "strips")
                .Patches.Single(cell =>
                    Encloses([.. cell.Outline.Corners()], name.From - (distance * Point.Towards(name.Direction)))
                )
                .Colour;
        Assert.All(LayerOf(figure, "names").Labels, name =>
            Assert.Equal(
                strips.Select(strip => strip.EntryOf(name.Text)!.Colour),
                [ColourBefore(name, 22), ColourBefore(name, 9)]
            )
        );
    }

    [Theory]
    [InlineData("((a:1,(b:1,c:1)99/40:2)70:1,(d:1,e:1):1,f:1);", "((a:1,b:3,c:3)70:1,(d:1,e:1):1,f:1);")]
    [InlineData("((a,b)69,(c,d)71,e);", "(a,b,(c,d)71,e);")]
    public void Weak_branches_collapse_and_leaves_keep_their_depth(string newick, string expected) =>
        Assert.Equal(expected, Newick.Write(WeakBranches.Collapse(Newick.Parse(newick), 70, RunContext.Silent)));

    [Theory]
    [InlineData("((a,b),c,d);", "no support values")]
    [InlineData("((a,b)0.99,c,d);", "runs from 0 to 1")]
    public void A_threshold_that_cannot_be_meant_is_warned_of(string newick, string message)
    {
        WeakBranches.Collapse(Newick.Parse(newick), 70, new RunContext { Warn = warnings.Add });
        Assert.Contains(message, Assert.Single(warnings));
    }

    private static Layer LayerOf(Figure figure, string name) => figure.Layers.Single(layer => layer.Name == name);

    private static double LengthOf(Outline line) => (line.Legs[0].End - line.Start).Length;

    private static IEnumerable<Point> PointsAlong(Point[] corners) =>
        from side in corners.Zip(corners[1..])
        let steps = 1 + (int)(side.Second - side.First).Length
        from step in Enumerable.Range(0, steps + 1)
        select side.First + ((double)step / steps * (side.Second - side.First));

    private static Point[] Corners(Box box)
    {
        Point along = box.HalfLength * box.Axis,
            aside = box.HalfHeight * box.Axis.Turned;
        Point front = box.Centre + along,
            back = box.Centre - along;
        return [back - aside, front - aside, front + aside, back + aside, back - aside];
    }

    private static bool Holds(Box box, Point point) =>
        Math.Abs((point - box.Centre).Dot(box.Axis)) < box.HalfLength
        && Math.Abs((point - box.Centre).Dot(box.Axis.Turned)) < box.HalfHeight;

    /// <summary>A ray from inside a polygon crosses an odd number of its sides.</summary>
    private static bool Encloses(Point[] corners, Point point) =>
        corners
            .Zip([.. corners[1..], corners[0]])
            .Count(side =>
                (side.First.Y > point.Y) != (side.Second.Y > point.Y)
                && point.X
                    < double.Lerp(
                        side.First.X,
                        side.Second.X,
                        (point.Y - side.First.Y) / (side.Second.Y - side.First.Y)
                    )
            ) % 2
        == 1;

    private Figure Draw(Tree tree, FigureOptions options, TipDecoration? decoration = null) =>
        TreeFigure.Draw(
            new Annotation(tree, decoration ?? TipDecoration.None),
            options,
            new RunContext { Warn = warnings.Add }
        );
}
