using Sbix.Inference;
using Sbix.Likelihood;
using Sbix.Results;
using Sbix.Sequences;
using Sbix.Simulation;

namespace Sbix.Tests.Inference;

/// <summary>The full choice of a model, and what a run says of itself.</summary>
public sealed class ModelChoiceTests
{
    private static readonly InferenceOptions Full = new() { LikelihoodModel = "mfp" };

    [Theory]
    [InlineData(SequenceModel.K80, null, "K2P")]
    [InlineData(SequenceModel.K80, 0.5, "K2P+G4")]
    [InlineData(SequenceModel.Lg, 0.7, "LG+G4")]
    public void It_finds_the_model_of_the_simulation(SequenceModel process, double? gamma, string expected)
    {
        var settings = new SimulationSettings(14, process == SequenceModel.Lg ? 250 : 1000, 0.08, process)
        {
            Gamma = gamma,
            TransitionShare = 0.7,
        };
        Assert.Equal(expected, Models(Phylogeny.Simulate(settings).Alignment, Full)[0].Name);
    }

    [Fact]
    public void Its_table_holds_the_fits_that_the_named_models_get()
    {
        Alignment alignment = Data.Deep(16, 600, 0.1, SequenceModel.Gtr, 2).Alignment;
        InferenceResult result = Phylogeny.Infer(alignment, Full);
        IReadOnlyList<ModelCandidate> table = result.Summary.LikelihoodModels[0].Candidates;
        Assert.Equal(result.Summary.LikelihoodModels[0].Name, table[0].Name);
        Assert.Equal(1, table.Sum(model => model.Weight), 1e-9);
        Assert.All(table, model =>
            Assert.Equal((model.Parameters * Math.Log(600)) - (2 * model.LogLikelihood), model.Bic, 1e-6)
        );
        foreach (string name in (string[])["GTR+F+G4", "GTR+F+I+G4", "GTR+F+R3", "HKY+F+G4", "TIM2+F+G4"])
        {
            var named = new InferenceOptions
            {
                LikelihoodModel = name,
                StartTree = result.Tree,
                KeepTopology = true,
            };
            int parameters =
                29 + Sbix.Models.SiteModel.Start(Sbix.Models.ModelSpec.Parse(name), [1, 1, 1, 1]).FreeParameters;
            double bic = (parameters * Math.Log(600)) - (2 * Phylogeny.Infer(alignment, named).LogLikelihood!.Value);
            Assert.True(bic > (table[0].Parameters * Math.Log(600)) - (2 * result.LogLikelihood!.Value) - 1, name);
        }
    }

    [Fact]
    public void Each_partition_gets_its_own_choice_on_any_number_of_threads()
    {
        Alignment alignment = Data.Kimura(12, 900, 0.08, 1, gamma: 0.5).Alignment;
        InferenceOptions options = Full with
        {
            Partitions = [new("x", [.. Enumerable.Range(0, 600)]), new("y", [.. Enumerable.Range(600, 300)], "JC")],
        };
        var models = Models(alignment, options with { Threads = 1 });
        Assert.Equal((true, "JC", 0), (models[0].Candidates.Count > 22, models[1].Name, models[1].Candidates.Count));
        Assert.Equal(models[0].Fitted, Models(alignment, options with { Threads = 3 })[0].Fitted);
    }

    [Fact]
    public void More_free_rates_never_fit_worse_and_four_no_worse_than_gamma()
    {
        SimulatedData data = Data.Deep(20, 500, 0.1, SequenceModel.Gtr, 3);
        double Fit(string rates) =>
            Phylogeny
                .Infer(
                    data.Alignment,
                    new InferenceOptions
                    {
                        LikelihoodModel = "HKY" + rates,
                        StartTree = data.Tree,
                        KeepTopology = true,
                    }
                )
                .LogLikelihood!.Value;
        double[] scores = [.. ((string[])["", "+R2", "+R3", "+R4", "+I+R4"]).Select(Fit)];
        Assert.All(scores.Zip(scores[1..]), pair => Assert.True(pair.Second > pair.First - 0.2));
        Assert.True(scores[3] > Fit("+G4") - 0.05);
    }

    [Fact]
    public void The_methods_cite_what_the_run_used_and_nothing_else()
    {
        Alignment alignment = Data.Deep(10, 100, 0.2, SequenceModel.Lg, 1).Alignment;
        InferenceResult result = Phylogeny.Infer(
            alignment,
            new InferenceOptions
            {
                LikelihoodModel = "VT+R2",
                UltrafastBootstrap = 100,
                Seed = 7,
            }
        );
        Assert.Equal(
            ["Tria", "Desper", "Felsenstein", "Hoang", "Minh", "Müller", "Yang"],
            result.References.Select(work => work.Split(' ')[0])
        );
        Assert.Matches(@"SBiX \d.*10 taxa.*VT\+R2.*100 ultrafast.*seed was 7", result.Methods);
        Assert.Equal(
            ["Saitou"],
            Phylogeny
                .Infer(alignment, new InferenceOptions { Method = Method.Nj })
                .References.Select(work => work.Split(' ')[0])
        );
    }

    [Fact]
    public void Every_matrix_has_its_reference()
    {
        string[] known =
        [
            .. File.ReadLines(Repository.PathOf("src/Sbix/Results/references.tsv")).Select(line => line.Split('\t')[0]),
        ];
        Assert.All(Sbix.Models.ProteinMatrices.All, matrix => Assert.Contains(matrix.Citation, known));
    }

    private static IReadOnlyList<LikelihoodSummary> Models(Alignment alignment, InferenceOptions options) =>
        Phylogeny.Infer(alignment, options).Summary.LikelihoodModels;
}
