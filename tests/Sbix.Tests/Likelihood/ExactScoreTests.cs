using CsCheck;
using Sbix.Inference;
using Sbix.Likelihood;
using Sbix.Models;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Tests.Search;

namespace Sbix.Tests.Likelihood;

[Trait("Category", "Kernel")]
public class ExactScoreTests
{
    private static readonly Dictionary<char, string> Iupac = new()
    {
        ['R'] = "AG",
        ['Y'] = "CT",
        ['S'] = "GC",
        ['W'] = "AT",
        ['K'] = "GT",
        ['M'] = "AC",
        ['B'] = "CGT",
        ['D'] = "AGT",
        ['H'] = "ACT",
        ['V'] = "ACG",
    };

    private static bool MayHave(Alphabet alphabet, byte code, int state)
    {
        char symbol = alphabet.SymbolOf(code, missing: '?');
        string states =
            symbol == '?' ? alphabet.Symbols
            : alphabet.Symbols.Contains(symbol) ? $"{symbol}"
            : alphabet.Type == DataType.Dna ? Iupac[symbol]
            : symbol switch
            {
                'B' => "DN",
                'Z' => "EQ",
                _ => "IL",
            };
        return states.Contains(alphabet.Symbols[state]);
    }

    [Theory]
    [InlineData("JC")]
    [InlineData("GTR{1.5,4,0.3,0.8,7}+F{0.1,0.2,0.3,0.4}+I{0.2}+G4{0.6}")]
    [InlineData("TN{3,6}+F+G8{2}")]
    [InlineData("LG+G4{0.8}")]
    [InlineData("FLU+F+I{0.3}")]
    [InlineData("GTR2+F{0.8,0.2}+ASC")]
    [InlineData("MK+G4{1}+ASC")]
    public void The_score_is_that_of_plain_pruning_with_gaps_and_ambiguity(string spec) =>
        AssertPlainScore(new Scored(spec, taxa: 20, sites: 60));

    [Theory]
    [InlineData("GTR{1.5,4,0.3,0.8,7}+F{0.1,0.2,0.3,0.4}+I{0.2}+G4{0.6}", 0.5)]
    [InlineData("JC", 0.97)]
    [InlineData("LG+G4{0.8}", 0.9)]
    [InlineData("MK+G4{1}+ASC", 0.9)]
    public void Subtrees_of_only_gaps_are_passed_over_without_changing_the_score(string spec, double gaps) =>
        AssertPlainScore(new Scored(spec, taxa: 40, sites: 300, gaps: gaps));

    private static void AssertPlainScore(Scored set)
    {
        RateClass[] classes = [new(0, set.Model.Invariant), .. set.Model.ChangingClasses()];
        var pruners = classes
            .Select(rateClass => PlainLikelihood.AtRate(set.Topology, set.Lengths, set.Model.Process, rateClass.Rate))
            .ToArray();
        double Likelihood(Func<int, int, bool> mayHave) =>
            classes.Zip(pruners, (rateClass, prune) => rateClass.Share * prune(mayHave)).Sum();

        double constant = Enumerable
            .Range(0, set.Model.Process.StateCount)
            .Sum(only => Likelihood((_, state) => state == only));
        double expected = Enumerable
            .Range(0, set.Alignment.SiteCount)
            .Sum(site =>
                Math.Log(
                    Likelihood(
                        (taxon, state) => MayHave(set.Alignment.Alphabet, set.Alignment.Rows[taxon][site], state)
                    )
                ) - (set.Model.Spec.CorrectsAscertainment ? Math.Log(1 - constant) : 0)
            );
        Assert.Equal(expected, set.Exact(set.Topology, set.Lengths), 1e-8 * -expected);
    }

    [Fact]
    public void Thousands_of_unrelated_sequences_do_not_underflow()
    {
        var set = new Scored("JC", taxa: 3000, sites: 5);
        Array.Fill(set.Lengths, 100);
        double expected = set
            .Alignment.Rows.SelectMany(row => row)
            .Sum(code => Math.Log(Enumerable.Range(0, 4).Count(state => MayHave(Alphabet.Dna, code, state)) / 4.0));
        Assert.Equal(expected, set.Exact(set.Topology, set.Lengths), 1e-6);
    }

