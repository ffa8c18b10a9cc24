using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Distances.Kinds;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests;

/// <summary>Small seeded inputs. Matrices name their taxa t0, t1, ...</summary>
internal static class Data
{
    public static readonly RunContext Silent = RunContext.Silent;

    public static string[] Names(int taxa) => [.. Enumerable.Range(0, taxa).Select(taxon => $"t{taxon}")];

    public static DistanceMatrix Matrix(int taxa, Func<int, int, double> distance) =>
        new(
            "matrix",
            Names(taxa),
            [
                .. Enumerable
                    .Range(0, taxa)
                    .Select(i => Enumerable.Range(0, i).Select(j => (float)distance(i, j)).ToArray()),
            ]
        );

    /// <summary>Distances with no tree in them.</summary>
    public static DistanceMatrix Noise(int taxa, int seed)
    {
        var random = new SeededRandom((ulong)seed);
        return Matrix(taxa, (_, _) => 0.2 + random.NextDouble());
    }

    /// <summary>The path lengths of a tree on the taxa t0, t1, ...</summary>
    public static DistanceMatrix Additive(Tree tree)
    {
        Dictionary<string, int> leaves = tree.Leaves().ToDictionary(leaf => tree.Label(leaf)!);
        return Matrix(tree.LeafCount, (i, j) =>
            Path(tree, leaves[$"t{i}"], leaves[$"t{j}"]).Sum(node => tree.Length(node) ?? 0)
        );
    }

    /// <summary>The edges between two nodes, each named by its lower node.</summary>
    public static IEnumerable<int> Path(Tree tree, int first, int second)
    {
        while (first != second)
        {
            (first, second) = (Math.Max(first, second), Math.Min(first, second));
            yield return first;
            first = tree.Parent(first);
        }
    }

    public static Tree AsTree(Topology topology) =>
        TopologyConversion.ToTree(topology, Names(topology.TaxonCount), [.. Enumerable.Repeat(1.0, topology.Capacity)]);

    public static Alignment Sequences(Alphabet alphabet, params string[] sequences) =>
        new(
            "alignment",
            Names(sequences.Length),
            [.. sequences.Select(text => text.Select(symbol => (byte)alphabet.Symbols.IndexOf(symbol)).ToArray())],
            alphabet
        );

    /// <summary>Random states, with constant, empty and gappy columns among them.</summary>
    public static Alignment Ragged(Alphabet alphabet, int taxa, int sites, SeededRandom random)
    {
        byte[][] rows = [.. Enumerable.Range(0, taxa).Select(_ => new byte[sites])];
        for (int site = 0; site < sites; site++)
        {
            double gaps = random.Next(3) == 0 ? 0 : Math.Min(1, 1.2 * random.NextDouble()),
                changes = random.Next(2) * random.NextDouble();
            int common = random.Next(alphabet.StateCount);
            foreach (byte[] row in rows)
                row[site] =
                    random.NextDouble() < gaps
                        ? Alphabet.Missing
                        : (byte)(random.NextDouble() < changes ? random.Next(alphabet.StateCount) : common);
        }
        return new Alignment("alignment", Names(taxa), rows, alphabet);
    }

    public static SimulatedData Kimura(int taxa, int sites, double rate, int seed, double? gamma = null) =>
        Simulator.Run(
            new SimulationSettings(taxa, sites, rate, SequenceModel.K80) { Seed = seed, Gamma = gamma },
            Silent
        );

    /// <summary>Sequences with gamma rates, along a tree shaped like a gene family's.</summary>
    public static SimulatedData Deep(
        int taxa,
        int sites,
        double rate,
        SequenceModel model,
        int seed,
        double fragments = 0
    ) =>
        Simulator.Run(
            new SimulationSettings(taxa, sites, rate, model)
            {
                Shape = TreeShape.Deep,
                Gamma = 1,
                Seed = seed,
                Fragments = fragments,
            },
            Silent
        );

    public static DistanceMatrix Corrected(Alignment alignment, DistanceModel model = DistanceModel.Jc69) =>
        new(
            "matrix",
            [.. alignment.Names],
            Distances(alignment, new InferenceOptions { Model = model }, Silent).Store().Rows
        );

    /// <summary>Distances under a named model, as they are before any is stored.</summary>
    public static DistanceSource Distances(Dataset data, InferenceOptions options, RunContext context) =>
        Evidence.Of(data, options.DistanceSettings, context).Measure(new PairModel(options.Model, options.Gamma));

    public static Tree Infer(Dataset data, InferenceOptions? options = null) =>
        InferenceRun.Complete(data, options ?? new InferenceOptions(), Silent).Tree;

    public static int Missed(Tree reference, Tree tree) => TreeComparison.Compare(reference, tree, "the tree").Missed;

    public static double TotalLength(Tree tree) =>
        Enumerable.Range(1, tree.NodeCount - 1).Sum(node => tree.Length(node) ?? 0);
}
