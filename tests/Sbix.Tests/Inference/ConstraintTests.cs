using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Starts;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

public sealed class ConstraintTests
{
    private static readonly InferenceOptions[] Plans =
    [
        new(),
        new() { Effort = Effort.Quick, Bootstrap = 2 },
        new() { Effort = Effort.Thorough },
        new() { UltrafastBootstrap = 20 },
        new() { Method = Method.Nj, Bootstrap = 2 },
        new() { Method = Method.Bme },
        new() { Exact = true, Start = StartMethod.Random },
        new() { Search = SearchStrategy.Anneal, AnnealSweeps = 10 },
        new() { Start = StartMethod.Insert },
    ];

    [Fact]
    public void Any_constraint_holds_in_the_tree_and_in_every_replicate()
    {
        for (int seed = 0; seed < 27; seed++)
        {
            var random = new Random(seed);
            SimulatedData data =
                seed % 4 == 3 ? Data.Kimura(20, 4000, 1e-4, seed) : Data.Deep(20, 150, 0.1, SequenceModel.Gtr, seed);
            Tree constraint = RandomConstraint(data.Alignment.Names, 4 + random.Next(17), random);
            List<Tree> trees = [];
            InferenceOptions options = Plans[seed % Plans.Length] with
            {
                Constraint = constraint,
                OnReplicate = trees.Add,
            };
            trees.Add(Data.Infer(data.Alignment, options));
            if (options.Replicates == 0)
                trees.Add(Data.Infer(Data.Corrected(data.Alignment), options));
            Assert.All(trees, tree => AssertAgrees(constraint, tree));
        }
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(2e-4)]
    public void It_holds_on_a_tree_that_is_cut_into_regions(double rate)
    {
        SimulatedData data = Data.Kimura(2100, rate < 0.01 ? 5000 : 100, rate, 1);
        Tree constraint = RandomConstraint(data.Alignment.Names, 40, new Random(1));
        AssertAgrees(constraint, Data.Infer(data.Alignment, new InferenceOptions { Constraint = constraint }));
    }

    [Fact]
    public void One_that_the_free_tree_meets_costs_nothing()
    {
        for (int seed = 0; seed < 5; seed++)
        {
            Dataset data = Data.Deep(30, 300, 0.1, SequenceModel.Gtr, seed).Alignment;
            var options = new InferenceOptions { LikelihoodModel = "HKY+G4" };
            InferenceResult free = Phylogeny.Infer(data, options);
            var random = new Random(seed);
            Tree constraint = Polytomies.Collapse(free.Tree, _ => random.Next(2) == 0);
            Assert.InRange(
                Phylogeny.Infer(data, options with { Constraint = constraint }).LogLikelihood!.Value,
                free.LogLikelihood!.Value - 1,
                0
            );
        }
    }

    [Fact]
    public void A_move_is_refused_if_and_only_if_it_would_break_a_split()
    {
        DistanceMatrix data = Data.Noise(12, 1);
        for (int seed = 0; seed < 20; seed++)
        {
            var constraint = new Constraint(RandomConstraint(data.Names, 4 + (seed % 8), new Random(seed)), data);
            Topology tree = constraint.Impose(RandomTree.Build(12, new SeededRandom((ulong)seed)));
            Assert.True(constraint.IsMetBy(tree));
            foreach (int node in tree.Preorder()[1..])
            {
                foreach (int edge in tree.Preorder().Where(edge => !tree.Ancestors(edge).Contains(node)))
                {
                    Topology moved = tree.Clone();
                    moved.Regraft(node, edge);
                    Assert.Equal(constraint.IsMetBy(moved), tree.MayRegraft(node, edge));
                }
            }
        }
    }

    [Fact]
    public void Unknown_names_are_listed_and_a_kept_tree_must_agree()
    {
        string Refusal(InferenceOptions options) =>
            Assert.Throws<InputException>(() => Data.Infer(Data.Noise(5, 1), options)).Message;
        Assert.Contains("'x', 'y'", Refusal(new() { Constraint = Newick.Parse("((t0,x),(t1,y));") }));
        Tree given = Newick.Parse("((t0,t2),t4,(t1,t3));");
        Assert.Contains(
            "cannot be kept",
            Refusal(
                new()
                {
                    Constraint = Newick.Parse("((t0,t1),(t2,t3));"),
                    StartTree = given,
                    KeepTopology = true,
                }
            )
        );
    }

    private static Tree RandomConstraint(IReadOnlyList<string> names, int count, Random random)
    {
        List<string> clades = [.. names.OrderBy(_ => random.Next()).Take(count)];
        while (clades.Count > 3)
        {
            int joined = Math.Min(2 + random.Next(2), clades.Count - 2);
            clades =
            [
                .. clades[joined..].Append($"({string.Join(',', clades[..joined])})").OrderBy(_ => random.Next()),
            ];
        }
        return Newick.Parse($"({string.Join(',', clades)});");
    }

    /// <summary>By sets of names, with nothing of the search's.</summary>
    private static void AssertAgrees(Tree constraint, Tree tree)
    {
        HashSet<string> taxa = [.. constraint.LeafNames()];
        IEnumerable<string> Splits(Tree of) =>
            Enumerable
                .Range(1, of.NodeCount - 1)
                .Select(node =>
                {
                    HashSet<string> below =
                    [
                        .. Enumerable
                            .Range(node, of.SubtreeEnd(node) - node)
                            .Where(of.IsLeaf)
                            .Select(leaf => of.Name(leaf)!),
                    ];
                    return string.Join(' ', taxa.Where(taxon => below.Contains(taxon) != below.Contains(taxa.First())));
                });
        Assert.Empty(Splits(constraint).Except(Splits(tree)));
    }
}
