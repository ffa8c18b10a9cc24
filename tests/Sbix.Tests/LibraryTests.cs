using System.Diagnostics;
using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests;

public class LibraryTests
{
    private static string Beside(string path) => Path.Combine(AppContext.BaseDirectory, path);

    [Fact]
    public async Task The_example_in_the_docs_is_the_one_that_is_compiled_and_it_runs()
    {
        Assert.Contains(
            await File.ReadAllTextAsync(Repository.PathOf("examples/library/Program.cs")),
            await File.ReadAllTextAsync(Repository.PathOf("docs/library.md"))
        );
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Beside("Example.dll"), Repository.PathOf("examples/simulated.fasta")]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process example = Process.Start(start)!;
        string[] streams = await Task.WhenAll(
            example.StandardOutput.ReadToEndAsync(),
            example.StandardError.ReadToEndAsync()
        );
        string[] trees = streams[0].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(13, Data.TotalLength(Newick.Parse(trees[0])), 1e-6);
        Assert.Equal(24, Newick.Parse(trees[1]).LeafCount);
    }

    [Theory]
    [InlineData(StartMethod.Auto, false, SearchStrategy.Greedy)]
    [InlineData(StartMethod.Insert, false, SearchStrategy.Greedy)]
    [InlineData(StartMethod.Random, true, SearchStrategy.Greedy)]
    [InlineData(StartMethod.Random, false, SearchStrategy.Anneal)]
    public void A_run_can_be_cancelled_from_any_of_its_stages(StartMethod start, bool exact, SearchStrategy search)
    {
        Dataset data = Data.Kimura(40, 200, 0.1, 1).Alignment;
        var options = new InferenceOptions
        {
            Start = start,
            Exact = exact,
            Search = search,
            AnnealSweeps = 3,
            Bootstrap = 2,
            Threads = 1,
        };
        var stages = new HashSet<string>();
        Phylogeny.Infer(data, options, new Listener(step => stages.Add(step.Stage)));
        Assert.True(stages.Count >= 5);
        foreach (string stage in stages)
        {
            using var stop = new CancellationTokenSource();
            var listener = new Listener(step =>
            {
                if (step.Stage == stage)
                    stop.Cancel();
            });
            Assert.ThrowsAny<OperationCanceledException>(() => Phylogeny.Infer(data, options, listener, stop.Token));
        }
    }

    [Fact]
    public void Bad_matrices_and_options_are_refused()
    {
        Assert.Throws<ArgumentException>(() =>
            new DistanceMatrix(
                ["a", "b"],
                new double[,]
                {
                    { 0, 1 },
                    { 2, 0 },
                }
            )
        );
        Assert.Throws<ArgumentException>(() =>
            new DistanceMatrix(
                ["a", "b"],
                new double[,]
                {
                    { 0, 1 },
                    { 0, 0 },
                }
            )
        );
        Assert.Throws<ArgumentException>(() =>
            new DistanceMatrix(
                ["a", "b"],
                new double[,]
                {
                    { 0, -1 },
                    { -1, 0 },
                }
            )
        );
        Assert.Throws<ArgumentException>(() => new DistanceMatrix(["a", "a"], new double[2, 2]));
        Assert.Throws<ArgumentException>(() => new DistanceMatrix(["a", "b"], new double[3, 3]));
        var lower = new DistanceMatrix(
            ["a", "b"],
            new double[,]
            {
                { 0, 0 },
                { 2, 0 },
            }
        );
        Assert.Equal(2, lower[0, 1]);
        Assert.Throws<ArgumentException>(() => Phylogeny.Infer(lower, new InferenceOptions { K = -1 }));
        Assert.Throws<InputException>(() => Phylogeny.Infer(lower, new InferenceOptions { Bootstrap = 5 }));
    }

    [Fact]
    public void Sequences_in_memory_go_through_every_verb()
    {
        (string, string)[] sequences =
        [
            ("a", "AAAAAAAACC"),
            ("b", "AAAAAAAACG"),
            ("c", "AATTTAAAAA"),
            ("d", "AATTTAAATA"),
            ("e", "GATTTAAATA"),
        ];
        Alignment all = Phylogeny.AlignmentOf(sequences);
        Assert.Equal(5, Phylogeny.Distances(all, new InferenceOptions { Model = DistanceModel.Snp })[0, 2]);

        Tree grown = Phylogeny.Add(
            Phylogeny.Infer(Phylogeny.AlignmentOf(sequences[..4])).Tree,
            all,
            new InferenceOptions { Model = DistanceModel.P }
        );
        Assert.Equal(
            new SplitDifference(Missed: 0, Extra: 0, Shared: 2),
            Phylogeny.Compare(Newick.Parse("((a,b),c,(d,e));"), grown)
        );

        Tree rooted = Phylogeny.Root(
            Phylogeny.Support(grown, [grown, Newick.Parse("((a,c),b,(d,e));")]),
            RootPlace.Outgroup("a", "b")
        );
        Assert.Equal([50, 50], rooted.Children(0).Select(rooted.Support));

        using var figure = new MemoryStream();
        Phylogeny.Draw(figure, rooted);
        Assert.Contains(">100</text>", System.Text.Encoding.UTF8.GetString(figure.ToArray()));
        Assert.Equal(7, Phylogeny.Simulate(new SimulationSettings(7, 20, 0.1)).Tree.LeafCount);
    }

    [Fact]
    public void Sequences_in_memory_are_checked_as_a_file_is()
    {
        Assert.Contains(
            "'b' has 3 sites",
            Assert.Throws<InputException>(() => Phylogeny.AlignmentOf([("a", "ACGT"), ("b", "ACG")])).Message
        );
        Assert.Contains(
            "'a'",
            Assert.Throws<InputException>(() => Phylogeny.AlignmentOf([("a", "ACGT"), ("a", "ACGA")])).Message
        );
        Assert.Throws<InputException>(() => Phylogeny.AlignmentOf([]));
        Assert.Throws<ArgumentException>(() => Phylogeny.Simulate(new SimulationSettings(1, 10, 0.1)));
    }

    [Fact]
    public void Ambiguity_codes_survive_reading_and_count_as_missing_in_distances()
    {
        string rest = new('A', 70);
        Alignment alignment = Phylogeny.AlignmentOf([
            ("a", "RRRR" + rest + "y"),
            ("b", "YYYY" + rest + "y"),
            ("c", "ACGN" + rest + "C"),
            ("d", "ACTT" + rest + "C"),
        ]);
        Assert.Equal([0, 1, 2, 3], AlignmentSelection.FirstIdentical(alignment.Rows, Data.Silent));
        Assert.Equal(0, Phylogeny.Distances(alignment, new InferenceOptions { Model = DistanceModel.Snp })[0, 2]);
        Assert.Equal([2], new ColumnSummary(alignment, Data.Silent).Variable);
        Assert.StartsWith(
            $">a\nRRRR{rest}Y\n",
            System.Text.Encoding.UTF8.GetString(
                Formats.Reading.Written(stream => Phylogeny.WriteFasta(stream, alignment))
            )
        );
    }

    [Fact]
    public void A_call_written_for_the_first_release_is_not_ambiguous() =>
        Assert.Equal(5, Phylogeny.Infer(Data.Noise(5, 1), null, null).Tree.LeafCount);

    private sealed class Listener(Action<RunProgress> onReport) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => onReport(value);
    }
}
