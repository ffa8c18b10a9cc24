using System.Globalization;
using System.Xml.Linq;
using Sbix.Drawing;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Drawing;

public class TreeFigureTests
{
    private const string Supported = "((a:1,(b:1,c:2)95.2/40:1)99:2,(d:1,e:1)Birds:1,f:1);";

    [Fact]
    public void Distances_on_the_page_follow_the_scale_bar()
    {
        var random = new SeededRandom(7);
        for (int trial = 0; trial < 20; trial++)
        {
            Tree tree = SampleTrees.Random(2 + random.Next(30), random);
            XElement svg = Draw(tree, new FigureOptions());
            double[] bar = Numbers(
                Group(svg, "scale").Elements().First().Attribute("d")!.Value.Split('M')[1].Replace('L', ' ')
            );
            double pixelsPerLength = (bar[2] - bar[0]) / Numbers(Texts(svg, "scale").Single())[0];
            var nameX = Group(svg, "names")
                .Elements()
                .ToDictionary(text => text.Value, text => (double)text.Attribute("x")!);

            double[] offsets =
            [
                .. tree.Leaves()
                    .Select(leaf => nameX[tree.Label(leaf)!] - (SampleTrees.Depth(tree, leaf) * pixelsPerLength)),
            ];
            Assert.Equal(offsets.Min(), offsets.Max(), 0.2);
        }
    }

    [Fact]
    public void A_circle_leaves_room_for_every_name()
    {
        XElement svg = Draw(
            SampleTrees.Random(500, new SeededRandom(8)),
            new FigureOptions { Layout = FigureLayout.Circular }
        );
        double[][] places =
        [
            .. Group(svg, "names")
                .Elements()
                .Select(text => Numbers(text.Attribute("transform")!.Value.Split('(', ')')[1])),
        ];
        double[] page = Numbers(svg.Attribute("viewBox")!.Value);

        Assert.Equal(500, places.Length);
        Assert.All(places, place =>
        {
            Assert.InRange(place[0], page[0], page[0] + page[2]);
            Assert.InRange(place[1], page[1], page[1] + page[3]);

            // Names on the left are turned over, so only baselines on the same side can be compared.
            Assert.Single(places, other =>
                other[0] * place[0] > 0 && double.Hypot(other[0] - place[0], other[1] - place[1]) < 11
            );
        });
    }

    [Theory]
    [InlineData(false, "f d e a b c")]
    [InlineData(true, "a b c d e f")]
    public void Smaller_clades_come_first_unless_the_order_is_kept(bool keepsOrder, string expected)
    {
        var names = Group(Draw(Newick.Parse(Supported), new FigureOptions { KeepsOrder = keepsOrder }), "names")
            .Elements();
        Assert.Equal(
            expected.Split(' '),
            names.OrderBy(text => (double)text.Attribute("y")!).Select(text => text.Value)
        );
    }

    [Fact]
    public void Low_support_can_be_left_out_but_clade_names_stay()
    {
        Assert.Equal(["99", "95.2/40", "Birds"], Texts(Draw(Newick.Parse(Supported), new FigureOptions()), "support"));
        Assert.Equal(
            ["99", "Birds"],
            Texts(Draw(Newick.Parse(Supported), new FigureOptions { MinSupport = 70 }), "support")
        );
    }

    [Fact]
    public void Names_stay_text()
    {
        XElement svg = Draw(
            Newick.Parse("('<b>&amp;':1,'it''s \"x\"':1,'bell\u0007':1,日本語🐟:1);"),
            new FigureOptions()
        );
        Assert.Equal(["<b>&amp;", "it's \"x\"", "bell\uFFFD", "日本語🐟"], Texts(svg, "names"));
    }

    [Theory]
    [InlineData("(a,(b,c));")]
    [InlineData("(a:0,b:0,c:0);")]
    [InlineData("(a:-1,b:0);")]
    [InlineData("(a:1e-320,b:0);")]
    public void A_tree_without_lengths_gets_aligned_names_and_no_scale_bar(string newick)
    {
        XElement svg = Draw(Newick.Parse(newick), new FigureOptions());
        Assert.Single(Group(svg, "names").Elements().Select(text => (double)text.Attribute("x")!).Distinct());
        Assert.DoesNotContain(svg.Elements(), group => group.Attribute("id")?.Value == "scale");
    }

    [Fact]
    public void Tips_have_the_colour_of_their_legend_entry()
    {
        var hosts = new Dictionary<string, string>
        {
            ["a"] = "pig",
            ["b"] = "bat",
            ["f"] = "pig",
        };
        var colours = TipColours.From("host", hosts, Palette.ForMarkers, Assert.Fail);
        XElement svg = Draw(Newick.Parse(Supported), new FigureOptions(), new TipDecoration(colours, []));
        string[] Fills(string id) => [.. Group(svg, id).Elements().Attributes("fill").Select(fill => fill.Value)];

        Assert.Equal(["host", "bat", "pig"], Texts(svg, "legend"));
        Assert.Equal([Fills("legend")[1], Fills("legend")[0], Fills("legend")[1]], Fills("markers"));
    }

    [Fact]
    public void A_deep_caterpillar_fits_on_a_page_without_names() =>
        Assert.InRange(
            (double)
                Draw(SampleTrees.Caterpillar(100_000), new FigureOptions { ShowsNames = false }).Attribute("height")!,
            1000,
            1100
        );

    private static XElement Draw(Tree tree, FigureOptions options, TipDecoration? decoration = null)
    {
        using var stream = new MemoryStream();
        SvgWriter.Write(
            stream,
            TreeFigure.Draw(new Annotation(tree, decoration ?? TipDecoration.None), options, RunContext.Silent)
        );
        stream.Position = 0;
        return XElement.Load(stream);
    }

    private static XElement Group(XElement svg, string id) =>
        svg.Descendants().Single(group => group.Attribute("id")?.Value == id);

    private static string[] Texts(XElement svg, string id) =>
        [.. Group(svg, id).Descendants(svg.Name.Namespace + "text").Select(text => text.Value)];

    private static double[] Numbers(string text) =>
        [.. text.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
}
