using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>
/// Whether accuracy holds as trees grow: a tree that is grafted from parts, against the same parts inferred one by one.
/// </summary>
internal static class GraftBenchmark
{
    /// <summary>The parts repeat this many shapes, and one part of each is inferred alone.</summary>
    private const int SimulatedShapes = 4;

    /// <summary>
    /// The parts take the shapes in <paramref name="treeFiles"/> in turn, or else simulated deep ones.
    /// </summary>
    public static void Run(string[] treeFiles)
    {
        Table.Header("data", "taxa", "parts of", "quick: whole, parts", "ratio", "default: whole, parts", "ratio");
        foreach (var (parts, size) in (ReadOnlySpan<(int, int)>)[(4, 450), (5, 1900)])
            Row(SequenceModel.Gtr, parts, SimulatedShapes, part => Deep(size, part));
        int count = treeFiles.Length > 0 ? treeFiles.Length : SimulatedShapes;
        Func<int, Tree> large = LargeShapes(treeFiles);
        Row(SequenceModel.Gtr, 10, count, large);
        Row(SequenceModel.Lg, 10, count, large);
    }

    /// <summary>Added taxa against a fresh run, on the same shapes.</summary>
    public static void RunAdditions(string[] treeFiles)
    {
        Func<int, Tree> large = LargeShapes(treeFiles);
        Table.Header("data", "taxa", "missed after adding a tenth", "by a fresh run", "ratio");
        Addition(SequenceModel.Gtr, Grafted(2, large));
        Addition(SequenceModel.Lg, Grafted(1, large));
    }

    private static Func<int, Tree> LargeShapes(string[] treeFiles) =>
        part => treeFiles.Length > 0 ? Workbench.ReadTree(treeFiles[part % treeFiles.Length]) : Deep(5000, part);

    private static Tree Deep(int taxa, int part) =>
        Phylogeny
            .Simulate(new SimulationSettings(taxa, 1, 0.2) { Shape = TreeShape.Deep, Seed = part % SimulatedShapes })
            .Tree;

    private static SimulatedData Evolve(SequenceModel model, Tree tree) =>
        Phylogeny.Simulate(
            new SimulationSettings(0, model == SequenceModel.Lg ? 100 : 600, model == SequenceModel.Lg ? 1 : 0.5, model)
            {
                Along = tree,
                Gamma = 1,
            }
        );

    private static string Name(SequenceModel model) =>
        model == SequenceModel.Lg ? "protein, 100 sites" : "DNA, 600 sites";

    private static string Prefix(int part) => $"p{part}_";

    /// <summary>The parts hang from a random backbone.</summary>
    private static Tree Grafted(int parts, Func<int, Tree> shapeOf)
    {
        var (builder, random) = (new TreeBuilder(), new SeededRandom(1));
        List<int> tips = [builder.Add(TreeBuilder.NoParent)];
        while (tips.Count < parts)
        {
            int chosen = random.Next(tips.Count),
                parent = tips[chosen];
            tips[chosen] = builder.Add(parent, length: 0.05 + (0.25 * random.NextDouble()));
            tips.Add(builder.Add(parent, length: 0.05 + (0.25 * random.NextDouble())));
        }
        foreach (var (part, tip) in tips.Index())
        {
            Tree shape = shapeOf(part);
            int offset = builder.Count - 1;
            for (int node = 1; node < shape.NodeCount; node++)
                builder.Add(
                    shape.Parent(node) == 0 ? tip : offset + shape.Parent(node),
                    shape.IsLeaf(node) ? Prefix(part) + shape.Name(node) : null,
                    shape.Length(node)
                );
        }
        return builder.Build();
    }

    private static void Row(SequenceModel model, int parts, int shapeCount, Func<int, Tree> shapeOf)
    {
        SimulatedData data = Evolve(model, Grafted(parts, shapeOf));
        List<string> cells = [Name(model), $"{data.Tree.LeafCount:N0}", $"{shapeOf(0).LeafCount:N0}"];
        foreach (Effort effort in (Effort[])[Effort.Quick, Effort.Normal])
        {
            double Share(Tree truth, Alignment alignment) =>
                Workbench.Missed(truth, Phylogeny.Infer(alignment, new InferenceOptions { Effort = effort }).Tree)
                / (truth.LeafCount - 3.0);
            double whole = Share(data.Tree, data.Alignment);
            double[] shares =
            [
                .. Enumerable
                    .Range(0, Math.Min(parts, shapeCount))
                    .Select(part => Share(shapeOf(part), Part(data.Alignment, part))),
            ];
            double apart = Enumerable.Range(0, parts).Average(part => shares[part % shares.Length]);
            cells.AddRange($"{whole:P1}, {apart:P1}", $"{whole / apart:0.00}");
        }
        Table.Row([.. cells]);
    }

    private static Alignment Part(Alignment all, int part)
    {
        int[] taxa =
        [
            .. Enumerable
                .Range(0, all.TaxonCount)
                .Where(taxon => all.Names[taxon].StartsWith(Prefix(part), StringComparison.Ordinal)),
        ];
        return new Alignment(
            "a part",
            Array.ConvertAll(taxa, taxon => all.Names[taxon][Prefix(part).Length..]),
            Array.ConvertAll(taxa, taxon => all.Rows[taxon]),
            all.Alphabet
        );
    }

    /// <summary>The generator's order is random, so the last tenth is a random sample.</summary>
    private static void Addition(SequenceModel model, Tree truth)
    {
        Alignment all = Evolve(model, truth).Alignment;
        Tree old = Phylogeny
            .Infer(AlignmentSelection.Taxa(all, [.. Enumerable.Range(0, all.TaxonCount * 9 / 10)]))
            .Tree;
        int added = Workbench.Missed(truth, Phylogeny.Add(old, all)),
            fresh = Workbench.Missed(truth, Phylogeny.Infer(all).Tree);
        Table.Row(Name(model), $"{all.TaxonCount:N0}", $"{added:N0}", $"{fresh:N0}", $"{(double)added / fresh:0.00}");
    }
}
