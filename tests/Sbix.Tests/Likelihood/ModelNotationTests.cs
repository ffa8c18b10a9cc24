using Sbix.Models;
using Sbix.Tests.Cli;

namespace Sbix.Tests.Likelihood;

public sealed class ModelNotationTests
{
    [Theory]
    [InlineData("tvmef+g", "TVMe+G4")]
    [InlineData("TrNef+I+G", "TNe+I+G4")]
    [InlineData("K81uf+G+X", "K81u+FO+G4")]
    [InlineData("k3pu+f+r3", "K81u+F+R3")]
    [InlineData("TIM2uf+IO+G4m", "TIM2+F+I+G4")]
    [InlineData("JTT-DCMut+FC+R", "JTTDCMut+F+R4")]
    [InlineData("GTRGAMMAI", "GTR+F+I+G4")]
    [InlineData("PROTGAMMAWAGF", "WAG+F+G4")]
    [InlineData("MULTI5_MK+ASC_LEWIS", "MK+ASC")]
    [InlineData("GTR{2/4/6/8/10/2}+FE+IU{0.1}+BU{1.3}", "GTR{1,2,3,4,5}+FQ+I{0.1}")]
    [InlineData("HKY{1.0/3.5}", "HKY{3.5}+F")]
    [InlineData("JC+R2{1/3}{0.5/0.5}", "JC+R2{0.5,0.5,0.5,1.5}")]
    public void Other_programs_spellings_mean_the_same(string text, string expected) =>
        Assert.Equal(expected, ModelSpec.Parse(text).ToString());

    [Theory]
    [InlineData("GRT+G", "GTR")]
    [InlineData("Dayhof", "Dayhoff")]
    [InlineData("JC+G+R3", "either +G or +R")]
    [InlineData("JC+R2{0.5,1,0.7,2}", "must sum to 1")]
    [InlineData("HKY{1/2/3/4/5/6}", "use GTR")]
    [InlineData("MFP+MERGE", "does not merge")]
    public void A_faulty_model_is_refused_with_a_way_out(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<FormatException>(() => ModelRequest.Parse(text)).Message);

    [Fact]
    public void There_are_the_22_families_of_ModelFinder() =>
        Assert.Equal(
            22,
            ModelFamily
                .All.Where(family => family.Groups != "")
                .DistinctBy(family => (family.Groups, family.Frequencies))
                .Count()
        );

    [Theory]
    [InlineData("K80+F", "HKY{")]
    [InlineData("JC+FO", "F81+F{")]
    [InlineData("TPM2", "+FQ")]
    [InlineData("TIM3+I+R2", "+R3{")]
    public void The_fixed_form_is_one_that_IQ_TREE_reads_alike_and_has_the_same_likelihood(string text, string part)
    {
        var data = new Scored(text, taxa: 8, sites: 60);
        string fixedForm = data.Model.Fixed.ToString();
        Assert.Contains(part, fixedForm);
        var objective = data.Objective(data.Topology, data.Lengths, isExact: true);
        Assert.Equal(
            objective.Score(data.Model).LogLikelihood,
            objective.Score(SiteModel.Start(ModelSpec.Parse(fixedForm), data.Partition.Counted)).LogLikelihood,
            1e-5
        );
    }

    [Fact]
    public void A_matrix_from_a_PAML_file_works_like_a_named_one()
    {
        using var cli = new CliRunner();
        string text = File.ReadAllText(Repository.PathOf("src/Sbix/Models/Matrices/WAG.paml"));
        string matrix = cli.Write("own.dat", text + "\nA R N D: remarks may follow\n");
        cli.Input = cli.Run("simulate", "--taxa", "8", "--sites", "80", "--rate", "0.2", "--model", "lg").Succeeds();
        Assert.Equal(
            cli.Run("infer", "-", "--ml-model", "WAG+G4").Succeeds(),
            cli.Run("infer", "-", "--ml-model", matrix + "+G4").Succeeds()
        );
        cli.Run("infer", "-", "--ml-model", matrix, "-o", matrix).Fails(2, "would replace an input");
        cli.Run("infer", "-", "--ml-model", cli.Write("cut.dat", text[..500])).Fails(1, "cut.dat: ends after");
    }
}
