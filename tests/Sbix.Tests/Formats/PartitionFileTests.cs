using Sbix.Tests.Cli;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

public class PartitionFileTests
{
    private const string Dna = ">a\nACGTACGTA\n>b\nACGTACGTT\n>c\nACCTACGTT\n>d\nTCCTACGAT\n";
    private const string Protein = ">a\nMKLFEQ\n>b\nMKIFEQ\n";
    private const string Sets = "#nexus\nbegin sets;\ncharset one = 1-4;\ncharset two = 5-.;\n";

    [Theory]
    [InlineData(
        Dna,
        "DNA, g1 = 1-3, 4-9\\3\n\n# rest\nGTR{1,2,1,1,2}+G4, g 2 = 5-6,8 - 9",
        "g1::0,1,2,3,6 g 2:GTR{1,2,1,1,2}+G4:4,5,7,8"
    )]
    [InlineData(Dna, "odd = 1-9/2\neven = 2-9/2;", "odd::0,2,4,6,8 even::1,3,5,7")]
    [InlineData(
        Protein,
        "WAGF, a = 1-2\nLG, b = 3\nAUTO, c = 4\nJTTX+G4, d = 5-6",
        "a:WAG+F:0,1 b:LG:2 c::3 d:JTT+FO+G4:4,5"
    )]
    [InlineData(Dna, Sets + "end;", "one::0,1,2,3 two::4,5,6,7,8")]
    [InlineData(
        Dna,
        Sets + "charpartition p = HKY+F{0.1,0.2,0.3,0.4}: one{1.2}, JC:two;",
        "one:HKY+F{0.1,0.2,0.3,0.4}:0,1,2,3 two:JC:4,5,6,7,8"
    )]
    [InlineData(Dna, Sets + "charpartition p = x: one 9, y: 5-8;", "x::0,1,2,3,8 y::4,5,6,7")]
    [InlineData(Dna, Sets + "charset unused = 1-9; partition p = 2: two, one;", "two::4,5,6,7,8 one::0,1,2,3")]
    public void Partitions_are_read(string alignment, string file, string expected) =>
        Assert.Equal(expected, Described(alignment, file));

    [Fact]
    public void Columns_count_as_in_the_file_before_its_exclusions()
    {
        const string Nexus =
            "#nexus\nbegin data; dimensions ntax=2 nchar=6; format datatype=dna; matrix\na ACGTAC\nb ACGTAA\n; end;\n"
            + "begin sets; charset one = 1-3; charset two = 5-6; exset * out = 2 4; end;";
        Assert.Equal("one::0,1 two::2,3", Described(Nexus, Nexus));
    }

    [Theory]
    [InlineData("DNA, a = 1-4\nGTZ, b = 5-9", "line 2: in the partition 'b', there is no model 'GTZ'")]
    [InlineData("LG, a = 1-9", "line 1: in the partition 'a', 'LG' does not suit DNA")]
    [InlineData("DNA, a = 1-5\nDNA, b = 5-9", "line 2: the partition 'b' shares column 5 with 'a'")]
    [InlineData("DNA, a = 1-5\nDNA, a = 6-9", "line 2: the partition 'a' has the name of an earlier one")]
    [InlineData("DNA, a = 1-10", "line 1: the partition 'a' names character 10")]
    [InlineData("DNA, a = 1-7", "leaves out 2 of the 9 columns, first column 8")]
    [InlineData("DNA a 1-9", "line 1: 'DNA a 1-9' is no partition")]
    [InlineData(
        Sets + "charpartition p = HKY:one, GTZ:two;",
        "line 5: in the partition 'two', there is no model 'GTZ'"
    )]
    [InlineData("", "holds no partition")]
    public void A_faulty_file_is_refused_with_its_line(string file, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Described(Dna, file)).Message);

    [Fact]
    public void The_flags_reach_the_run()
    {
        using var cli = new CliRunner();
        string snps = cli.Write("snps.fasta", Dna),
            whole = cli.Write("whole.fasta", Dna.Replace("\n>", "AACGGG\n>")[..^1] + "AACGGG\n");
        Assert.Equal(
            cli.Run("dist", whole).Succeeds(),
            cli.Run("dist", snps, "--constant-sites", "2,1,3,0").Succeeds()
        );
        cli.Run("dist", snps, "--constant-sites", "2,1,3").Fails(2, "four counts");

        string faulty = cli.Write("faulty.txt", "DNA, a = 1-7"),
            tree = cli.Write("old.nwk", "(a,b,c);");
        cli.Run("infer", snps, "--partitions", faulty).Fails(1, "faulty.txt: leaves out 2");
        cli.Run("add", tree, snps, "--partitions", faulty).Fails(1, "faulty.txt: leaves out 2");
        Assert.Contains(
            "d:",
            cli.Run("infer", snps, "--partitions", cli.Write("good.txt", "DNA, a = 1-4\nDNA, b = 5-9")).Succeeds()
        );
    }

    private static string Described(string alignment, string file) =>
        string.Join(
            ' ',
            Phylogeny
                .ReadPartitions(FileOf(file), One(alignment))
                .Select(part => $"{part.Name}:{part.Model}:{string.Join(',', part.Columns)}")
        );
}
