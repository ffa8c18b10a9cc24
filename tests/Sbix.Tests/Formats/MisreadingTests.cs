using Sbix.Tests.Cli;

namespace Sbix.Tests.Formats;

/// <summary>
/// Files that invite a wrong reading: other programs' tables, notes among data, and codes for no value.
/// </summary>
public sealed class MisreadingTests : IDisposable
{
    private const string Vcf = KindReadingTests.VcfHead + "a\tb\tc\n";
    private const string Site = "1\t5\t.\tA\tG\t.\t.\t.\t";
    private const string Words = "ID\tDOCULECT\tCONCEPT\tCOGID\n";

    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("a,s,1,x(1),y(2),z(3)\nb,s,-,x(~1),y(2,5),z(4)\nc,s,2,x(2),y(7?),z(3)\n", "1 1 1", "count as missing")]
    [InlineData(
        "FID IID PAT MAT SEX PHENOTYPE r_A s_C\nf a 0 0 1 -9 0 2\nf b 0 0 2 -9 1 NA\nf c 0 0 1 -9 2 2\n",
        "0.5 0.5 0.5",
        ""
    )]
    [InlineData("CHR\tPOS\tREF\ta\tb\tc\tGENE\nk\t5\tA\tA\tG\tG\tdnaA\nk\t9\tC\tC\tC\tT\t\n", "0.5 1 0.5", "'REF'")]
    [InlineData(
        "rs#\talleles\tchrom\tpos\ta\tb\tc\nr\tA/G\t1\t5\tAA\tAG\tGG\ns\tC/T\t1\t9\tCC\tNN\tY\n",
        "0.5 0.75 0.5",
        ""
    )]
    [InlineData("f a 0 0 0 -9 AA CT\nf b 0 0 0 -9 AG 00\nf c 0 0 0 -9 GG CT\n", "0.5 0.5 0.5", "")]
    [InlineData(
        "ST\tx\ty\tz\tclonal_complex\n1\t1\t2\t3\tST-1 complex\n2\t1\t2\t4\t\n3\t5\t6\t4\t\n",
        "1 3 2",
        "'clonal_complex'"
    )]
    [InlineData(
        "ST\tx\ty\tz\tmlst_clade\tYear\n1\t1\t2\t3\t1\t2001\n2\t1\t2\t4\t2\t2002\n3\t5\t6\t4\t3\t2003\n",
        "1 3 2",
        "'mlst_clade', 'Year'"
    )]
    [InlineData("x,y,z,w,isolate\n11,2,3,1,a\n11,2,4,1,b\n15,16,4,1,c\n", "1 3 2", "under 'isolate'")]
    [InlineData("FILE,x,y,z,w\na,1E+00,1.2E+01,-1,unknown\nb,1,12,2,3\nc,1.00,１３,-2,4\n", "0 1 2", "negative")]
    [InlineData("#taxon,v,w,x,y,z\na,0,0,0,1,1\nb,0,1,0,0,-9\nc,1,1,0,0,1E+00\n", "0.5 0.6 0.25", "characters")]
    [InlineData(
        "Gene,Non.unique.Gene.name,Annotation,No..isolates,a,b,c\ng,NA,x,2,a_1,b_1,NA\nh,NA,y,1,NA,b_2,NA\n"
            + "i,NA,z,1,NA,NA,c_1\n",
        "0.5 1 1",
        ""
    )]
    [InlineData(",a,,b,c\na,0,,1,2\nb,1,,0,3\nc,2,,3,0\n", "1 2 3", "")]
    [InlineData(
        "<json>\n{\"a\": 1,\n\"b\": 2}\n</json>\n"
            + Words
            + "1\ta\tI\t1\n2\tb\tI\t１\n3\tc\tI\t2, 1\n4\ta\twe\t0\n5\tb\twe\t3\n6\tc\twe\t4\n",
        "0 0 0.5",
        "cognate ID 0"
    )]
    [InlineData(
        Words + "1\ta\tI\t1\n2\tb\tI\t1\n3\tc\tI\t#REF!\n4\ta\twe\t3\n5\tb\twe\t3\n6\tc\twe\t3\n",
        "0 0.5 0.5",
        "'#REF!'"
    )]
    [InlineData(
        Vcf
            + Site
            + "GT:DP\t0/0:0\t0/1:9\t1/1:10\n"
            + Site
            + "GT:AD\t0/1:3,4\t0/0:0,0\t0/0:7,0\n"
            + Site
            + "GT\t0/0\t0/0\t0/0\n",
        "0 0.25 0.25",
        "depth of 0"
    )]
    [InlineData(Vcf + Site + "GT\t0/0\t0/1\t1/1\n" + Site + "DP\t3\t4\t5\n", "0.5 1 0.5", "no genotypes")]
    [InlineData(Vcf + "1\t5\t.\tA\tG\t.\tLowQual\t.\tGT\t0/0\t0/1\t1/1\n", "0.5 1 0.5", "failed their FILTER")]
    [InlineData(
        Vcf + Site + "GT\t0/0\t0/1\t1/1\nchrX\t5\t.\tA\tG\t.\t.\t.\tGT\t0/0\t0/1\t1/1\n",
        "0.5 1 0.5",
        "sex chromosomes"
    )]
    public void A_file_gives_its_distances_and_says_how(string text, string expected, string remark)
    {
        CliResult result = cli.Run("dist", cli.Write("data", text), "--output-format", "tsv");
        Assert.Equal(expected, KindReadingTests.LowerTriangle(result));
        Assert.Contains(remark, result.Error);
    }

    [Theory]
    [InlineData("chr1\t100\t200\nchr1\t300\t450\nchr2\t50\t90\nchr2\t70\t95\n", "is no list of pairs")]
    [InlineData(
        "sample,country,year,weight\na,Peru,2001,1.5\nb,Chad,2002,2.5\nc,Peru,2003,1.1\nd,Laos,2001,3.5\n",
        "is no list of pairs"
    )]
    [InlineData("sample,country,host\na,Peru,pig\nb,Chad,cow\nc,Peru,pig\n", "--as characters")]
    [InlineData("1 . 0 700 C G G G C C\n1 . 0 900 A A A T T T\n", ".tfam")]
    [InlineData("CHROM\tPOS\tTYPE\tREF\tALT\nk\t5\tsnp\tA\tG\nk\t9\tsnp\tC\tT\n", "core.tab")]
    [InlineData("##gff-version 3\nk\tx\tgene\t1\t9\t.\t+\t.\tID=a\n", "annotations")]
    [InlineData(Site + "GT\t0/0\t0/1\t1/1\n" + Site + "GT\t0/0\t0/1\t1/1\n", "without a header")]
    [InlineData("a\ts\t1\tx(1)\ty(2)\tz(3)\nb\tt\t1\tu(1)\tv(2)\tw(3)\n", "line 2: 'b' has other loci")]
    [InlineData(
        "FILE,w,x,y,z,u,v,s,t\na,1,1,LNF,4.29E+09,1,1,1,1\nb,1,1,2,17,1,1,1,1\nc,1,1,2,18,1,1,1,1\n",
        "'4.29E+09'"
    )]
    public void A_file_that_gives_no_tree_is_told_for_what_it_is(string text, string message) =>
        cli.Run("dist", cli.Write("data", text)).Fails(1, message);

    [Fact]
    public void The_lists_beside_PLINK_files_exclude_sites_and_are_checked()
    {
        cli.Write("set.map", "1 r 0 5\n1 s 0 -9\n");
        string ped = cli.Write("set.ped", "f a 0 0 0 -9 A A C C\nf b 0 0 0 -9 A G T T\nf c 0 0 0 -9 G G C C\n");
        cli.Write("set.tfam", "f a 0 0 0 -9\nf b 0 0 0 -9\nf c 0 0 0 -9\n");
        string tped = cli.Write("set.tped", "1 r 0 5 A A A G G G\n1 s 0 -9 C C T T C C\n");
        Assert.All([ped, tped], file =>
            Assert.Equal("0.5 1 0.5", KindReadingTests.LowerTriangle(cli.Run("dist", file, "--output-format", "tsv")))
        );
        cli.Write("set.map", "1 r 0 5\n1 s 0 6\n1 t 0 7\n");
        cli.Run("dist", ped).Fails(1, "set.map belongs to it");
    }

    [Fact]
    public void A_merged_VCF_without_reference_calls_gets_a_warning()
    {
        string[] calls = ["1/1\t0/1\t./.", "./.\t1/1\t1/1", "1/1\t./.\t1/1"];
        cli.Input = Vcf + string.Concat(Enumerable.Range(0, 30).Select(site => $"{Site}GT\t{calls[site % 3]}\n"));
        Assert.Contains("--missing-to-ref", cli.Run("dist", "-").Error);
        cli.Input = cli.Input.Replace("./.", "0/0");
        Assert.DoesNotContain("warning", cli.Run("dist", "-").Error);
    }

    [Theory]
    [InlineData("1\t9\t.\tAT\tA\t.\t.\t.\tGT\t1\t1\t0\t0\t0\n")]
    [InlineData(Site + "GT\t0/1\t1/1\t0/0\t0/0\t0/0\n")]
    [InlineData(Site + "GT\t1\t1\t1\t1\t1\n")]
    public void One_odd_record_leaves_the_scale_and_the_warning(string odd)
    {
        string[] calls = ["1\t1\t0\t0\t0", "0\t0\t1\t1\t0", "1\t0\t0\t0\t0", "0\t0\t0\t1\t0", "0\t0\t0\t0\t1"];
        string[] alleles = ["A\tG", "C\tT", "G\tA", "T\tG"];
        string snps =
            KindReadingTests.VcfHead
            + "a\tb\tc\td\te\n"
            + string.Concat(
                Enumerable
                    .Range(0, 60)
                    .Select(site => $"1\t5\t.\t{alleles[site % 4]}\t.\t.\t.\tGT\t{calls[site % 5]}\n")
            );
        CliResult result = cli.Run("infer", cli.Write("odd.vcf", snps + odd));
        Assert.InRange(Length(result) / Length(cli.Run("infer", cli.Write("plain.vcf", snps))), 0.85, 1.15);
        Assert.Contains("--constant-sites", result.Error);
    }

    [Fact]
    public void One_constant_character_leaves_the_scale()
    {
        string[] units = ["11010", "10011", "00110", "01100", "00001"];
        CliResult Infer(string more) =>
            cli.Run(
                "infer",
                cli.Write(
                    "data",
                    string.Concat(
                        units.Select(
                            (unit, taxon) => $">t{taxon}\n{string.Concat(Enumerable.Repeat(unit, 12))}{more}\n"
                        )
                    )
                )
            );
        Assert.InRange(Length(Infer("0")) / Length(Infer("")), 0.9, 1.1);
    }

    [Theory]
    [InlineData(">a\nACGT\n>x\n-NN-\n>b\nACGA\n>c\nTCGA\n")]
    [InlineData("FILE,u,v,w,y\na,1,1,1,1\nx,LNF,-,0,LNF\nb,1,1,1,2\nc,2,1,1,2\n")]
    [InlineData(KindReadingTests.VcfHead + "a\tx\tb\tc\n" + Site + "GT\t0/0\t./.\t0/1\t1/1\n")]
    [InlineData("4\na\nx NA\nb 1 NA\nc 2 NA 1\n")]
    public void A_taxon_without_data_is_refused_or_dropped_on_request(string text)
    {
        cli.Input = text;
        cli.Run("infer", "-").Fails(1, "--drop-empty");
        CliResult result = cli.Run("dist", "-", "--drop-empty", "--output-format", "tsv");
        Assert.EndsWith("\ta\tb\tc", result.Succeeds().Split('\n')[0]);
        Assert.Contains("no data: 'x'", result.Error);
        string[] cells = KindReadingTests.LowerTriangle(result).Split(' ');
        Assert.Equal(cells[0], cells[2]);
    }

    [Fact]
    public void Genes_are_joined_by_whole_headers_if_first_words_collide_in_one()
    {
        string one = cli.Write("one.fa", ">Canis lupus\nACGT\n>Canis latrans\nACGA\n>Lynx rufus\nTCGA\n");
        string two = cli.Write("two.fa", ">Canis lupus\nACGT\n>Lynx rufus\nTCGA\n");
        Assert.StartsWith("3\n", cli.Run("dist", one, two).Succeeds());
        CliResult added = cli.Run("add", cli.Write("old.nwk", "(Canis,Lynx);"), one, "--whole-headers");
        added.Fails(1, "rename its leaves");
        Assert.DoesNotContain("--whole-headers", added.Error);
    }

    [Theory]
    [InlineData("BEGIN SETS;\ncharset x = DNA, 1-2;\ncharset y = 3-6;\nEND;\n", "3 4")]
    [InlineData("#NEXUS\nbegin sets; charpartition p = x: 2-4, y: REMAINDER; end;\n", "3 4")]
    [InlineData(
        "#NEXUS\nbegin mrbayes; charset x = 1-3; charset y = 4-7; charset z = 1-7;\npartition p = 1: z; "
            + "partition q = 2: x, y; set partition = Q; end;\n",
        "3 4"
    )]
    [InlineData("charset x = 1;\ncharset y = 2-6;\n", "2 5")]
    public void Other_programs_partition_files_are_read(string text, string sizes)
    {
        Dataset data = Reading.One(">a\nACGTAC-\n>b\nACGAACN\n>c\nTCGAAC-\n");
        Assert.Equal(
            sizes,
            string.Join(' ', Phylogeny.ReadPartitions(Reading.FileOf(text), data).Select(part => part.Columns.Count))
        );
    }

    [Theory]
    [InlineData("HKY\tx = 1-4")]
    [InlineData("K80+G4; x = 1-4")]
    public void A_model_without_its_comma_is_not_taken_for_part_of_a_name(string text) =>
        cli.Run("infer", cli.Write("a.fa", ">a\nACGT\n>b\nACGA\n>c\nTCGA\n"), "--partitions", cli.Write("parts", text))
            .Fails(1, "put a comma after it");

    [Fact]
    public void A_CLDF_list_needs_no_names()
    {
        cli.Write("languages.csv", "ID,Glottocode\na,x\nb,y\n");
        cli.Write("forms.csv", "ID,Language_ID,Parameter_ID\n1,a,I\n2,b,I\n");
        cli.Write("cognates.csv", "ID,Form_ID,Cognateset_ID\n1,1,0\n2,2,0\n");
        Assert.Matches(@"\(a:0,b:0\)", cli.Run("infer", cli.Folder).Succeeds());
    }

    private static double Length(CliResult result) =>
        Sbix.Formats.Newick.Parse(result.Succeeds()) is var tree
            ? Enumerable.Range(1, tree.NodeCount - 1).Sum(node => tree.Length(node) ?? 0)
            : 0;
}
