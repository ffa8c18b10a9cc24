using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Models;
using Sbix.Results;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Tests.Trees;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

public class DefaultPlanTests
{
    private static readonly RunContext TwoThreads = new() { Threads = 2 };

    private static InferenceRun Run(Dataset data) => InferenceRun.Complete(data, new InferenceOptions(), TwoThreads);

    private static SiteModel RoughModel(InferenceRun run) => run.Found.Refinement!.Models![0];

    [Fact]
    public void Each_stage_misses_fewer_splits_on_data_with_gamma_rates()
    {
        SimulatedData[] sets =
        [
            .. Enumerable.Range(1, 10).Select(seed => Data.Kimura(80, 500, 0.15, seed, gamma: 0.6)),
        ];
        int Missed(InferenceOptions options) =>
            sets.Sum(data => Data.Missed(data.Tree, Data.Infer(data.Alignment, options)));
        int bme = Missed(new() { Method = Method.Bme }),
            swaps = Missed(new() { Start = StartMethod.Bme }),
            all = Missed(new());
        Assert.True(swaps < bme && all < 0.85 * swaps, $"BME {bme}, swaps {swaps}, default {all}");
    }

    [Fact]
    public void Rate_variation_is_found_where_there_is_some_and_gives_the_true_tree_length()
    {
        SimulatedData varied = Data.Kimura(100, 1000, 0.05, 1, gamma: 0.5);
        InferenceRun run = InferenceRun.Complete(varied.Alignment, new() { Effort = Effort.Quick }, TwoThreads);
        Assert.InRange(RoughModel(run).GammaShape!.Value, 0.4, 0.62);
        Assert.Equal(1, Data.TotalLength(run.Tree) / Data.TotalLength(varied.Tree), 0.15);
        double alongTree = Data.Path(run.Tree, run.Tree.Leaves().First(), run.Tree.Leaves().Last())
            .Sum(node => run.Tree.Length(node)!.Value);
        int[] ends =
        [
            .. new[] { run.Tree.LeafNames()[0], run.Tree.LeafNames()[^1] }.Select(name =>
                run.Input.SearchedTaxon(varied.Alignment.Names.ToList().IndexOf(name))
            ),
        ];
        Assert.Equal(alongTree, ReportPage.DistancesOnTreeScale(run.Found).Between(ends[0], ends[1]), 0.2 * alongTree);
        Assert.Null(RoughModel(Run(Data.Kimura(100, 1000, 0.05, 1).Alignment)).GammaShape);
    }

    [Fact]
    public void The_fitted_process_has_the_simulated_transition_bias()
    {
        Alignment alignment = Simulator
            .Run(new SimulationSettings(60, 1000, 0.03, SequenceModel.K80) { TransitionShare = 0.8 }, Data.Silent)
            .Alignment;
        SubstitutionModel process = RoughModel(Run(alignment)).Process;
        double Rate(int x, int y) =>
            Enumerable
                .Range(0, 4)
                .Sum(k => process.Eigenvalues[k] * process.Eigenvectors[x][k] * process.Eigenvectors[y][k]);
        Assert.InRange((Rate(0, 2) + Rate(1, 3)) / (Rate(0, 1) + Rate(2, 3)), 6, 11);
    }

    [Fact]
    public void Variants_against_a_reference_are_not_taken_for_unequal_rates()
    {
        foreach (int seed in new[] { 1, 2, 3 })
        {
            Alignment variants = Simulator
                .Run(new SimulationSettings(80, 1000, 0.01) { Seed = seed }, Data.Silent)
                .Alignment;
            Assert.Equal("JC2", RoughModel(Run(variants)).Spec.Family.Name);
        }
    }

