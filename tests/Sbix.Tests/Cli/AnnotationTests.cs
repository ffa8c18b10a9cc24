using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Sbix.Formats;
using Sbix.Simulation;
using Sbix.Tests.Trees;

namespace Sbix.Tests.Cli;

/// <summary>The marks of a figure, as its SVG has them.</summary>
public sealed partial class AnnotationTests : IDisposable
{
    private const string Tree = "(out:9,((a:1,b:1)99/96:1,((c:1,d:2)85/94:1,(e:1,f:1)Inner:1)40/99:1):1);";
    private const string Table =
        "name,species,strain,genus,mixed,x,y\nout,O o,,O,u,0,\na,A *a* {x},007,A,u,10,5\nb,A <b>,NA,A,v,10,5\n"
        + "c,C c,1,C,u,0,5\nd,C d,2,C,v,5,5\ne,E e,3,E,v,0,5\nf,,,E,v,10,5\n";

    private readonly CliRunner cli = new();
    private string warnings = "";

    public static TheoryData<string> Layouts => ["rectangular", "circular", "unrooted"];

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Labels_follow_the_template_and_values_stay_text()
    {
        XElement svg = Draw("--labels", @"*{species}* {strain} \*");
        Assert.Equal(
            ["O o *", "A *a* {x} 007 *", "A <b> NA *", "C c 1 *", "C d 2 *", "E e 3 *", "f"],
            Texts(svg, "names")
        );
        Assert.Equal(
            ["O o", "A *a* {x}", "A <b>", "C c", "C d", "E e"],
            Group(svg, "names")
                .Descendants()
                .Where(run => (string?)run.Attribute("font-style") == "italic")
                .Select(run => run.Value)
        );
        Assert.Contains("'f'; such taxa keep their names", warnings);
        Assert.DoesNotContain(svg.Elements(), group => (string?)group.Attribute("id") == "markers");
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_group_that_is_no_clade_is_marked_in_its_parts(string layout)
    {
        XElement svg = Draw("--clades", "mixed", "--clade-style", "bracket,box", "--layout", layout);
        Assert.Equal(["u", "u", "u", "v", "v", "v"], Texts(svg, "clades").Order());
        Assert.Equal(6, Group(svg, "boxes").Elements().Count());
        Assert.Contains("marked in parts: 'u', 'v'", warnings);
        Assert.Equal(["A", "C", "E", "O"], Texts(Draw("--clades", "genus", "--layout", layout), "clades").Order());
        Assert.Equal("", warnings);
    }

    [Fact]
    public void Unrooted_a_group_may_lie_across_the_root()
    {
        string[] args =
        [
            "draw",
            cli.Write("u.nwk", "(a:1,(c:1,(d:1,e:1):1):1,b:1,f:1);"),
            "--clades",
            "g",
            "--metadata",
            cli.Write("u.csv", "n,g\na,X\nb,X\nf,X\nc,X\nd,Y\ne,Y\n"),
        ];
        Assert.Contains("marked in parts: 'X'", cli.Run(args).Error);
        Assert.Equal("", cli.Run([.. args, "--layout", "unrooted"]).Error);
    }

    [Fact]
    public void A_bracket_spans_the_names_of_its_clade_and_outer_ones_lie_further_out()
    {
        XElement svg = Draw("--clades", cli.Write("clades.tsv", "Low\tc\td\nHigh\td\tf\n"), "--colours", "Low=red");
        double RowOf(string name) =>
            (double)Group(svg, "names").Elements().Single(text => text.Value == name).Attribute("y")! - 3.85;
        double[] low = Numbers(Group(svg, "brackets-ff0000"));
        double[] high = Numbers(Group(svg, "brackets-1a1a1a"));
        Assert.Equal(
            [RowOf("c") - 5.6, RowOf("d") + 5.6, RowOf("c") - 5.6, RowOf("f") + 5.6],
            [low[1], low[^1], high[1], high[^1]],
            (x, y) => Math.Abs(x - y) < 0.1
        );
        Assert.True(high[0] > low[0] + 20);
    }

    [Fact]
    public void A_clade_keeps_its_taxa_when_its_branch_is_collapsed()
    {
        XElement svg = Draw(
            "--clades",
            cli.Write("clades.tsv", "Low\tc\td\n"),
            "--collapse-below",
            "95",
            "--clade-style",
            "box"
        );
        Assert.Equal(2, Group(svg, "boxes").Elements().Count());
        Assert.Contains("marked in parts: 'Low'", warnings);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Triangles_bear_their_name_and_count(string layout)
    {
        Assert.Equal(
            ["A (2)", "C (2)", "e", "f", "out"],
            Texts(Draw("--clades", "genus", "--collapse", "A, C", "--layout", layout), "names")
                .Order(StringComparer.Ordinal)
        );
        Assert.Contains("Inner (2)", Texts(Draw("--collapse", "Inner", "--layout", layout), "names"));
    }

    [Fact]
    public void The_chosen_triangles_hold_every_taxon_once()
    {
        string star = $"({string.Join(',', Data.Names(500).Select(name => $"{name}:1"))});";
        string[] trees =
        [
            star,
            Newick.Write(SampleTrees.Caterpillar(500)),
            Newick.Write(Data.Deep(500, 1, 0.1, SequenceModel.Gtr, 1).Tree),
        ];
        foreach (var (tree, most) in trees.SelectMany(tree => new[] { (tree, 3), (tree, 40) }))
        {
            string[] tips = Texts(
                XElement.Parse(cli.Run("draw", cli.Write("t.nwk", tree), "--max-tips", $"{most}").Succeeds()),
                "names"
            );
            Assert.InRange(tips.Length, tree == star ? 3 : most, most);
            Assert.Equal(
                500,
                tips.Sum(tip =>
                    1
                    + (
                        tip.Split(' ') is [_, "and", var others, _]
                            ? int.Parse(others, CultureInfo.InvariantCulture)
                            : 0
                    )
                )
            );
        }
    }

    [Theory]
    [InlineData("80/95", "#ffffff #ffffff #1a1a1a", "≥ 80/95|< 80/95")]
    [InlineData("95", "#ffffff #1a1a1a #1a1a1a", "≥ 95|< 95")]
    [InlineData("97,95", "#ffffff #9a9a9a #1a1a1a", "≥ 97|≥ 95|< 95")]
    public void Dots_take_the_place_of_numbers(string thresholds, string fills, string key)
    {
        XElement svg = Draw("--support-dots", thresholds, "--labels", "{}");
        Assert.Equal(fills.Split(' '), Fills(svg, "dots").Where((_, place) => place % 2 == 1).Reverse());
        Assert.Equal(["Support", .. key.Split('|')], Texts(svg, "legend"));
        Assert.Equal(["Inner"], Texts(svg, "support"));
    }

    [Fact]
    public void A_heat_map_has_one_scale_and_chosen_colours_win()
    {
        XElement svg = Draw(
            "--heatmap",
            "x,y",
            "--heatmap-colours",
            "#000,#fc0000",
            "--colour-by",
            "mixed",
            "--colours",
            "u=teal,w=red"
        );
        Assert.Equal(
            ["#000000", "#fc0000", "#000000", "#800000", "#000000", "#fc0000", "#800000"],
            Fills(svg, "strips")
        );
        Assert.Equal(["mixed", "u", "v", "Heat map", "10", "5", "0"], Texts(svg, "legend"));
        Assert.Equal("#008080", Fills(svg, "markers")[0]);
        Assert.Contains("a colour is given for 'w'", warnings);
    }

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("2", 2)]
    public void A_long_branch_is_shortened_and_says_its_length(string rule, double drawn)
    {
        XElement svg = Draw("--shorten", rule);
        double[] ends = [.. Group(svg, "names").Elements().Select(text => (double)text.Attribute("x")!)];

        // The tips c and d are one unit apart, and a lies three from the root.
        Assert.Equal(drawn, 3 + ((ends[0] - ends[1]) / (ends[4] - ends[3])), 0.01);
        Assert.Equal(["9"], Texts(svg, "breaks"));
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_figure_has_its_stated_size_and_font_and_holds_all_its_text(string layout)
    {
        XElement svg = Draw(
            "--page",
            "120x90",
            "--font-size",
            "7",
            "--layout",
            layout,
            "--labels",
            "{species}",
            "--clades",
            "genus"
        );
        double[] box =
        [
            .. svg.Attribute("viewBox")!
                .Value.Split(' ')
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(("120mm", "90mm"), (svg.Attribute("width")!.Value, svg.Attribute("height")!.Value));
        Assert.Equal(7, (double)Group(svg, "names").Attribute("font-size")! * 120 / box[2] * 72 / 25.4, 0.05);
        Assert.All(Numbers(Group(svg, "branches")).Take(2).Zip([0, 1]), start =>
            Assert.InRange(start.First - box[start.Second], 0, box[2 + start.Second])
        );
        Draw("--page", "25x25", "--font-size", "12", "--layout", layout);
        Assert.Contains("to fit the page, the text is only", warnings);
    }

    [FontFact]
    public void A_tall_tree_runs_over_pages_and_a_PNG_knows_its_size()
    {
        string tree = cli.Write("t.nwk", Newick.Write(SampleTrees.Caterpillar(200)));
        Assert.Equal("", cli.Run("draw", tree, "--page", "a4", "-o", cli.PathOf("t.pdf")).Error);
        Assert.Equal(3, File.ReadAllText(cli.PathOf("t.pdf"), Encoding.Latin1).Split("/MediaBox [0 0 595").Length - 1);

        cli.Run("draw", tree, "--page", "50.8x25.4", "--no-names", "-o", cli.PathOf("t.png")).Succeeds();
        using var png = SkiaSharp.SKBitmap.Decode(cli.PathOf("t.png"));
        Assert.Equal((1200, 600), (png.Width, png.Height));
        Assert.Contains("7048597300005C46", Convert.ToHexString(File.ReadAllBytes(cli.PathOf("t.png"))));
    }

    [Fact]
    public void A_clade_table_from_a_pipe_serves_the_figure_and_iTOL()
    {
        string tree = cli.Write("t.nwk", Tree);
        cli.Input = "Pair\ta\tb\n";
        cli.Run("draw", tree, "--clades", "-", "-o", cli.PathOf("t.svg"), "--itol", cli.PathOf("itol")).Succeeds();
        Assert.Equal(["Pair"], Texts(XElement.Parse(cli.Read("t.svg")), "clades"));
        Assert.Contains("\na|b\ta|b\t", cli.Read("itol/clades-bracket.txt"));
    }

    [Fact]
    public void The_files_for_iTOL_have_the_same_annotation()
    {
        Draw(
            "--itol",
            cli.PathOf("itol"),
            "--labels",
            "*{species}*",
            "--clades",
            "genus",
            "--clade-style",
            "branches",
            "--colours",
            "C=red,u=blue",
            "--strips",
            "mixed",
            "--heatmap",
            "x,y",
            "--collapse",
            "A",
            "--support-dots",
            "95"
        );
        Assert.Equal(Tree + "\n", cli.Read("itol/tree.nwk"));
        Assert.Contains("\nb\t<i>A &lt;b&gt;</i>\n", cli.Read("itol/labels.txt"));
        Assert.Contains("\nc|d\tclade\t#ff0000\t", cli.Read("itol/clades-branches.txt"));
        Assert.Contains("\na\t#0000ff\tu\n", cli.Read("itol/strip1.txt"));
        Assert.Contains("DATA\nout\t0\tX\na\t10\t5\n", cli.Read("itol/heatmap.txt"));
        Assert.Contains("\nc|d\t2\t1\t#1a1a1a\t0\t1\n", cli.Read("itol/support.txt"));
        Assert.Equal("COLLAPSE\nDATA\na|b\n", cli.Read("itol/collapse.txt"));
        Draw("--itol", cli.PathOf("itol"));
        Assert.Contains("also holds clades-branches.txt, collapse.txt", warnings);
    }

    [Theory]
    [InlineData("--labels *{species}", 2, "a * has no partner")]
    [InlineData("--labels {nothing}", 1, "has no column 'nothing'")]
    [InlineData("--clades nothing", 1, "has no column 'nothing'")]
    [InlineData("--clades genus --collapse Z", 1, "no clade is named 'Z'; choose from")]
    [InlineData("--clade-style box", 2, "needs --clades")]
    [InlineData("--heatmap genus", 1, "which is no number")]
    [InlineData("--colours u=bleu", 2, "'bleu' is no colour")]
    [InlineData("--support-dots high", 2, "up to three thresholds")]
    [InlineData("--support-dots 1/2/3", 1, "fewer support values")]
    [InlineData("--page 10", 2, "a4, letter")]
    [InlineData("--max-tips 2", 2, "from 3 up")]
    public void A_fault_is_named(string flags, int exitCode, string message) =>
        Run(flags.Split(' ')).Fails(exitCode, message);

    private static XElement Group(XElement svg, string id) =>
        svg.Elements().Single(group => (string?)group.Attribute("id") == id);

    private static string[] Texts(XElement svg, string id) =>
        [.. Group(svg, id).Elements(svg.Name.Namespace + "text").Select(text => text.Value)];

    private static string[] Fills(XElement svg, string id) =>
        [.. Group(svg, id).Elements().Attributes("fill").Select(fill => fill.Value)];

    private static double[] Numbers(XElement group) =>
        [
            .. Number()
                .Matches(group.Elements().First().Attribute("d")!.Value)
                .Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture)),
        ];

    [GeneratedRegex(@"-?[\d.]+")]
    private static partial Regex Number();

    private CliResult Run(string[] flags) =>
        cli.Run(["draw", cli.Write("tree.nwk", Tree), "--metadata", cli.Write("table.csv", Table), .. flags]);

    private XElement Draw(params string[] flags)
    {
        CliResult run = Run(flags);
        warnings = run.Error;
        return XElement.Parse(run.Succeeds(), LoadOptions.PreserveWhitespace);
    }
}
