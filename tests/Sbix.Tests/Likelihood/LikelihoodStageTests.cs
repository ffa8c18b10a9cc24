using Sbix.Formats;
using Sbix.Inference;
using Sbix.Models;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Tests.Search;
using Sbix.Trees;

namespace Sbix.Tests.Likelihood;

public class LikelihoodStageTests
{
    private static InferenceRun Run(Dataset data, InferenceOptions? options = null) =>
        InferenceRun.Complete(data, options ?? new(), Data.Silent);

    private static SiteModel ModelOf(InferenceRun run, int part = 0) => run.Found.Likelihood!.Partitions[part].Model;

    private static double Score(Dataset data, Tree tree, string model) =>
        Phylogeny
            .Infer(
                data,
                new()
                {
                    StartTree = tree,
                    KeepTopology = true,
                    LikelihoodModel = model,
                }
            )
            .LogLikelihood!.Value;

    [Fact]
    public void Each_effort_finds_a_likelier_tree()
    {
        SimulatedData[] sets =
        [
            .. Enumerable.Range(1, 4).Select(seed => Data.Deep(90, 120, 0.15, SequenceModel.Gtr, seed)),
        ];
        double Total(Effort effort)
        {
            Tree[] trees = Array.ConvertAll(sets, set =>
                Data.Infer(set.Alignment, new() { Effort = effort, LikelihoodModel = "GTR+G4" })
            );
            return sets.Zip(trees, (set, tree) => Score(set.Alignment, tree, "GTR+G4")).Sum();
        }
        var (quick, normal, thorough) = (Total(Effort.Quick), Total(Effort.Normal), Total(Effort.Thorough));
        Assert.True(quick + 5 < normal && normal < thorough, $"{quick} {normal} {thorough}");
        Assert.True(normal > sets.Sum(set => Score(set.Alignment, set.Tree, "GTR+G4")));
    }

    [Fact]
    public void The_chosen_model_is_the_simulated_one()
    {
        SiteModel general = ModelOf(Run(Data.Deep(60, 2000, 0.05, SequenceModel.Gtr, 1).Alignment));
        Assert.Matches(@"^GTR\+F(\+I)?\+G4$", general.Spec.ToString());
        Assert.Equal(1, general.Shape, 0.2);
        Assert.Equal([1.2, 3.5, 0.8, 0.7, 5, 1], general.Process.Exchanges, (truth, fitted) =>
            Math.Abs(Math.Log(fitted / truth)) < 0.2
        );
        Assert.Equal("K80", ModelOf(Run(Data.Kimura(60, 2000, 0.05, 1).Alignment)).Spec.ToString());
        Assert.Equal("LG+G4", ModelOf(Run(Data.Deep(40, 500, 0.2, SequenceModel.Lg, 1).Alignment)).Spec.ToString());
    }

    [Fact]
    public void The_reported_log_likelihood_is_that_of_the_printed_tree_and_model()
    {
        Alignment alignment = Data.Deep(30, 300, 0.03, SequenceModel.Gtr, 2, fragments: 0.3).Alignment;
        InferenceRun run = Run(alignment);
        Tree printed = Newick.Parse(Newick.Write(run.Tree));
        Topology topology = TopologyConversion.FromTree(printed, 30, leaf =>
            alignment.Names.ToList().IndexOf(printed.Label(leaf)!)
        );
        Assert.Equal(0, Data.Missed(printed, TopologyConversion.ToTree(topology, alignment.Names, new double[58])));

        SiteModel read = SiteModel.Start(ModelSpec.Parse(ModelOf(run).Fixed.ToString()), [1, 1, 1, 1]);
        Alignment searched = run.Input.Searched.Alignment!;
        var pruners = read.ChangingClasses()
            .Select(rateClass =>
                PlainLikelihood.AtRate(run.Found.Topology, run.Found.Lengths, read.Process, rateClass.Rate)
            )
            .ToArray();
        double expected = Enumerable
            .Range(0, 300)
            .Sum(site =>
                Math.Log(
                    pruners.Average(prune =>
                        prune((taxon, state) => Alphabet.Dna.Allows(searched.Rows[taxon][site], state))
                    )
                )
            );
        Assert.Equal(expected, run.Found.Likelihood!.LogLikelihood!.Value, 1e-4);
    }

    [Fact]
    public void A_tree_of_many_regions_and_its_support_ignore_the_threads()
    {
        SimulatedData data = Data.Deep(2100, 250, 0.08, SequenceModel.Gtr, 3);
        Tree Infer(int threads) =>
            Phylogeny.Infer(data.Alignment, new() { LocalSupport = true, Threads = threads }).Tree;
        Tree tree = Infer(1);
        Assert.Equal(Newick.Write(tree), Newick.Write(Infer(3)));

        bool[] isTrue = TreeComparison.SharedEdges(tree, data.Tree);
        ILookup<bool, double> support = Enumerable
            .Range(1, tree.NodeCount - 1)
            .Where(node => tree.Support(node) is not null)
            .ToLookup(node => isTrue[node], node => tree.Support(node)!.Value);
        Assert.InRange(support[true].Count() + support[false].Count(), 2050, 2097);
        Assert.InRange(support[true].Average() - support[false].Average(), 25, 100);
        Tree quick = Data.Infer(data.Alignment, new() { Effort = Effort.Quick });
        Assert.InRange(Data.Missed(data.Tree, tree), 1, Data.Missed(data.Tree, quick) - 1);
        Assert.True(Score(data.Alignment, tree, "GTR+G4") > Score(data.Alignment, quick, "GTR+G4") + 25);
    }

