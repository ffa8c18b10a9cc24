using System.Text.RegularExpressions;
using Sbix.Runtime;

namespace Sbix.Tests;

/// <summary>The rules of docs/code.md, read off the source.</summary>
public partial class LayerTests
{
    private static readonly string Library = Repository.PathOf("src/Sbix");

    /// <summary>The folders of the map's table, in its order.</summary>
    private static readonly List<string> Layers =
    [
        .. MapRow().Matches(File.ReadAllText(Repository.PathOf("docs/code.md"))).Select(row => row.Groups[1].Value),
    ];

    private static IEnumerable<(string Folder, string Path, string Code)> Sources() =>
        from path in Directory.EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories)
        let parts = Path.GetRelativePath(Library, path).Split(Path.DirectorySeparatorChar)
        where parts[0] is not ("obj" or "bin")
        select (parts.Length > 1 ? parts[0] : "", path, Comment().Replace(File.ReadAllText(path), ""));

    [Fact]
    public void A_folder_uses_only_those_above_it_in_the_map()
    {
        Assert.Equal(
            Sources().Select(file => file.Folder).Where(folder => folder != "").Distinct().Order(),
            Layers.Order()
        );
        string[] breaches =
        [
            .. from file in Sources()
            where file.Folder != ""
            from use in UsedFolder().Matches(file.Code)
            where
                use.Value.StartsWith("Phylogeny", StringComparison.Ordinal)
                || Layers.IndexOf(use.Groups[1].Value) > Layers.IndexOf(file.Folder)
            select $"{file.Path}: {use.Value}",
        ];
        Assert.Empty(breaches);
    }

    [Fact]
    public void Only_the_table_of_kinds_asks_what_a_data_set_is() =>
        Assert.Equal(
            ["Evidence.cs"],
            Sources().Where(file => TypeTest().IsMatch(file.Code)).Select(file => Path.GetFileName(file.Path))
        );

    [Fact]
    public void The_library_names_no_flag() =>
        Assert.Empty(Sources().Where(file => Flag().IsMatch(file.Code)).Select(file => file.Path));

    [Fact]
    public void The_command_has_words_for_every_remedy_and_no_view_of_internals()
    {
        Assert.All(Enum.GetValues<Remedy>().Skip(1), remedy => Assert.NotEmpty(Sbix.Cli.RemedyFlags.Of(remedy)));
        Assert.DoesNotContain("Sbix.Cli", File.ReadAllText(Path.Combine(Library, "Sbix.csproj")));
    }

    [GeneratedRegex(@"^\| `(\w+)/` \|", RegexOptions.Multiline)]
    private static partial Regex MapRow();

    [GeneratedRegex(@"^\s*//.*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\bSbix\.(\w+)|\bPhylogeny\.")]
    private static partial Regex UsedFolder();

    [GeneratedRegex(
        @"\b(is|as|not) (Alignment|DistanceMatrix)\b|\((Alignment|DistanceMatrix)\)\w|^\s+(Alignment|DistanceMatrix) \w+ =>",
        RegexOptions.Multiline
    )]
    private static partial Regex TypeTest();

    /// <summary>Messages may quote another program's command, between backticks.</summary>
    [GeneratedRegex(@"""[^""`\n]*(?<![\w<!-])--[a-z]+[^""\n]*""|'sbix \w+'")]
    private static partial Regex Flag();
}
