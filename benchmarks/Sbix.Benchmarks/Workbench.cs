using System.Diagnostics;
using System.Globalization;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>The wall time and peak memory of a whole process, and the file that holds its standard output.</summary>
internal sealed record Measurement(double Seconds, double Megabytes, string Output);

/// <summary>A scratch folder, and a way to run and measure programs in it.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sbix-bench-");
    private int runs;

    public static RunContext AllCores { get; } = new() { Threads = Environment.ProcessorCount };

    /// <summary>The first of these programs that is on PATH.</summary>
    public static string? Find(params string[] names) =>
        names.FirstOrDefault(name =>
            (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Any(directory => File.Exists(Path.Combine(directory, name)))
        );

    public static Tree ReadTree(string path) => TreeReader.ReadOne(new InputFile(path), RunContext.Silent);

    public static int Missed(Tree reference, Tree tree) =>
        TreeComparison.Compare(reference, tree, "a benchmark's tree").Missed;

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public string Write(string name, Alignment alignment)
    {
        using (FileStream stream = File.Create(PathOf(name)))
            Phylogeny.WriteFasta(stream, alignment);
        return PathOf(name);
    }

    public string Write(string name, Tree tree)
    {
        File.WriteAllText(PathOf(name), Newick.Write(tree) + "\n");
        return PathOf(name);
    }

    public Measurement Run(params string[] command)
    {
        string output = PathOf($"run{Interlocked.Increment(ref runs)}");
        var start = new ProcessStartInfo(
            "sh",
            ["-c", "exec env time -f %M -o \"$0.memory\" \"$@\" >\"$0\" 2>\"$0.log\" </dev/null", output, .. command]
        )
        {
            WorkingDirectory = folder.FullName,
        };
        long began = Stopwatch.GetTimestamp();
        using Process process = Process.Start(start)!;
        process.WaitForExit();
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException(
                $"'{string.Join(' ', command)}' failed: {File.ReadLines(output + ".log").LastOrDefault()}"
            );
        return new Measurement(
            seconds,
            double.Parse(File.ReadLines(output + ".memory").Last(), CultureInfo.InvariantCulture) * 1024 / 1e6,
            output
        );
    }

    /// <summary>
    /// The median of nine runs of a command that takes under 1 s, of three under 10 s, and otherwise one run.
    /// </summary>
    public Measurement Time(params string[] command)
    {
        List<Measurement> results = [Run(command)];
        while (
            results.Count
            < (
                results[0].Seconds < 1 ? 9
                : results[0].Seconds < 10 ? 3
                : 1
            )
        )
            results.Add(Run(command));
        return results.OrderBy(result => result.Seconds).ElementAt(results.Count / 2);
    }

    /// <summary>
    /// DNA of 1,000 sites from the tool's own generator: Kimura's on the paper's trees, or GTR with gamma rates on deep
    /// ones.
    /// </summary>
    public (string Alignment, string Tree) Simulate(int taxa, double rate, bool isDeep = false)
    {
        var (alignment, tree) = (PathOf($"{taxa}-{rate}.fasta"), PathOf($"{taxa}-{rate}.nwk"));
        string[] kind = isDeep ? ["--model", "gtr", "--gamma", "1", "--shape", "deep"] : ["--model", "k80"];
        Run([
            "sbix",
            "simulate",
            "--taxa",
            $"{taxa}",
            "--sites",
            "1000",
            "--rate",
            $"{rate}",
            .. kind,
            "--tree",
            tree,
            "-o",
            alignment,
        ]);
        return (alignment, tree);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
