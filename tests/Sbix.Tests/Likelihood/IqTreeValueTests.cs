using Sbix.Formats;
using Sbix.Likelihood;
using Sbix.Likelihood.Scoring;
using Sbix.Models;
using Sbix.Search;
using Sbix.Sequences;

namespace Sbix.Tests.Likelihood;

/// <summary>
/// The values are those of IQ-TREE 2.0.7, with <c>-m MODEL -te TREE -blfix</c>.
/// </summary>
[Trait("Category", "Kernel")]
public class IqTreeValueTests
{
    private const string TreeText = "(t0:0.05,t1:0.12,((t2:0.2,t3:0.03):0.08,(t4:0.15,t5:0.3):0.02):0.1);";

    private static readonly Dictionary<DataType, string[]> Rows = new()
    {
        [DataType.Dna] =
        [
            "ACGTACGTAAGGCCTTACGR-AAC",
            "ACGTACGAAAGGCTTTACGAN-AC",
            "ACCTACGTAGGGCCTAACYAGTAC",
            "GCCTATGTAGGGACTAAC-AGTAT",
            "GCCAATGTAGCGACTCACCKGCAT",
            "GCTAATGCAGCGACGCATCAGCAT",
        ],
        [DataType.Protein] =
        [
            "MKVLAARNDCQEGHIFPSTWYB-L",
            "MKILAARNECQEGHVFPSTWYDXL",
            "MRILSAKNECHEGHVYPATWFDZL",
            "MRVLSAKDECHDGNVYPATWF-EM",
            "LRVMSGKDECHDGNIYPASWFNEM",
            "LRVMTGKDDCRDGQIYPASWHNQM",
        ],
        [DataType.Binary] =
        [
            "0011010010-1",
            "001101011001",
            "011001011101",
            "110001001110",
            "1100101?1110",
            "100010100110",
        ],
        [DataType.Multistate] =
        [
            "0012010210-1",
            "001202011021",
            "011002211101",
            "210001201112",
            "2200102?1210",
            "120010120210",
        ],
    };

