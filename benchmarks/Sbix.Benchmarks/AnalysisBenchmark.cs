using System.Globalization;
using System.Text.Json.Nodes;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>
/// The whole analysis of published genes beside IQ-TREE's, each on one thread. IQ-TREE judges both results.
/// </summary>
internal sealed class AnalysisBenchmark(Workbench bench)
{
    private const string Criterion = "Bayesian information criterion (BIC) score: ";

    private readonly Peers peers = new(bench);

    /// <summary>The index is that of <see cref="PublishedBenchmark"/>.</summary>
    public void Run(string index, string[] names)
    {
        Table.Header(
            "alignment",
            "our model",
            "IQ-TREE's",
            "our BIC less its",
            "support differs by",
            "splits",
            "our time",
            "its time"
        );
        foreach (var set in PublishedBenchmark.Sets(index).Where(set => names.Contains(set["name"])))
        {
            string summary = bench.PathOf("summary.json");
            string[] flags = ["-st", set["kind"] == "dna" ? "DNA" : "AA", "-nt", "1"];
            Measurement ours = bench.Run([
                "sbix",
                "infer",
                set["file"],
                .. "--effort thorough --ml-model MFP --ufboot 1000 --threads 1".Split(' '),
                "--summary",
                summary,
            ]);
            string model = (string)
                JsonNode.Parse(File.ReadAllText(summary))!["datasets"]![0]!["likelihood_models"]![0]!["name"]!;
            double Judged(string name, string tree) =>
                BicOf(peers.IqTree(set["file"], [.. flags, "-m", name, "-te", tree, "-me", "0.1"])!);
            Measurement theirs = peers.IqTree(set["file"], [.. flags, "-m", "MFP", "-B", "1000"])!;
            var (own, other) = (Supports(ours.Output), Supports(theirs.Output));
            string theirModel = Peers.Reported(theirs, "Model of substitution: ");

            // Its own BIC leaves out the branches of identical sequences, so its tree is judged as ours is.
            string theirTree = bench.Write("theirs.nwk", Workbench.ReadTree(theirs.Output));
            double excess = Judged(model, ours.Output) - Judged(theirModel, theirTree);
            double[] differences =
            [
                .. own.Keys.Intersect(other.Keys).Select(split => Math.Abs(own[split] - other[split])),
            ];
            Table.Row(
                set["name"],
                model,
                theirModel,
                $"{Math.Round(excess, 1) + 0.0:+0.0;-0.0;0.0}",
                $"{differences.Average():0.0}",
                $"{differences.Length}",
                $"{ours.Seconds:0.0} s",
                $"{theirs.Seconds:0} s"
            );
        }
    }

    private static double BicOf(Measurement run) =>
        double.Parse(Peers.Reported(run, Criterion), CultureInfo.InvariantCulture);

    /// <summary>A split is known by the names on its side without the first of all.</summary>
    private static Dictionary<string, double> Supports(string file)
    {
        Tree tree = Workbench.ReadTree(file);
        string[] names = [.. tree.LeafNames().Order(StringComparer.Ordinal)];
        string SplitOf(int node)
        {
            HashSet<string?> below = [.. Enumerable.Range(node, tree.SubtreeEnd(node) - node).Select(tree.Name)];
            return string.Join(' ', names.Where(name => below.Contains(name) != below.Contains(names[0])));
        }
        return Enumerable
            .Range(1, tree.NodeCount - 1)
            .Where(node => tree.Support(node) is not null)
            .ToDictionary(SplitOf, node => tree.Support(node)!.Value);
    }
}