    [Fact]
    public void A_kept_tree_keeps_its_polytomies_and_scores_below_the_resolved_one()
    {
        SimulatedData data = Data.Kimura(12, 1000, 0.05, 4);
        Tree coarse = Polytomies.Collapse(data.Tree, node => node % 2 == 0);
        InferenceResult kept = Phylogeny.Infer(
            data.Alignment,
            new()
            {
                StartTree = coarse,
                KeepTopology = true,
                LikelihoodModel = "K80",
            }
        );
        Assert.Equal(0, Phylogeny.Compare(coarse, kept.Tree).Rf);
        Assert.True(kept.LogLikelihood < Score(data.Alignment, data.Tree, "K80") - 10);
    }

    [Fact]
    public void Partitions_get_their_own_models_and_rates()
    {
        Tree truth = Data.Kimura(20, 1000, 0.03, 5).Tree;
        Alignment Gene(double rate) =>
            Phylogeny
                .Simulate(new SimulationSettings(0, 1500, rate, SequenceModel.K80) { Along = truth, Seed = (long)rate })
                .Alignment;
        Alignment slow = Gene(1),
            fast = Gene(3);
        byte[] Row(string name) =>
            [.. slow.Rows[slow.Names.ToList().IndexOf(name)], .. fast.Rows[fast.Names.ToList().IndexOf(name)]];
        var joined = new Alignment("genes", [.. slow.Names], [.. slow.Names.Select(Row)], Alphabet.Dna);
        Partition[] parts =
        [
            new("slow", [.. Enumerable.Range(0, 1500)], "HKY"),
            new("fast", [.. Enumerable.Range(1500, 1500)]),
        ];

        InferenceRun run = Run(joined, new() { Partitions = parts });
        Assert.Equal("HKY+F", ModelOf(run).Spec.ToString());
        Assert.Equal(0.5, ModelOf(run).Rate, 0.04);
        Assert.Equal(1.5, ModelOf(run, 1).Rate, 0.04);
        Assert.Contains(
            "1500 columns are in no partition",
            Assert.Throws<InputException>(() => Run(joined, new() { Partitions = parts[..1] })).Message
        );
    }

    [Fact]
    public void Absent_constant_sites_count_as_if_they_were_there()
    {
        Alignment whole = Data.Kimura(15, 20_000, 0.002, 6).Alignment;
        var summary = new ColumnSummary(whole, Data.Silent);
        int[] counts =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(state => summary.Constant.Count(column => summary.ConstantState(column) == state)),
        ];
        Alignment snps = AlignmentSelection.Columns(whole, summary.Variable, Data.Silent);
        var options = new InferenceOptions { LikelihoodModel = "HKY" };
        InferenceResult expected = Phylogeny.Infer(whole, options),
            found = Phylogeny.Infer(snps, options with { ConstantSites = counts });
        Assert.Equal(expected.LogLikelihood!.Value, found.LogLikelihood!.Value, 0.05);
        Assert.Equal(Data.TotalLength(expected.Tree), Data.TotalLength(found.Tree), 1e-4);
        Assert.Equal(
            Phylogeny.Distances(whole)[0, 1],
            Phylogeny.Distances(snps, new() { ConstantSites = counts })[0, 1],
            1e-8
        );
    }

    [Fact]
    public void Characters_without_constant_ones_get_Lewiss_correction_and_the_true_length()
    {
        SimulatedData data = Phylogeny.Simulate(
            new SimulationSettings(0, 6000, 1) { Along = Data.Kimura(25, 1000, 0.025, 7).Tree }
        );

        // The generator starts from all zeros, and the model from either state.
        foreach (byte[] row in data.Alignment.Rows)
        {
            for (int site = 0; site < row.Length; site += 2)
                row[site] ^= 1;
        }
        Alignment variable = AlignmentSelection.Columns(
            data.Alignment,
            new ColumnSummary(data.Alignment, Data.Silent).Variable,
            Data.Silent
        );
        InferenceRun run = Run(variable);
        Assert.Equal("JC2+ASC", ModelOf(run).Spec.ToString());
        Assert.Equal(1, Data.TotalLength(run.Tree) / Data.TotalLength(data.Tree), 0.1);
        Assert.Contains(
            "+ASC is for data without",
            Assert.Throws<InputException>(() => Run(data.Alignment, new() { LikelihoodModel = "JC2+ASC" })).Message
        );
    }

    [Fact]
    public void A_long_protein_alignment_gets_both_stages()
    {
        SimulatedData data = Simulator.Run(new SimulationSettings(10, 70_000, 0.3, SequenceModel.Lg), Data.Silent);
        InferenceRun run = Run(data.Alignment, new() { LikelihoodModel = "LG" });
        Assert.NotNull(run.Found.Refinement!.Models);
        Assert.Equal(0, Data.Missed(data.Tree, run.Tree));
        Assert.Equal(1, Data.TotalLength(run.Tree) / Data.TotalLength(data.Tree), 0.02);
    }

    [Fact]
    public void Local_and_bootstrap_support_share_a_label()
    {
        Alignment alignment = Data.Kimura(10, 200, 0.03, 8).Alignment;
        string[] Labels(InferenceOptions options) =>
            Data.Infer(alignment, options) is var tree
                ?
                [
                    .. Enumerable
                        .Range(1, tree.NodeCount - 1)
                        .Where(node => !tree.IsLeaf(node))
                        .Select(node => tree.Label(node)!),
                ]
                : [];
        string[] local = Labels(new() { LocalSupport = true }),
            bootstrap = Labels(new() { Bootstrap = 10 });
        Assert.Equal(7, local.Length);
        Assert.Equal(
            local.Zip(bootstrap, (first, second) => $"{first}/{second}"),
            Labels(new() { LocalSupport = true, Bootstrap = 10 })
        );
    }
}
