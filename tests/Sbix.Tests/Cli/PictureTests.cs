using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Sbix.Drawing;
using SkiaSharp;

namespace Sbix.Tests.Cli;

/// <summary>A test of text in PNG or PDF, which a machine without fonts passes over.</summary>
public sealed class FontFactAttribute : FactAttribute
{
    public FontFactAttribute() => Skip = FontSet.Installed().Count == 0 ? "No font is installed." : null;
}

public sealed class PictureTests : IDisposable
{
    private const string Tree = "(Gallus:4,(Mus:1,Rattus:2)95:2,(Equus:2,Canis:1)40:3);";
    private const string Table = "name,diet\nGallus,seeds\nMus,seeds\nRattus,all\nEquus,grass\nCanis,all\n";
    private const string Matrix = "4\nGallus 0 3 8 9\nMus 3 0 9 10\nRattus 8 9 0 9\nEquus 9 10 9 0\n";
    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [FontFact]
    public void A_PNG_has_the_names_and_colours_of_the_SVG_in_the_same_places()
    {
        var svg = XElement.Load(Draw("tree.svg"));
        using SKBitmap png = SKBitmap.Decode(Draw("tree.png"));
        double[] page = Numbers(svg.Attribute("viewBox")!.Value);
        SKColor DotAt(double x, double y) => png.GetPixel((int)(3 * (x - page[0])), (int)(3 * (y - page[1])));
        IEnumerable<XElement> Group(string id) =>
            svg.Elements().Single(group => (string?)group.Attribute("id") == id).Elements();

        Assert.Equal((3 * page[2], 3 * page[3]), (png.Width, png.Height));
        Assert.All(Group("names"), name =>
            Assert.Contains(Enumerable.Range(0, 40), step =>
                DotAt((double)name.Attribute("x")! + (step / 3.0), (double)name.Attribute("y")! - 3).Red < 80
            )
        );
        Assert.All(Group("strips").Where(mark => mark.Name.LocalName == "path"), cell =>
        {
            double[] corner = Numbers(cell.Attribute("d")!.Value);
            Assert.Equal(SKColor.Parse(cell.Attribute("fill")!.Value), DotAt(corner[0] + 5, corner[1] + 5));
        });
    }

    [FontFact]
    public void A_PDF_has_text_in_an_embedded_font_and_is_the_same_every_time()
    {
        string pdf = File.ReadAllText(Draw("tree.pdf"), Encoding.Latin1);
        Assert.StartsWith("%PDF-", pdf);
        Assert.Contains("/ToUnicode", pdf);
        Assert.DoesNotContain("/Subtype /Image", pdf);
        Assert.Equal(pdf, File.ReadAllText(Draw("again.pdf"), Encoding.Latin1));
    }

    [FontFact]
    public void A_letter_that_no_font_has_is_warned_of()
    {
        CliResult result = cli.Run("draw", cli.Write("tree.nwk", "(a\U0010FFFD,b,c);"), "-o", cli.PathOf("tree.png"));
        result.Succeeds();
        Assert.Contains("no installed font has all the letters of 'a\U0010FFFD'", result.Error);
    }

    [Fact]
    public void With_no_font_the_error_says_what_to_install()
    {
        using var fonts = new FontSet([], "tree.nwk");
        Assert.Contains(
            "fonts-liberation",
            Assert.Throws<InputException>(() => fonts.Runs(new Label("a", 11, default))).Message
        );
    }

    [Fact]
    public void A_figure_too_large_for_PNG_is_refused_and_leaves_no_file()
    {
        cli.Run("draw", cli.Write("tree.nwk", Tree), "--width", "90000", "-o", cli.PathOf("tree.png"))
            .Fails(1, "too large for PNG");
        Assert.False(File.Exists(cli.PathOf("tree.png")));
    }

    [Fact]
    public void Weak_branches_are_collapsed_on_the_page_too()
    {
        cli.Run("draw", cli.Write("tree.nwk", Tree), "--collapse-below", "70", "-o", cli.PathOf("tree.html"))
            .Succeeds();
        Assert.Contains("\"parents\":[-1,0,0,2,2,0,0]", cli.Read("tree.html"));
    }

    [Fact]
    public void The_report_of_a_run_takes_metadata_and_names_no_folder()
    {
        string table = cli.Write("diets.csv", Table.Replace("Mus,seeds\n", ""));
        string start = cli.Write("start.nwk", "(Gallus,Mus,(Rattus,Equus));");
        cli.Run(
                "infer",
                cli.Write("genes.phy", Matrix),
                "--start",
                start,
                "--report",
                cli.PathOf("page.html"),
                "--metadata",
                table
            )
            .Succeeds();

        string page = cli.Read("page.html");
        Assert.Contains("\"colours\":{\"title\":\"diet\"", page);
        Assert.Contains("<dd>genes.phy: ", page);
        Assert.Contains("<li>diets.csv: no ", page);
        Assert.DoesNotContain(Path.GetFileName(cli.Folder), page);
    }

    [Fact]
    public void A_wrong_column_is_refused_before_the_data_are_read() =>
        cli.Run(
                "infer",
                cli.PathOf("absent.phy"),
                "--report",
                cli.PathOf("page.html"),
                "--metadata",
                cli.Write("diets.csv", Table),
                "--strips",
                "host"
            )
            .Fails(1, "has no column 'host'");

    private static double[] Numbers(string text) =>
        [
            .. Regex
                .Matches(text, @"-?[\d.]+")
                .Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture)),
        ];

    private string Draw(string name)
    {
        cli.Run(
                "draw",
                cli.Write("tree.nwk", Tree),
                "--metadata",
                cli.Write("diets.csv", Table),
                "--strips",
                "diet",
                "-o",
                cli.PathOf(name)
            )
            .Succeeds();
        return cli.PathOf(name);
    }
}
