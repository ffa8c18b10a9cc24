using System.Globalization;

namespace Sbix.Benchmarks;

/// <summary>
/// How far each search ends below the best known tree of published alignments. IQ-TREE scores every topology, and every
/// program has one thread.
/// </summary>
internal sealed class PublishedBenchmark(Workbench bench)
{
    private readonly Peers peers = new(bench);

    /// <summary>
    /// The index is a TSV with the columns group, name, kind, model and best, beside the files NAME.fasta.gz.
    /// </summary>
    public void Run(string index, string group)
    {
        List<(double Gain, double Seconds)[]> results = [];
        Table.Header("alignment", "sbix", "`thorough`", "IQ-TREE `--fast`");
        foreach (Dictionary<string, string> set in Sets(index).Where(set => set["group"] == group))
        {
            results.Add(Searches(set["file"], set));
            Table.Row([
                set["name"],
                .. results[^1].Select(result => $"{result.Gain:+0.0;-0.0} ({result.Seconds:0.0} s)"),
            ]);
        }

        void Total(string name, Func<(double Gain, double Seconds), double> value) =>
            Table.Row([
                name,
                .. Enumerable.Range(0, 3).Select(column => $"{results.Sum(row => value(row[column])):0}"),
            ]);
        Total("within 1, or above", result => result.Gain >= -1 ? 1 : 0);
        Total("within 10, or above", result => result.Gain >= -10 ? 1 : 0);
        Total("seconds", result => result.Seconds);
    }

    /// <summary>The rows of an index, each with the path of its alignment under "file".</summary>
    public static IEnumerable<Dictionary<string, string>> Sets(string index)
    {
        string[][] lines = [.. File.ReadLines(index).Select(line => line.Split('\t'))];
        foreach (Dictionary<string, string> set in lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary()))
        {
            set["file"] = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(index))!, set["name"] + ".fasta.gz");
            yield return set;
        }
    }

    private (double Gain, double Seconds)[] Searches(string file, Dictionary<string, string> set)
    {
        double best = double.Parse(set["best"], CultureInfo.InvariantCulture);
        string[] flags = ["-st", set["kind"] == "dna" ? "DNA" : "AA", "-m", set["model"], "-nt", "1"];
        (double, double) Ours(string effort)
        {
            Measurement run = bench.Run(
                "sbix",
                "infer",
                file,
                "--ml-model",
                set["model"],
                "--effort",
                effort,
                "--threads",
                "1"
            );
            return (peers.IqTreeScore(file, [.. flags, "-te", run.Output, "-me", "0.1"])!.Value - best, run.Seconds);
        }
        (double, double) Theirs()
        {
            Measurement run = peers.IqTree(file, [.. flags, "--fast"])!;
            return (Peers.ScoreOf(run) - best, run.Seconds);
        }
        return [Ours("normal"), Ours("thorough"), Theirs()];
    }
}
