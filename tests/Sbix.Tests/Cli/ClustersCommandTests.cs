namespace Sbix.Tests.Cli;

public sealed class ClustersCommandTests : IDisposable
{
    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void A_pair_at_the_threshold_is_linked_and_the_table_colours_the_tree()
    {
        string file = Samples(("a", 0), ("b", 5), ("c", 10), ("=d", 30));
        CliResult run = cli.Run("clusters", file, "--model", "snp", "--threshold", "5,4,20", "-o", cli.PathOf("c.tsv"));
        Assert.Equal(
            "taxon\tcluster_5\tcluster_4\tcluster_20\na\tC1\tC1\tC1\nb\tC1\tC2\tC1\nc\tC1\tC3\tC1\n'=d\tC2\tC4\tC1\n",
            cli.Read("c.tsv")
        );
        Assert.Contains("thresholds in SNPs", run.Error);
        Assert.Equal("C1 C1 C2 C3", Clusters(file, "--model", "p", "--threshold", "0.05", "--linkage", "complete"));

        CliResult drawn = cli.Run("draw", cli.Write("t.nwk", "(a,b,(c,'=d'));"), "--metadata", cli.PathOf("c.tsv"));
        Assert.Contains(">C2</text>", drawn.Succeeds());
        Assert.Equal("", drawn.Error);
        Assert.Contains("(--model snp)", cli.Run("clusters", file, "--threshold", "5").Error);
    }

    [Fact]
    public void Earlier_names_stay_and_merges_splits_and_new_clusters_are_reported()
    {
        string previous = cli.Write(
            "p.tsv",
            "taxon\tcluster_5\na\tC7\nb\tWard\nc\tWard\nd\tC2\ne\tC2\ngone\tC9\nf\tNA\n"
        );
        string file = Samples(("a", 0), ("new", 5), ("b", 10), ("c", 11), ("d", 30), ("e", 40), ("f", 60), ("g", 61));
        string[] flags = ["--model", "snp", "--threshold", "5", "--previous", previous];
        Assert.Equal("Ward Ward Ward Ward C2 C11 C10 C10", Clusters(file, flags));
        string said = cli.Run(["clusters", file, .. flags]).Error;
        Assert.All(
            [
                "Ward and C7 merged into Ward",
                "C2 split into C2 and C11",
                "new clusters, with their sizes: C10 (2)",
                "'gone'",
            ],
            part => Assert.Contains(part, said)
        );
        cli.Run("clusters", file, "--threshold", "6", "--previous", previous).Fails(1, "no column 'cluster_6'");
    }

    [Fact]
    public void A_sample_with_few_sites_joins_no_clusters()
    {
        string file = cli.Write("n.fasta", ">a\nAAAAACCCCC\n>b\nAAAAAGGGGG\n>part\nAAAANNNNNN\n>none\nNNNNNNNNNN\n");
        string[] flags = ["--model", "snp", "--threshold", "1"];
        Assert.Equal("C1 C2 C3 C4", Clusters(file, flags));
        Assert.Contains("too few sites or loci are shared by 5 pairs", cli.Run(["clusters", file, .. flags]).Error);
        Assert.Equal("C1 C1 C1 C2", Clusters(file, [.. flags, "--min-shared", "0.4"]));
        cli.Run(["clusters", file, .. flags, "--missing", "error"]).Fails(1, "5 pairs");

        string calls =
            "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\tpart\n"
            + string.Concat(
                Enumerable
                    .Range(1, 10)
                    .Select(site => $"1\t{site}\t.\tA\tC\t.\t.\t.\tGT\t0/1\t0/1\t{(site < 3 ? "0/1" : "./.")}\n")
            );
        Assert.Equal("C1 C1 C2", Clusters(cli.Write("c.vcf", calls), "--threshold", "0"));
    }

    [Theory]
    [InlineData("alleles.tsv")]
    [InlineData("calls.vcf")]
    [InlineData("characters.csv")]
    [InlineData("cognates.tsv")]
    [InlineData("gene-trees.nwk")]
    [InlineData("genes.Rtab")]
    [InlineData("genes")]
    [InlineData("genomes")]
    public void Every_kind_gives_the_clusters_of_its_matrix(string name)
    {
        string data = Repository.PathOf($"examples/kinds/{name}");
        string pairs = cli.Write("pairs.tsv", cli.Run("dist", data, "--output-format", "pairs").Succeeds());
        string threshold = File.ReadLines(pairs)
            .Skip(1)
            .Select(line => line.Split('\t')[2])
            .OrderBy(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture))
            .ElementAt(1);
        string[] flags =
        [
            "--threshold",
            FormattableString.Invariant(
                $"{1.00001 * double.Parse(threshold, System.Globalization.CultureInfo.InvariantCulture)}"
            ),
            "--min-shared",
            "0",
        ];
        Assert.Equal(Clusters(pairs, flags), Clusters(data, flags));
    }

    [Fact]
    public void A_tree_counts_by_its_paths_and_bad_usage_is_named()
    {
        string tree = cli.Write("t.nwk", "((a:0.1,b:0.2):1,c:1,d:0.5);");
        Assert.Equal("C1 C1 C2 C3", Clusters(tree, "--threshold", "0.3"));
        cli.Run("clusters", cli.Write("u.nwk", "(a,b,c);"), "--threshold", "1").Fails(1, "no length");
        cli.Run("clusters", tree).Fails(2, "--threshold");
        cli.Run("clusters", tree, "--threshold", "1,1").Fails(2, "different numbers");
    }

    /// <summary>Samples on a line: each differs from the first at so many sites.</summary>
    private string Samples(params (string Name, int Place)[] samples) =>
        cli.Write(
            "s.fasta",
            string.Concat(
                samples.Select(sample => $">{sample.Name}\n{new string('C', sample.Place).PadRight(100, 'A')}\n")
            )
        );

    private string Clusters(string file, params string[] flags) =>
        string.Join(
            ' ',
            cli.Run(["clusters", file, .. flags])
                .Succeeds()
                .TrimEnd()
                .Split('\n')
                .Skip(1)
                .Select(line => line.Split('\t')[1])
        );
}