    [Fact]
    public void Proteins_get_the_matrix_that_they_evolved_under()
    {
        SubstitutionModel wag = ProteinMatrices.Find("WAG")!.Process();
        var random = new SeededRandom(1);
        byte Draw(Func<int, double> chance)
        {
            double left = random.NextDouble();
            return (byte)Enumerable.Range(0, 20).First(state => (left -= chance(state)) < 0 || state == 19);
        }
        double Chance(int x, int y, double t) =>
            wag.Frequencies[y]
            * Enumerable
                .Range(0, 20)
                .Sum(k => wag.Eigenvectors[x][k] * wag.Eigenvectors[y][k] * Math.Exp(wag.Eigenvalues[k] * t));
        Tree tree = SampleTrees.Random(14, random, ragged: false);
        byte[][] rows = new byte[tree.NodeCount][];
        rows[0] = [.. Enumerable.Range(0, 400).Select(_ => Draw(state => wag.Frequencies[state]))];
        for (int node = 1; node < rows.Length; node++)
            rows[node] = [.. rows[tree.Parent(node)].Select(x => Draw(y => Chance(x, y, 0.15)))];

        InferenceRun run = Run(
            new Alignment("proteins", tree.LeafNames(), [.. tree.Leaves().Select(leaf => rows[leaf])], Alphabet.Protein)
        );
        Assert.Equal(("WAG", 0), (RoughModel(run).Spec.Family.Name, Data.Missed(tree, run.Tree)));
    }

    [Fact]
    public void A_named_model_on_an_alignment_gives_the_tree_of_its_matrix()
    {
        Alignment alignment = Data.Kimura(50, 400, 0.08, 2).Alignment;
        Assert.Equal(
            Newick.Write(Data.Infer(Data.Corrected(alignment, DistanceModel.K80))),
            Newick.Write(Data.Infer(alignment, new() { Model = DistanceModel.K80 }))
        );
    }

    [Fact]
    public void Large_alignments_need_no_matrix_beat_nj_and_ignore_the_threads()
    {
        SimulatedData data = Data.Kimura(2600, 500, 0.02, 3);
        InferenceRun run = Run(data.Alignment);
        Assert.IsNotType<StoredDistances>(run.Found.Distances.Source);
        Assert.Equal(Newick.Write(run.Tree), Newick.Write(Data.Infer(data.Alignment)));

        DistanceMatrix matrix = Data.Corrected(data.Alignment);
        int nj = Data.Missed(data.Tree, Data.Infer(matrix, new() { Method = Method.Nj }));
        Assert.InRange(Data.Missed(data.Tree, run.Tree), 0, 0.5 * nj);
        Assert.InRange(Data.Missed(data.Tree, Run(matrix).Tree), 0, 0.6 * nj);
    }

    [Fact]
    public void Nearly_identical_genomes_with_gaps_are_placed_on_ancestors()
    {
        SimulatedData data = Data.Kimura(2100, 12_000, 0.0001, 4);
        var random = new SeededRandom(4);
        foreach (byte[] row in data.Alignment.Rows)
            row.AsSpan(random.Next(11_900), 100).Fill(Alphabet.Missing);
        InferenceRun run = Run(data.Alignment);
        Assert.Equal((Refinement.Ancestors, null), (run.Plan.Refinement, run.Found.Swaps));

        // Gaps hide the only change on about 1% of the edges.
        Assert.InRange(Data.Missed(data.Tree, run.Tree), 0, 0.02 * 2100);
        Assert.Equal(1, Data.TotalLength(run.Tree) / Data.TotalLength(data.Tree), 0.02);
    }

    [Fact]
    public void Near_twins_do_not_make_a_deep_tree_a_matter_of_counting_changes()
    {
        Tree truth = Newick.Parse(
            "(((a:1e-4,A:1e-4):0.75,(b:1e-4,B:1e-4):0.03):0.03,(c:1e-4,C:1e-4):0.75,(d:1e-4,D:1e-4):0.03);"
        );
        foreach (int seed in new[] { 1, 2, 3, 4 })
        {
            Tree tree = Data.Infer(
                Simulator
                    .Run(
                        new SimulationSettings(0, 50_000, 1, SequenceModel.K80) { Along = truth, Seed = seed },
                        Data.Silent
                    )
                    .Alignment
            );
            Assert.Equal(0, Data.Missed(truth, tree));
            Assert.Equal(1.59, Data.TotalLength(tree), 0.06);
        }
    }

