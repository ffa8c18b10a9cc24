using System.Text;
using System.Text.Json.Nodes;
using Sbix.Drawing;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Drawing;

public class HtmlReportTests
{
    private static readonly ReportContent Plain = new()
    {
        Title = "genes",
        Annotation = new(Newick.Parse("(a:1,b:2,(c:1,d:1)0.05:3);"), TipDecoration.None),
    };

    [Fact]
    public void No_content_becomes_markup()
    {
        const string Text = "</script><em>{{data}}";
        string page = Write(
            new ReportContent
            {
                Title = Text,
                Annotation = new(Newick.Parse($"('{Text}',b,(c,d)'{Text}');"), TipDecoration.None),
                Settings = [(Text, Text)],
                Warnings = [Text],
                Methods = Text,
                TaxonFrustration = [(Text, 1)],
            }
        );

        Assert.DoesNotContain("<em>", page);
        Assert.Equal(6, page.Split("&lt;/script&gt;&lt;em&gt;{{data}}").Length - 1);
        Assert.Equal(Text, (string?)Data(page)["labels"]![1]);
    }

    [Fact]
    public void The_references_follow_the_methods() =>
        Assert.Matches(
            "We did.*Someone &amp; al",
            Write(Plain with { Methods = "We did.", References = ["Someone & al"] })
        );

    [Fact]
    public void The_margin_has_its_own_threshold_and_is_called_no_probability()
    {
        JsonNode support = Data(Write(Plain with { SupportKind = SupportKind.FrustrationMargin }))["support"]!;
        Assert.Equal(SupportScale.WeakMargin, (double)support["weakBelow"]!);
        Assert.Contains("not a probability", (string?)support["meaning"]);
        Assert.Equal("[null,null,null,0.05,null,null]", support["values"]!.ToJsonString());
    }

    [Fact]
    public void The_most_frustrated_taxa_come_first() =>
        Assert.Equal(
            ["c", "a"],
            Data(Write(Plain with { TaxonFrustration = [("a", 1), ("b", double.NaN), ("c", 2)] }))["frustrated"]!
                .AsArray()
                .Select(taxon => (string?)taxon!["name"])
        );

    [Theory]
    [InlineData(2, 1)]
    [InlineData(20, 190)]
    [InlineData(60, 1770)]
    [InlineData(300, DistanceSample.MaxPairs)]
    public void Sampled_pairs_are_distinct_and_have_their_path_lengths(int taxa, int count)
    {
        Tree tree = SampleTrees.Random(taxa, new SeededRandom((ulong)taxa));
        List<PairDistance> pairs = DistanceSample.Take(tree, (_, _) => 1);

        Assert.Equal((count, count), (pairs.Count, pairs.DistinctBy(pair => (pair.First, pair.Second)).Count()));
        Assert.All(pairs, pair =>
        {
            bool IsAbove(int node, int leaf) => node <= leaf && leaf < tree.SubtreeEnd(node);
            double length = Enumerable
                .Range(1, tree.NodeCount - 1)
                .Where(node => IsAbove(node, pair.First) != IsAbove(node, pair.Second))
                .Sum(node => tree.Length(node) ?? 0);
            Assert.Equal(length, pair.OnTree, 1e-9);
        });
    }

    [Fact]
    public void Pairs_without_an_input_distance_are_left_out() =>
        Assert.Equal(
            [2, 6, 6],
            DistanceSample
                .Take(Plain.Tree, (first, _) => first == "a" ? double.NaN : 1)
                .Select(pair => pair.OnTree)
                .Order()
        );

    private static string Write(ReportContent content)
    {
        using var stream = new MemoryStream();
        HtmlReport.Write(stream, content);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static JsonNode Data(string page) =>
        JsonNode.Parse(page.Split("type=\"application/json\">")[1].Split("</script>")[0])!;
}
