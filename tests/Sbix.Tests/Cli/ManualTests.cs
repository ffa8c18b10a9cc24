using System.Text.RegularExpressions;
using Sbix.Formats;
using Sbix.Trees;

namespace Sbix.Tests.Cli;

/// <summary>Runs the commands of the README, the tutorial and the gallery as they are written there.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void The_commands_of_the_README_run()
    {
        List<string> outputs = RunAll("README.md");
        Assert.InRange(outputs.Count, 5, 20);
        Assert.Equal(24, Newick.Parse(outputs[0]).LeafCount);
    }

    [Fact]
    public void The_tutorial_runs_and_says_what_happens()
    {
        string text = File.ReadAllText(Repository.PathOf("docs/tutorial.md"));
        List<string> outputs = RunAll("docs/tutorial.md");
        Assert.Contains(outputs[1], text);
        Assert.Equal(File.ReadAllText(Repository.PathOf("docs/images/tutorial.svg")), cli.Read("tree.svg"));

        Tree tree = Newick.Parse(cli.Read("tree.nwk"));
        double weakest = Enumerable.Range(0, tree.NodeCount).Min(tree.Support)!.Value;
        Assert.Contains($"the weakest has {weakest}", text);
        Assert.Equal(24, Newick.Parse(cli.Read("larger.nwk")).LeafCount);
    }

    [Fact]
    public void The_gallery_shows_what_its_commands_draw()
    {
        RunAll("docs/figures.md");
        Assert.All(["journal", "traits", "circle", "unrooted", "large"], name =>
            Assert.Equal(File.ReadAllText(Repository.PathOf($"docs/images/{name}.svg")), cli.Read($"{name}.svg"))
        );
    }

    /// <summary>The standard output of each command.</summary>
    private List<string> RunAll(string page)
    {
        List<string> outputs = [];
        foreach (Match line in Command().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            if (line.Groups["lines"].Success)
            {
                int count = int.Parse(line.Groups["lines"].Value, System.Globalization.CultureInfo.InvariantCulture);
                cli.Input = string.Join('\n', File.ReadLines(Placed(line.Groups["piped"].Value)).Take(count));
            }
            outputs.Add(
                cli.Run([.. Word().Matches(line.Groups["words"].Value).Select(word => Placed(word.Value.Trim('\'')))])
                    .Succeeds()
            );
        }
        return outputs;
    }

    /// <summary>Examples are in the checkout, and other files in the scratch folder.</summary>
    private string Placed(string word) =>
        word.StartsWith("examples/", StringComparison.Ordinal) ? Repository.PathOf(word)
        : FileName().IsMatch(word) ? cli.PathOf(word)
        : word;

    [GeneratedRegex(
        @"^(head -n (?<lines>\d+) (?<piped>\S+) \| )?(sbix|dotnet run --project src/Sbix.Cli --) "
            + @"(?<words>([^#\n]|(?<! )#)+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Command();

    [GeneratedRegex(@"\w\.[a-z]+$")]
    private static partial Regex FileName();

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Word();
}
