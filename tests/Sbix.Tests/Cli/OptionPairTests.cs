using System.Globalization;
using System.Text.Json;
using Sbix.Formats;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests.Cli;

/// <summary>The rules of docs/commands.md on how flags combine, for every pair of them.</summary>
public sealed class OptionPairTests : IDisposable
{
    /// <summary>These choose the distance method, or tune it.</summary>
    private static readonly string[] OfDistances =
    [
        "--method nj",
        "--method bme",
        "--method pauplin",
        "--model k80",
        "--start bionj",
        "--start @start.nwk",
        "--exact",
        "--search anneal --anneal-sweeps 20",
    ];

    private static readonly string[] OfLikelihood =
    [
        "--effort normal",
        "--effort thorough",
        "--ml-model HKY+G4",
        "--ml-model MFP",
        "--partitions @parts.txt",
    ];

    private static readonly string[] OtherSettings =
    [
        "",
        "--effort quick",
        "--k 2",
        "--gamma 0.7",
        "--anneal-beta 2",
        "--keep-negative",
        "--seed 5",
        "--constraint @constraint.nwk",
    ];

    private static readonly string[] OfLabelsRootAndFiles =
    [
        "--local-support",
        "--margins",
        "--bootstrap 2",
        "--ufboot 20",
        "--midpoint",
        "--report @page.html",
        "--taxon-frustration @taxa.tsv",
        "--threads 3",
    ];

    private static readonly string[] Settings = [.. OfDistances, .. OfLikelihood, .. OtherSettings];

    private readonly CliRunner sbix = new();

    /// <summary>The data are hard enough for each criterion to give a tree of its own.</summary>
    public OptionPairTests()
    {
        SimulatedData data = Data.Deep(24, 120, 0.25, SequenceModel.Gtr, 3);
        using (FileStream file = File.Create(sbix.PathOf("genes.fasta")))
            Phylogeny.WriteFasta(file, data.Alignment);
        sbix.Write("start.nwk", Newick.Write(data.Tree));
        sbix.Write(
            "constraint.nwk",
            string.Format(CultureInfo.InvariantCulture, "(({0},{1}),({2},{3}),{4});", [.. data.Alignment.Names])
        );
        sbix.Write("parts.txt", "HKY, first = 1-60\nK80+G4, second = 61-120\n");
    }

    public static TheoryData<string> EachSetting => [.. Settings];

    public static TheoryData<string> EachOfDistances => [.. OfDistances];

    public void Dispose() => sbix.Dispose();

    [Fact]
    public void The_data_tell_the_criteria_apart() =>
        Assert.Equal(
            3,
            ((string[])["--method nj", "--start bionj", ""])
                .Select(flags => Infer(flags).Tree)
                .Distinct(new SameTopology())
                .Count()
        );

    [Theory]
    [MemberData(nameof(EachSetting))]
    public void Labels_roots_and_files_never_change_the_topology(string setting)
    {
        string[] bases = OfDistances.Contains(setting) ? [setting, setting + " --ml-model HKY+G4"] : [setting];
        foreach (string flags in bases)
        {
            Tree plain = Infer(flags).Tree;
            Assert.All(OfLabelsRootAndFiles, other =>
                Assert.Equal(plain, Infer(flags, other).Tree, new SameTopology())
            );
        }
    }

    [Fact]
    public void Nor_do_two_of_them_unless_they_are_refused_together()
    {
        Tree plain = Infer("").Tree;
        foreach (var (index, first) in OfLabelsRootAndFiles.Index())
        {
            foreach (string second in OfLabelsRootAndFiles[..index])
            {
                if (
                    (first, second)
                    is
                        ("--margins", "--local-support")
                        or
                        ("--bootstrap 2" or "--ufboot 20", "--margins" or "--bootstrap 2")
                )
                    Run(first, second).Fails(2, FlagOf(first));
                else
                    Assert.Equal(plain, Infer(first, second).Tree, new SameTopology());
            }
        }
    }

    [Theory]
    [MemberData(nameof(EachSetting))]
    public void The_likelihood_runs_if_it_is_asked_for_or_nothing_else_is(string first)
    {
        foreach (
            string second in Settings.TakeWhile(other => other != first).Where(other => FlagOf(other) != FlagOf(first))
        )
        {
            string[] both = [first, second];
            bool isWanted = both.Intersect(OfLikelihood).Any() || !both.Intersect(OfDistances).Any();
            Outcome outcome = Infer(first, second);
            Assert.True(
                (isWanted && !both.Contains("--effort quick")) == outcome.LogLikelihood.HasValue,
                $"{first} {second}"
            );
        }
    }