    /// <summary>The rate between G and T is the unit of the notation, so a small one moves all the others.</summary>
    [Theory]
    [InlineData("GTR{1,1,1,1,1}+G4{20}")]
    [InlineData("GTR{300,900,200,200,900}+G4{1}")]
    [InlineData("GTR{0.1,0.1,5,5,0.1}+G4{0.1}")]
    public void A_fit_from_far_away_reaches_the_same_optimum(string far)
    {
        Alignment alignment = Data.Deep(30, 1000, 0.05, SequenceModel.Gtr, 1).Alignment;
        FoundTree found = InferenceRun.Complete(alignment, new() { LikelihoodModel = "GTR+G4" }, Data.Silent).Found;
        PartitionedModel model = found.Search!.Model;
        double best = model.LogLikelihood();
        SiteModel start = SiteModel.Start(ModelSpec.Parse(far), model.Partitions[0].Counted);
        model.Models = [start with { Spec = ModelSpec.Parse("GTR+G4") }];
        Assert.True(model.LogLikelihood() < best - 100);
        for (int fit = 0; fit < 3; fit++)
            model.Refit(cells: 1e7, mostSteps: 12, tolerance: 0.01);
        Assert.Equal(best, model.LogLikelihood(), 0.3);
    }

    [Fact]
    public void Gamma_rates_are_those_that_Yang_gives_for_shape_one_half()
    {
        RateClass[] classes = SiteModel.Start(ModelSpec.Parse("JC+G4{0.5}"), [1, 1, 1, 1]).ChangingClasses();
        Assert.Equal([0.0334, 0.2519, 0.8203, 2.8944], classes.Select(rateClass => Math.Round(rateClass.Rate, 4)));
    }

    [Fact]
    public void A_fitted_model_is_read_back_from_its_text() =>
        Gen.Select(
                Gen.Int[0, ModelFamily.All.Count - 1].Select(index => ModelFamily.All[index]),
                Gen.Double[0.05, 20],
                Gen.Double[0, 0.9],
                Gen.Int[2, 8]
            )
            .Sample(
                (family, shape, invariant, categories) =>
                {
                    double[] counted =
                    [
                        .. Enumerable
                            .Range(
                                1,
                                family.Suits[0] switch
                                {
                                    DataType.Dna => 4,
                                    DataType.Protein => 20,
                                    _ => 2,
                                }
                            )
                            .Select(state => (double)state),
                    ];
                    SiteModel model = SiteModel.Start(
                        ModelSpec.Parse($"{family.Name.ToLowerInvariant()}+G{categories}+I"),
                        counted
                    ) with
                    {
                        Shape = shape,
                        Invariant = invariant,
                    };
                    SiteModel read = SiteModel.Start(ModelSpec.Parse(model.Fixed.ToString()), counted);
                    Assert.Equal(1, read.ChangingClasses().Sum(rateClass => rateClass.Rate * rateClass.Share), 1e-9);
                    Assert.Equal(model.ChangingClasses()[^1].Rate, read.ChangingClasses()[^1].Rate, 1e-6);
                    Assert.Equal(model.Process.Eigenvalues, read.Process.Eigenvalues, (first, second) =>
                        Math.Abs(first - second) < 1e-8
                    );
                    Assert.Equal(0, read.FreeParameters);
                },
                seed: "0000000000aa",
                iter: 100,
                threads: 1
            );

    [Theory]
    [InlineData("GTR+", "is not a model")]
    [InlineData("HKY{1,2,3}", "takes 1 value")]
    [InlineData("LG+H4", "no term +H4")]
    [InlineData("LG+I{1.5}", "from 0 to")]
    [InlineData("MK+I+ASC", "contradict")]
    public void A_bad_model_is_refused_with_its_fault(string text, string message) =>
        Assert.Contains(message, Assert.Throws<FormatException>(() => ModelSpec.Parse(text)).Message);
}
