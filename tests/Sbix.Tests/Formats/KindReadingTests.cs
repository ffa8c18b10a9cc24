using Sbix.Tests.Cli;

namespace Sbix.Tests.Formats;

/// <summary>
/// Small files of each kind whose distances were worked out from the definitions, and the faults of such files.
/// </summary>
public sealed class KindReadingTests : IDisposable
{
    public const string VcfHead = "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t";

    private const string Vcf = VcfHead + "a\tb\tc\n";
    private const string Site = "1\t5\t.\tA\tG\t.\t.\t.\tGT\t";
    private const string Fam = "f a 0 0 0 -9\nf b 0 0 0 -9\nf c 0 0 0 -9\n";
    private const string Genome = ">x\nACGTTGCAAGGCTTAACCGATATCGGCTAAGCTAGGATCC\n";
    private const string Read = "@r\nACGTTGCAAGGCTTAACCGATATC\n+\n@IIIIIIIIIIIIIIIIIIIIIII\n";

    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData(Vcf + Site + "0|1\t1|0\t1/1\n" + Site + "0/0\t1\t./1\n", "", "0.5 0.5 0.5")]
    [InlineData(Vcf + "1\t5\t.\tA\tG,*\t.\t.\t.\tGT\t0\t1\t2\n" + Site + "0\t0\t1\n", "", "0.5 1 1")]
    [InlineData(Vcf + "1\t5\t.\tA\tAT,G\t.\t.\t.\tGT\t0\t1\t2\n" + Site + "0\t.\t1\n", "--model snp", "1 2 1")]
    [InlineData(Vcf + Site + "0/0\t1/1\t1/1\n" + Site + "0/0\t0/0\t1/1\n", "--model snp", "1 2 1")]
    [InlineData(
        Vcf + "1\t5\t.\tA\t-,G\t.\t.\t.\tAB\tA\t-\tG\t\n1\t6\t.\tA\tG\t.\t.\t.\tAB\tA\tG\tG\t\n",
        "--model snp",
        "1 2 0"
    )]
    [InlineData("f a 0 0 1 -9 A G C C\nf b 0 0 2 -9 G A 0 0\nf c 0 0 0 -9 G G CT C\n", "", "0 0.5 0.5")]
    [InlineData("3 2\na RC\nb AN\nc GT\n", "--as genotypes", "0.5 0.75 1")]
    [InlineData(
        "#Name\tST\tl1\tl2\tl3\n1\t9\t3\t0\t4294967297\n2\t8\tPLOT3\t5\t1\n3\t7\tINF-3\t-5\t4294967297\n",
        "",
        "1 0 1"
    )]
    [InlineData("Traits\n,x,y,z,w\na,0,0,1,2\nb,0,1,?,2\nc,1,1,0&1,0\n", "", "0.3333333 1 0.6666667")]
    [InlineData("name;leaf;petal\na;oval;red\nb;Oval;blue\nc;;blue\n", "--as characters", "0.5 1 0")]
    [InlineData("Gene\ta\tb\tc\ng1\t1\t1\t0\ng2\t0\t1\t0\ng3\t0\t0\t1\n", "", "0.5 1 1")]
    [InlineData(
        "Gene,Non-unique Gene name,Annotation,a,b,c\ng1,,\"x, y\",a_1,b_1,\ng2,,z,,b_2,\ng3,,z,,,c_1;c_2\n",
        "--model p",
        "0.3333333 0.6666667 1"
    )]
    [InlineData(">a\nACC\n>b\nAAC\n>c\nCCA\n", "--as characters", "0.5 1 1")]
    [InlineData(
        "#NEXUS\nbegin trees; translate 1 a, 2 b, 3 c;\ntree x = ((1,2),3);\ntree y = (1,2);\nend;",
        "",
        "1.5 2 2"
    )]
    [InlineData(
        "@note: x\n# y\nID\tDoculect\tConcept\tCogID\n1\ta\tI\t5\n2\tb\tI\t-5\n#\n3\tc\tI\t5\n4\tc\tI\t-5\n",
        "",
        "1 0 0"
    )]
    [InlineData(
        "a\tI\t1\nb\tI\t1\nc\tI\t2\na\twe\t3\nb\twe\t4\nc\twe\t4\na\tyou\t5\nb\tyou\t5\n",
        "",
        "0.3333333 1 0.5"
    )]
    [InlineData(
        "a{F}\n 1\n1 I\tkw~at\" //\nb{F}\n 1\n1 I\t%k at\" //\nc{F}\n 1\n1 I\tndy$at, XXX // remark\n",
        "",
        "0.3333333 0.6666667 0.6666667"
    )]
    [InlineData("3 1000\na 0 0.1 0.2\nb 0.1 0 0.3\nc 0.2 0.3 0\n", "", "0.1 0.2 0.3")]
    public void A_file_gives_its_distances(string text, string flags, string expected) =>
        Assert.Equal(
            expected,
            Distances([cli.Write("data", text), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
        );

    [Theory]
    [InlineData(
        Vcf + Site + "0/1\t0/0\t1/1\n" + Site + "0/1\t0/0",
        "",
        "line 4: the line has calls for 2 of the 3 samples"
    )]
    [InlineData(Vcf + Site + "0/1\t0/0\t1/", "", "line 3: 'c' has '1/'")]
    [InlineData(Vcf + Site + "0/1\t0/0\t1/1\t0/0\n", "", "line 3: the line has more calls")]
    [InlineData(Vcf + Site + "0/2\t0/0\t1/1\n", "", "line 3: 'a' has '0/2', which is no genotype of the 2 alleles")]
    [InlineData(Vcf + Site + "0/1/1\t0/0\t1/1\n", "", "more than two alleles")]
    [InlineData(Vcf + Site + "0/1\t0/0\t1/1\n", "--model k80", "the model k80 does not suit genotypes")]
    [InlineData(Vcf + Site + "0/1\t0/0\t1/1\n", "--constant-sites 1,1,1,1", "leave them out (--constant-sites)")]
    [InlineData(Vcf + Site + "0/1\t0/0\t1/1\n", "--as words", "cannot be read as words")]
    [InlineData(Vcf, "", "holds no sites")]
    [InlineData("BCF\u0002\u0002", "", "bcftools view")]
    [InlineData("f a 0 0 1 -9 A G C C\nf b 0 0 2 -9 G A C\n", "", "line 2: 'b' has 3 alleles, not 4")]
    [InlineData("FILE,l1,l2,l3\na,1,LNF,2\nb,1,2\n", "", "line 3: the row of 'b' has 3 cells, not 4")]
    [InlineData("FILE,l1,l2,l3\na,1,LNF,2\nb,1,1O,2\n", "--as alleles", "line 3: 'b' has '1O' under 'l2'")]
    [InlineData(
        "taxon,x,y\na,1,0.5\nb,0,1\n",
        "--as characters",
        "line 2: 'a' has '0.5' under 'y', which is a measurement"
    )]
    [InlineData(
        "taxon,x,y\na,1,about 1\nb,0,1\n",
        "--as characters",
        "line 2: 'a' has 'about 1' under 'y', where other states"
    )]
    [InlineData("Gene\ta\tb\ng1\t1\t0\ng2\t2\t1\n", "", "line 3: 'g2' has '2' under 'a'")]
    [InlineData(
        "DOCULECT\tCONCEPT\tIPA\tNOTE\na\tI\tai\tx\nb\tI\tik\ty\n",
        "",
        "needs the columns DOCULECT, CONCEPT and COGID"
    )]
    [InlineData(
        "1 r1 0 5\n1 r2 0 6\n1 r3 0 7\n1 r4 0 8\n1 r5 0 9\n1 r6 0 10\n1 r7 0 11\n1 r8 0 12\n",
        "",
        "is no list of pairs"
    )]
    public void A_faulty_file_is_refused_with_its_place(string text, string flags, string message) =>
        cli.Run(["infer", cli.Write("data", text), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)])
            .Fails(1, message);

    [Theory]
    [InlineData(Read + Read, Read + "@r\nACGT\n+\nII", "b.fa: line 5: the read has 4 bases, but is cut short after 2")]
    [InlineData(Read + Read, Read + "@r\nACGT", "b.fa: line 5: the read is cut short")]
    [InlineData(Read + Read, Read, "b.fa: no k-mer occurs 2 times")]
    [InlineData(Genome, Vcf, "b.fa: holds variant calls (VCF), but")]
    [InlineData(Genome, "", "b.fa: is empty")]
    [InlineData(Genome, Genome + Genome, "b.fa: holds sequences of one length")]
    [InlineData(Genome, ">p\nMKLFEQWWPLIHDEEFKLMNPQRST\n", "only DNA can be sketched")]
    [InlineData(">a\nACGT\n>b\nACGA\n", ">a_2\nACGT\n>b_2\nACGA\n", "none of its names")]
    [InlineData(">a\nACGT\n>b\nACGA\n", ">a\nMKLF\n>b\nMKLE\n", "b.fa: holds protein, but")]
    [InlineData("2\na\nb 1\n", "2\na\nb 2\n", "--each")]
    [InlineData(Vcf + Site + "0\t0\t1\n", VcfHead + "a\tc\tb\n" + Site + "0\t0\t1\n", "b.fa: has other samples")]
    public void Files_that_do_not_go_together_are_refused(string first, string second, string message)
    {
        cli.Write("a.fa", first);
        cli.Write("b.fa", second);
        cli.Run("infer", cli.Folder).Fails(1, message);
    }

    [Fact]
    public void Genomes_are_named_by_their_files_and_their_limits_are_told()
    {
        string first = cli.Write("007.fna", Genome),
            twin = cli.Write("twin.v2.fasta", Genome),
            far = cli.Write("far.fa", ">x\n" + new string('C', 40));
        CliResult result = cli.Run("dist", first, twin, far, "--sketch-size", "16", "--output-format", "tsv");
        Assert.EndsWith("007\ttwin.v2\tfar", result.Succeeds().Split('\n')[0]);
        Assert.Contains("1 pair ('007' and 'twin.v2'), which are too close", result.Error);
        Assert.Contains("2 pairs ('007' and 'far'; 'twin.v2' and 'far'), which are too far apart", result.Error);
        cli.Run("dist", cli.Folder, "-o", twin).Fails(2, "would replace an input");
        cli.Run("dist", first, cli.Write("007.fa", Genome)).Fails(1, "gives the name '007'");
    }

    [Fact]
    public void A_bed_file_must_fit_its_fam_and_its_bim()
    {
        string bed = cli.PathOf("set.bed");
        File.WriteAllBytes(bed, [0x6C, 0x1B, 1, 0b00_11_10_00, 0b00_01_11_00]);
        cli.Run("dist", bed).Fails(1, "no .fam file");
        string fam = cli.Write("set.fam", Fam);
        cli.Write("set.bim", "1 r1 0 5 A G\n1 r2 0 6 C T\n");
        Assert.Equal("0.75 1 0.5", Distances(cli.Folder));
        cli.Run("dist", bed, "-o", fam).Fails(2, "would replace an input");

        cli.Write("set.bim", "1 r1 0 5 A G\n");
        cli.Run("dist", bed).Fails(1, "it would have 2 sites");
        cli.Write("set.fam", Fam[..^13]);
        cli.Run("dist", bed).Fails(1, "site 1 has calls after the last sample");
        cli.Write("set.fam", Fam + "f d 0 0 0 -9\nf e 0 0 0 -9\n");
        cli.Run("dist", bed).Fails(1, "does not fit the 5 samples");
    }

    [Fact]
    public void Genes_are_joined_by_name_as_partitions()
    {
        cli.Write("one.fasta", ">a\nAAAA\n>b\nAAAC\n>c\nCCAC\n");
        cli.Write("two.phy", "2 4\nc GGGT\na GGGG\n");
        Assert.Equal("0.25 0.5 0.5", Distances(cli.Folder, "--model", "p"));
        Assert.Contains("of 3 names, 2 are shared by all", cli.Run("dist", cli.Folder).Error);
        var joined = Assert.IsType<Sbix.Sequences.Alignment>(Assert.Single(Phylogeny.Read(cli.Folder)));
        Assert.Equal(
            [
                [0, 1, 2, 3],
                [4, 5, 6, 7],
            ],
            joined.Partitions!.Columns()
        );
    }

    [Fact]
    public void A_CLDF_folder_leads_from_cognates_to_languages()
    {
        cli.Write("languages.csv", "ID,Name\n1,\"a, old\"\n2,b\n3,c\n");
        cli.Write(
            "forms.csv",
            "ID,Form,Language_ID,Parameter_ID\nf1,\"x,\ny\",1,I\nf2,x,2,I\nf3,x,3,I\nf4,x,1,we\nf5,x,2,we\n"
        );
        string cognates = cli.Write(
            "cognates.csv",
            "ID,Form_ID,Cognateset_ID\n1,f1,s\n2,f2,s\n3,f3,t\n4,f4,u\n5,f5,v\n6,f2,t\n"
        );
        Assert.Equal("0.5 1 0", Distances(cli.Folder));
        Assert.Contains("'a, old':", cli.Run("infer", cognates).Succeeds());
        cli.Write("cognates.csv", "ID,Form_ID,Cognateset_ID\n1,f9,s\n");
        cli.Run("dist", cli.Folder).Fails(1, "cognates.csv: line 2: the ID 'f9' is not in");
    }

    [Theory]
    [InlineData("AG", "GG", "GT", "--constant-sites")]
    [InlineData("AGTC", "RGTC", "GGTY", "--as genotypes")]
    [InlineData("AAC", "ACC", "ACA", "--as characters")]
    [InlineData("AACGT", "CCGTA", "GGTAC", "are aligned")]
    public void An_alignment_that_is_something_else_gets_a_warning(string a, string b, string c, string advice)
    {
        cli.Input = string.Concat(
            ((string[])[a, b, c]).Select((unit, taxon) => $">t{taxon}\n{string.Concat(Enumerable.Repeat(unit, 30))}\n")
        );
        Assert.Matches($"warning: .*{advice}", cli.Run("infer", "-").Error);
    }

    [Theory]
    [InlineData("id,x,y,z,w\na,0,1,12,1\nb,1,1,2,2\nc,3,0,2,1\n", "0 as a missing call.*--as characters")]
    [InlineData("id,x,y,z,w\na,0,1,3,1\nb,1,1,2,2\nc,3,0,2,1\n", "0 as a state.*--as alleles")]
    [InlineData("id,x,y,z,w\na,1,1,3,1\nb,1,1,2,2\nTotal,2,2,5,3\n", "'Total', is read as a taxon")]
    [InlineData(
        "DOCULECT,CONCEPT,COGID\na,eye,1\nb,eye,1\nc,eye,1\na,ear,2\nb,Ear,2\n",
        "such as 'ear', are in only one list"
    )]
    public void A_doubtful_table_gets_a_warning(string text, string warning) =>
        Assert.Matches($"warning: .*{warning}", cli.Run("dist", cli.Write("table", text)).Error);

    internal static string LowerTriangle(CliResult table) =>
        string.Join(
            ' ',
            table
                .Succeeds()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .SelectMany((row, taxon) => row.Split('\t').Skip(1).Take(taxon))
        );

    private string Distances(params string[] arguments) =>
        LowerTriangle(cli.Run(["dist", .. arguments, "--output-format", "tsv"]));
}