    [Fact]
    public void A_few_changes_in_a_genome_are_not_a_length_of_0()
    {
        Tree far = Newick.Parse("(t0:0.002,t1:0.002,(t2:0.002,(t3:0.002,(t4:0,t5:0):0.002):0.002):0.002);");
        Alignment alignment = Simulator
            .Run(new SimulationSettings(0, 2_000_000, 1, SequenceModel.K80) { Along = far }, Data.Silent)
            .Alignment;
        byte[] row = alignment.Rows[alignment.Names.ToList().IndexOf("t5")];
        (row[0], row[1]) = ((byte)(row[0] ^ 1), (byte)(row[1] ^ 1));
        InferenceRun run = Run(alignment);
        Assert.Equal(Refinement.QuickClimb, run.Plan.Refinement);
        Assert.Equal(1e-6, Data.Additive(run.Tree)[4, 5], 1e-7);
    }

    [Fact]
    public void Identical_sequences_come_back_together_on_zero_length_edges()
    {
        Alignment distinct = Data.Kimura(12, 300, 0.05, 5).Alignment;
        var alignment = new Alignment(
            "copies",
            Data.Names(40),
            [.. Enumerable.Range(0, 40).Select(taxon => distinct.Rows[taxon % 12])],
            Alphabet.Dna
        );
        InferenceRun run = Run(alignment);
        DistanceMatrix paths = Data.Additive(run.Tree);
        Assert.Equal((12, 78), (run.Input.TaxonCount, run.Tree.NodeCount));
        Assert.All(Enumerable.Range(1, 39), taxon => Assert.Equal(taxon % 12 == 0, paths[taxon, 0] == 0));
    }

    [Fact]
    public void A_caterpillar_of_100_000_leaves_is_searched_without_recursion()
    {
        Tree caterpillar = SampleTrees.Caterpillar(100_000);
        SimulatedData data = Simulator.Run(
            new SimulationSettings(0, 256, 0.02, SequenceModel.K80) { Along = caterpillar },
            Data.Silent
        );

        // A given start keeps the tree deep; the stages of the default then run on it, with little stack to recurse on.
        var options = new InferenceOptions { StartTree = caterpillar, Effort = Effort.Quick };
        Plan WithLikelihood(Plan plan) =>
            plan with
            {
                Likelihood = new LikelihoodPlan(Rounds: 1, FittedCells: 1e5, Polishes: 1),
            };
        InferenceRun run = null!;
        var search = new Thread(
            () => run = InferenceRun.Complete(data.Alignment, options, TwoThreads, WithLikelihood),
            maxStackSize: 256 << 10
        );
        search.Start();
        search.Join();
        Tree tree = run.Tree;
        Assert.Equal(Refinement.QuickClimb, run.Plan.Refinement);
        Assert.InRange(Data.Missed(caterpillar, Newick.Parse(Newick.Write(tree))), 0, 10_000);
    }

    [Fact]
    public void Any_small_ragged_alignment_gives_a_finite_tree_or_a_clean_error()
    {
        var random = new SeededRandom(6);
        Alphabet[] alphabets = [Alphabet.Dna, Alphabet.Binary, Alphabet.Protein, new(DataType.Multistate, "0123456")];
        int trees = 0;
        for (int trial = 0; trial < 120; trial++)
        {
            Alignment alignment = Data.Ragged(alphabets[trial % 4], 2 + random.Next(12), 1 + random.Next(25), random);
            try
            {
                Tree tree = Data.Infer(
                    alignment,
                    new InferenceOptions
                    {
                        Start = trial % 5 == 0 ? StartMethod.Insert : StartMethod.Auto,
                        Effort = trial % 3 == 0 ? Effort.Thorough : null,
                        LocalSupport = trial % 7 == 0,
                    }
                );
                Assert.Equal(alignment.Names.Order(), tree.LeafNames().Order());
                Assert.All(Enumerable.Range(1, tree.NodeCount - 1), node =>
                    Assert.InRange(tree.Length(node) ?? -1, 0, 100)
                );
                trees++;
            }
            catch (InputException error)
            {
                Assert.Contains("no usable distance", error.Message);
            }
        }
        Assert.InRange(trees, 90, 120);
    }
}
