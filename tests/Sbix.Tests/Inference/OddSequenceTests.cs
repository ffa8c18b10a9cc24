using Sbix.Distances;
using Sbix.Inference;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

/// <summary>Sequences that are copies of others, or related to none.</summary>
public sealed class OddSequenceTests
{
    [Theory]
    [InlineData(DistanceModel.Auto, 0.4)]
    [InlineData(DistanceModel.Auto, 1)]
    [InlineData(DistanceModel.Lg, 1)]
    [InlineData(DistanceModel.F81, 0.5)]
    public void An_unrelated_protein_leaves_the_other_lengths(DistanceModel model, double gamma)
    {
        for (int seed = 1; seed <= 4; seed++)
        {
            (string Name, string Sequence)[] rows = Rows(
                Phylogeny.Simulate(new SimulationSettings(6, 300, 0.1, SequenceModel.Lg) { Seed = seed }).Alignment
            );
            string unrelated = new(
                new Random(seed).GetItems<char>(string.Concat(rows.Select(row => row.Sequence)), 300)
            );
            var options = new InferenceOptions { Model = model, Gamma = gamma };
            double Others(Tree tree) =>
                Enumerable
                    .Range(1, tree.NodeCount - 1)
                    .Where(node => tree.Name(node) != "odd")
                    .Sum(node => tree.Length(node)!.Value);
            double with = Others(Phylogeny.Infer(Phylogeny.AlignmentOf([.. rows, ("odd", unrelated)]), options).Tree);
            Assert.InRange(with / Others(Phylogeny.Infer(Phylogeny.AlignmentOf(rows), options).Tree), 0.85, 1.15);
        }
    }

    /// <summary>A copy that differs only by a gap is searched for like any other sequence.</summary>
    [Fact]
    public void Identical_sequences_get_the_support_that_nearly_identical_ones_get()
    {
        (string Name, string Sequence)[] rows = Rows(
            Phylogeny.Simulate(new SimulationSettings(10, 300, 0.01, SequenceModel.K80)).Alignment
        );
        foreach (var (name, sequence) in rows)
        {
            double? SupportWith(string copy)
            {
                (string, string)[] all =
                [
                    .. rows.Select(row => (row.Name, row.Sequence + "A")),
                    ("copy", sequence + copy),
                ];
                Tree tree = Phylogeny
                    .Infer(
                        Phylogeny.AlignmentOf(all),
                        new InferenceOptions { LocalSupport = true, LikelihoodModel = "K80" }
                    )
                    .Tree;
                tree = Phylogeny.Root(tree, RootPlace.Outgroup([rows.First(row => row.Name != name).Name]));
                return tree.Support(tree.Parent(tree.Leaves().First(leaf => tree.Name(leaf) == "copy")));
            }
            Assert.Equal(SupportWith("-")!.Value, SupportWith("A")!.Value, tolerance: 8);
        }
    }

    private static (string, string)[] Rows(Alignment alignment) =>
        [.. alignment.Names.Zip(Formats.Reading.Content(alignment).Split(' '))];
}