    /// <summary>
    /// If two runs print the same bytes although their settings differ in one flag, that has had no effect.
    /// </summary>
    [Theory]
    [MemberData(nameof(EachSetting))]
    public void A_setting_of_the_likelihood_has_an_effect_or_a_warning(string first)
    {
        string plain = Run(first).Succeeds();
        foreach (
            string second in ((string[])["--ml-model HKY+G4", "--partitions @parts.txt", "--gamma 0.7"]).Where(other =>
                FlagOf(other) != FlagOf(first)
            )
        )
        {
            CliResult both = Run(first, second);
            Assert.True(both.Succeeds() != plain || WarnsOf(both, FlagOf(second)), $"{first} {second}");
        }
    }

    [Theory]
    [InlineData("--effort quick --ml-model HKY", "--ml-model")]
    [InlineData("--effort quick --partitions @parts.txt", "--partitions")]
    [InlineData("--ml-model HKY --gamma 0.7", "--gamma")]
    [InlineData("--ml-model HKY+G4{2} --gamma 0.7", "--gamma")]
    [InlineData("--average", "--average")]
    [InlineData("--values similarity", "--values")]
    [InlineData("--method nj --k 2", "--k")]
    [InlineData("--method pauplin --k 2", "--k")]
    [InlineData("--method bme --exact", "--exact")]
    [InlineData("--method nj --search anneal", "--search")]
    [InlineData("--method nj --start bionj", "--start")]
    [InlineData("--anneal-beta 2", "--anneal-beta")]
    [InlineData("--keep-negative", "--keep-negative")]
    [InlineData("--start @start.nwk --effort normal --k 2", "--k")]
    [InlineData("--start @start.nwk --keep-topology --effort thorough", "--effort")]
    public void An_option_without_effect_is_named_in_a_warning(string flags, string idle) =>
        Assert.True(WarnsOf(Run(flags), idle));

    [Theory]
    [MemberData(nameof(EachOfDistances))]
    public void An_option_with_an_effect_gets_none(string flags) =>
        Assert.DoesNotContain("no effect", Run(flags, "--effort normal").Error);

    [Fact]
    public void A_given_tree_never_ends_less_likely_than_it_came()
    {
        foreach (string source in (string[])["--effort thorough", "--method nj"])
        {
            sbix.Write("given.nwk", Run(source).Succeeds());
            foreach (string model in (string[])["", "--ml-model GTR+I+G4", "--partitions @parts.txt"])
            {
                double given = Infer("--start @given.nwk --keep-topology", model).LogLikelihood!.Value;
                Assert.InRange(Infer("--start @given.nwk --effort normal", model).LogLikelihood!.Value, given, 0);
            }
        }
    }

    [Fact]
    public void A_kept_tree_gets_the_replicates_of_a_free_run()
    {
        Run("--bootstrap 3 --save-replicates @free.nwk").Succeeds();
        Run("--start @start.nwk --keep-topology --bootstrap 3 --save-replicates @kept.nwk").Succeeds();
        Assert.Equal(sbix.Read("free.nwk"), sbix.Read("kept.nwk"));
    }

    [Theory]
    [InlineData("--start @start.nwk --keep-topology --effort quick", "Left out")]
    [InlineData("--model k80", "Left out")]
    [InlineData("--model k80 --local-support", "in per cent, under the model")]
    public void The_summary_says_once_what_ran_in_place_of_the_likelihood_search(string flags, string words) =>
        Assert.Single(Run(flags).Error.Split('\n'), line => line.Contains(words, StringComparison.Ordinal));

    [Fact]
    public void A_likelihood_model_given_as_a_distance_model_is_pointed_to_its_flag() =>
        Run("--model GTR+G").Fails(2, "--ml-model");

    private static string FlagOf(string flags) => flags.Split(' ')[0];

    private static bool WarnsOf(CliResult run, string flag) =>
        run
            .Error.Split('\n')
            .Any(line =>
                line.Contains("warning", StringComparison.Ordinal) && line.Contains(flag, StringComparison.Ordinal)
            );

    private CliResult Run(params string[] flags)
    {
        IEnumerable<string> words = flags.SelectMany(text => text.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return sbix.Run([
            "infer",
            sbix.PathOf("genes.fasta"),
            .. words.Select(word => word[0] == '@' ? sbix.PathOf(word[1..]) : word),
        ]);
    }

    private Outcome Infer(params string[] flags)
    {
        Tree tree = Newick.Parse(Run([.. flags, "--summary @run.json"]).Succeeds());
        using var summary = JsonDocument.Parse(sbix.Read("run.json"));
        JsonElement score = summary.RootElement.GetProperty("datasets")[0].GetProperty("log_likelihood");
        return new Outcome(tree, score.ValueKind == JsonValueKind.Null ? null : score.GetDouble());
    }

    private sealed record Outcome(Tree Tree, double? LogLikelihood);

    private sealed class SameTopology : IEqualityComparer<Tree>
    {
        public bool Equals(Tree? first, Tree? second) => Phylogeny.Compare(first!, second!).Rf == 0;

        public int GetHashCode(Tree tree) => 0;
    }
}