    /// <summary>
    /// IQ-TREE also counts ambiguity codes into frequencies, so those are tried on sites without any.
    /// </summary>
    [Theory]
    [InlineData("JC", -129.0616)]
    [InlineData("F81+F{0.1,0.2,0.3,0.4}", -138.3555)]
    [InlineData("K80{3}", -126.7487)]
    [InlineData("HKY{3}+F{0.1,0.2,0.3,0.4}", -136.0979)]
    [InlineData("TNe{3,5}", -125.5835)]
    [InlineData("TN{3,5}+F{0.1,0.2,0.3,0.4}", -135.6401)]
    [InlineData("K81{3,2}", -126.5749)]
    [InlineData("K81u{3,2}+F{0.1,0.2,0.3,0.4}", -136.0976)]
    [InlineData("TIMe{3,2,5}", -124.8440)]
    [InlineData("TIM{3,2,5}+F{0.1,0.2,0.3,0.4}", -134.9123)]
    [InlineData("TVMe{2,3,0.5,4}", -129.1779)]
    [InlineData("TVM{2,3,0.5,4}+F{0.1,0.2,0.3,0.4}", -137.4928)]
    [InlineData("SYM{2,3,0.5,4,6}", -126.6475)]
    [InlineData("GTR{2,3,0.5,4,6}+F{0.1,0.2,0.3,0.4}", -136.1140)]
    [InlineData("GTR{2,3,0.5,4,6}+FQ", -126.6475)]
    [InlineData("JC+I{0.3}", -129.3981)]
    [InlineData("JC+G4{0.5}", -132.2735)]
    [InlineData("JC+G8{2}", -129.8033)]
    [InlineData("HKY{3}+F{0.1,0.2,0.3,0.4}+I{0.2}+G4{0.7}", -139.3559)]
    [InlineData("LG", -203.4702)]
    [InlineData("WAG", -208.2200)]
    [InlineData("JTT", -207.5303)]
    [InlineData("mtREV", -218.1775)]
    [InlineData("cpREV", -211.8455)]
    [InlineData("FLU", -208.9312)]
    [InlineData("HIVb", -210.8404)]
    [InlineData("Poisson", -254.2871)]
    [InlineData("LG+FQ", -201.4863)]
    [InlineData("LG+I{0.2}+G4{0.7}", -214.4819)]
    [InlineData("TPM2{3,2}+FQ", -129.1789)]
    [InlineData("TPM3{3,2}+FQ", -129.6800)]
    [InlineData("TPM2u{3,2}+F{0.1,0.2,0.3,0.4}", -137.6843)]
    [InlineData("TPM3u{3,2}+F{0.1,0.2,0.3,0.4}", -137.1717)]
    [InlineData("TIM2e{3,2,5}", -125.5292)]
    [InlineData("TIM3e{3,2,5}", -125.6695)]
    [InlineData("TIM2{3,2,5}+F{0.1,0.2,0.3,0.4}", -134.6831)]
    [InlineData("TIM3{3,2,5}+F{0.1,0.2,0.3,0.4}", -134.4667)]
    [InlineData("010231{2,3,4}+F{0.1,0.2,0.3,0.4}", -135.3149)]
    [InlineData("001122{2,3}+FQ", -133.0222)]
    [InlineData("JC+R2{0.7,0.3,0.3,2.6}", -131.9901)]
    [InlineData("JC+R3{0.5,0.4,0.3,2,0.2,6}", -131.6258)]
    [InlineData("JC+R10{0.1,1,0.1,2,0.1,3,0.1,4,0.1,5,0.1,6,0.1,7,0.1,8,0.1,9,0.1,10}", -129.3795)]
    [InlineData("Dayhoff", -204.6295)]
    [InlineData("DCMut", -204.7438)]
    [InlineData("JTTDCMut", -207.1041)]
    [InlineData("VT", -212.7640)]
    [InlineData("Blosum62", -215.0741)]
    [InlineData("PMB", -216.3012)]
    [InlineData("rtREV", -207.1675)]
    [InlineData("mtMAM", -217.9825)]
    [InlineData("mtART", -218.1488)]
    [InlineData("mtZOA", -215.3409)]
    [InlineData("mtMet", -219.6815)]
    [InlineData("mtVer", -220.7746)]
    [InlineData("mtInv", -221.1329)]
    [InlineData("HIVw", -224.9797)]
    [InlineData("Q.pfam", -205.9532)]
    [InlineData("Q.plant", -202.8431)]
    [InlineData("Q.mammal", -212.0979)]
    [InlineData("Q.bird", -213.1678)]
    [InlineData("Q.insect", -203.1183)]
    [InlineData("Q.yeast", -204.9186)]
    [InlineData("JC+I{0.2}+R3{0.5,0.2,0.3,1,0.2,3}", -133.1416)] // There as +R4, with a class of rate 1e-8.
    [InlineData("JC2", -54.1193)]
    [InlineData("GTR2+F{0.7,0.3}", -55.6454)]
    [InlineData("JC2+G4{0.7}+ASC", -47.5499)]
    [InlineData("MK", -88.1495)]
    [InlineData("MK+ASC", -82.6526)]
    [InlineData("HKY{3}+F", -89.8176, 16)]
    public void Both_precisions_give_iq_trees_log_likelihood(string text, double expected, int? sites = null)
    {
        ModelSpec spec = ModelSpec.Parse(text);
        DataType type = spec.Family.Suits[^1];
        Alignment alignment = Phylogeny.AlignmentOf(
            Rows[type].Select((row, taxon) => ($"t{taxon}", row[..(sites ?? row.Length)])),
            type
        );
        var (topology, lengths) = SixTaxa();
        PartitionSites partition = PartitionSites.Of(alignment, alignment, new ModelRequest(spec, null), Data.Silent)[
            0
        ];
        foreach (bool isExact in (bool[])[true, false])
        {
            var objective = new ModelObjective(
                [ScoredTree.Of(topology, lengths, alignment)],
                partition.Patterns,
                alignment.Alphabet,
                isExact,
                Data.Silent
            );
            Assert.Equal(
                expected,
                objective.Score(SiteModel.Start(spec, partition.Counted)).LogLikelihood,
                isExact ? Math.Max(6e-5, -1e-6 * expected) : 2e-4
            );
        }
    }

    private static (Topology Topology, double[] Lengths) SixTaxa()
    {
        var topology = new Topology(6, anchor: 0, second: 6);
        topology.SetChildren(6, 1, 7);
        topology.SetChildren(7, 8, 9);
        topology.SetChildren(8, 2, 3);
        topology.SetChildren(9, 4, 5);
        double[] lengths = [0, 0.12, 0.2, 0.03, 0.15, 0.3, 0.05, 0.1, 0.08, 0.02];
        Assert.Equal(0, Data.Missed(Newick.Parse(TreeText), Data.AsTree(topology)));
        return (topology, lengths);
    }
}
