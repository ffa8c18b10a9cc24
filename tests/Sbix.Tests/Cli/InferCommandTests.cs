using System.Text.Json.Nodes;
using System.Xml.Linq;
using Sbix.Formats;

namespace Sbix.Tests.Cli;

public sealed class InferCommandTests : IDisposable
{
    private const string FourTaxa = "4\nA 0 3 7 8\nB 3 0 8 9\nC 7 8 0 7\nD 8 9 7 0\n";

    private readonly CliRunner cli = new();

    public void Dispose() => cli.Dispose();

    private string Simulate(int taxa = 16)
    {
        cli.Run(
                "simulate",
                "--taxa",
                $"{taxa}",
                "--sites",
                "2000",
                "--rate",
                "0.02",
                "--model",
                "k80",
                "--tree",
                cli.PathOf("true.nwk"),
                "-o",
                cli.PathOf("sim.fasta")
            )
            .Succeeds();
        return cli.PathOf("sim.fasta");
    }

    [Fact]
    public void Simulate_infer_and_compare_form_a_pipeline()
    {
        CliResult inferred = cli.Run("infer", Simulate());
        cli.Input = inferred.Succeeds();
        Assert.Contains("16 taxa, 2,000 DNA sites", inferred.Error);
        Assert.Contains("under the model ", inferred.Error);
        Assert.Equal(
            "missed\textra\trf\tnormalized\n0\t0\t0\t0\n",
            cli.Run("compare", cli.PathOf("true.nwk"), "-").Succeeds()
        );
    }

    [Fact]
    public void Several_data_sets_give_one_tree_a_line_or_nothing_at_all()
    {
        cli.Input = FourTaxa + FourTaxa;
        CliResult result = cli.Run("infer", "-", "--quiet", "--midpoint");
        Assert.Equal(
            ("", 2),
            (result.Error, result.Succeeds().Split('\n', StringSplitOptions.RemoveEmptyEntries).Length)
        );
        Assert.Equal(13, Data.TotalLength(Newick.Parse(result.Output.Split('\n')[1])), 1e-6);
        cli.Input = FourTaxa + FourTaxa[..^4];
        cli.Run("infer", "-").Fails(1, "line");
    }

    [Fact]
    public void Dist_writes_what_infer_reads()
    {
        string alignment = Simulate();
        foreach (string layout in new[] { "phylip", "lower", "tsv", "pairs" })
        {
            cli.Input = cli.Run("dist", alignment, "--model", "k80", "--output-format", layout).Succeeds();
            Assert.Equal(
                0,
                Data.Missed(Newick.Parse(cli.Read("true.nwk")), Newick.Parse(cli.Run("infer", "-").Succeeds()))
            );
        }
        cli.Input = ">a\nACGT\n>b\nAC-A\n";
        Assert.Equal(
            ["2", "a", "0", "1", "b", "1", "0"],
            cli.Run("dist", "-", "--model", "snp")
                .Succeeds()
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
    }

    [Fact]
    public void Ranges_saved_replicates_and_support_all_give_the_bytes_of_one_run()
    {
        string alignment = Simulate(10),
            whole = cli.Run(
                    "infer",
                    alignment,
                    "--bootstrap",
                    "6",
                    "--tbe",
                    "--save-replicates",
                    cli.PathOf("saved.nwk")
                )
                .Succeeds();
        Assert.Equal(
            cli.Read("saved.nwk"),
            cli.Run("infer", alignment, "--replicate-range", "1-4").Succeeds()
                + cli.Run("infer", alignment, "--replicate-range", "5-6").Succeeds()
        );
        Assert.Equal(
            whole,
            cli.Run(
                    "support",
                    cli.Write("main.nwk", cli.Run("infer", alignment).Succeeds()),
                    cli.PathOf("saved.nwk"),
                    "--tbe"
                )
                .Succeeds()
        );
    }

    [Fact]
    public void The_summary_keeps_the_fields_of_its_schema_version()
    {
        string matrix = cli.Write("m.phy", FourTaxa.Replace("0 3", "0 NA").Replace("3 0", "NA 0"));
        cli.Run("infer", matrix, "--k", "2", "--summary", cli.PathOf("s.json")).Succeeds();
        JsonNode summary = JsonNode.Parse(cli.Read("s.json"))!;
        Assert.Equal(1, (int)summary["schema_version"]!);
        Assert.Contains("'A' and 'B'", (string)summary["warnings"]![0]!);
        Assert.Equal(2, (double)summary["datasets"]![0]!["settings"]!["k"]!);

        cli.Run("infer", Simulate(), "--summary", cli.PathOf("s.json")).Succeeds();
        static IEnumerable<string> Keys(JsonNode? node) =>
            node switch
            {
                JsonObject fields => fields.SelectMany(field => Keys(field.Value).Prepend(field.Key)),
                JsonArray items => Keys(items.FirstOrDefault()),
                _ => [],
            };
        Assert.Equal(
            "schema_version sbix_version threads seconds peak_memory_bytes warnings datasets input kind taxa "
                + "distinct_taxa sites "
                + "settings method k exact search start refinement seed bootstrap support effort "
                + "bootstrap_effort local_support "
                + "ufboot constrained_splits model name gamma deletion profile_model profile_gamma "
                + "search swaps sweeps cycling_edges timings name seconds left_out "
                + "log_likelihood likelihood_models partition sites name fitted rate exchanges frequencies "
                + "gamma invariant "
                + "free_rates candidates methods references",
            string.Join(' ', Keys(JsonNode.Parse(cli.Read("s.json"))))
        );
    }

    [Fact]
    public void The_report_and_the_taxon_table_leave_the_tree_as_it_is()
    {
        string alignment = Simulate();
        Assert.Equal(
            cli.Run("infer", alignment).Succeeds(),
            cli.Run("infer", alignment, "--report", cli.PathOf("r.html"), "--taxon-frustration", cli.PathOf("f.tsv"))
                .Succeeds()
        );
        Assert.Contains("doi:10.1093/molbev/msq154", cli.Read("r.html"));
        var scores = Phylogeny.Infer(Phylogeny.Read(alignment)[0], new() { TaxonFrustration = true }).TaxonFrustration;
        string[] rows =
        [
            .. scores.OrderByDescending(taxon => taxon.Score).Select(taxon => $"1\t{taxon.Name}\t{taxon.Score:G4}"),
        ];
        Assert.Equal(16, rows.Distinct().Count());
        Assert.Equal(["dataset\ttaxon\tfrustration", .. rows], File.ReadAllLines(cli.PathOf("f.tsv")));
    }

    [Fact]
    public void Joining_leaves_the_distances_whole_if_margins_need_them()
    {
        string matrix = cli.Write("m.phy", FourTaxa),
            labelled = cli.Run("infer", matrix, "--method", "nj", "--margins").Succeeds();
        Assert.Contains(")1:", labelled);
        Assert.Equal(cli.Run("infer", matrix, "--method", "nj").Succeeds(), labelled.Replace(")1:", "):"));
    }

    [Fact]
    public void A_stage_that_a_flag_left_out_is_named_with_the_way_to_get_it()
    {
        string alignment = Simulate();
        CliResult named = cli.Run("infer", alignment, "--model", "f81", "--summary", cli.PathOf("s.json"));
        Assert.Matches("Left out: the likelihood search.*a model is named.*--", named.Error);
        Assert.Equal(
            "a model is named",
            (string)JsonNode.Parse(cli.Read("s.json"))!["datasets"]![0]!["left_out"]![0]!["reason"]!
        );
        Assert.DoesNotContain("Left out", cli.Run("infer", alignment).Error);
    }

    [Fact]
    public void Complete_deletion_gives_the_tree_of_the_complete_columns()
    {
        string[] lines = File.ReadAllLines(Simulate(8));
        string gappy = cli.Write(
            "gappy.fasta",
            string.Join('\n', lines.Select((line, index) => index == 1 ? new string('-', 1500) + line[1500..] : line))
        );
        string cut = cli.Write(
            "cut.fasta",
            string.Join('\n', lines.Select(line => line[0] == '>' ? line : line[1500..]))
        );
        string expected = cli.Run("infer", cut, "--model", "k80").Succeeds();
        Assert.Equal(expected, cli.Run("infer", gappy, "--model", "k80", "--deletion", "complete").Succeeds());
        Assert.NotEqual(expected, cli.Run("infer", gappy, "--model", "k80").Succeeds());
    }

    [Fact]
    public void Add_extends_a_tree_file()
    {
        string tree = cli.Run("add", cli.Write("old.nwk", "(A,B,C);"), cli.Write("m.phy", FourTaxa)).Succeeds();
        Assert.Equal(0, Data.Missed(Newick.Parse("((A,B),C,D);"), Newick.Parse(tree)));
        cli.Run("add", cli.Write("old.nwk", "(A,B,X);"), cli.PathOf("m.phy")).Fails(1, "'X'");
    }

    [Theory]
    [InlineData(2, "--k takes a number from 0 up", "--k", "-1")]
    [InlineData(2, "--k takes", "--k", "NaN")]
    [InlineData(2, "one of sbix, pauplin, nq, nj, bionj, bme", "--method", "upgma")]
    [InlineData(2, "--bogus", "--bogus")]
    [InlineData(2, "need --bootstrap", "--tbe")]
    [InlineData(2, "a range such as", "--replicate-range", "5-2")]
    [InlineData(2, "has no gamma rates", "--model", "p", "--gamma", "1")]
    [InlineData(1, "cannot be bootstrapped", "--bootstrap", "10")]
    [InlineData(2, "there is no model 'GTX'", "--ml-model", "GTX+G4")]
    [InlineData(2, "needs the tree to keep", "--keep-topology")]
    [InlineData(1, "needs aligned sequences", "--local-support")]
    [InlineData(1, "absent.nwk", "--start", "absent.nwk")]
    [InlineData(1, "'Z'", "--outgroup", "Z")]
    public void A_failed_run_says_why_and_leaves_the_old_output(int exitCode, string message, params string[] flags)
    {
        cli.Run(["infer", cli.Write("m.phy", FourTaxa), "-o", cli.Write("out.nwk", "old"), .. flags])
            .Fails(exitCode, message);
        Assert.Equal("old", cli.Read("out.nwk"));
    }

    [Fact]
    public void An_interrupted_run_exits_with_130()
    {
        string alignment = Simulate();
        cli.Cancellation = new CancellationToken(canceled: true);
        cli.Run("infer", alignment).Fails(130, "interrupted");
    }

    [Theory]
    [InlineData("infer")]
    [InlineData("dist")]
    [InlineData("add")]
    [InlineData("simulate")]
    [InlineData("experiment")]
    public void Every_help_has_an_example(string command) =>
        Assert.Contains($"Example: sbix {command} ", cli.Run(command, "--help").Succeeds());

    [Fact]
    public void Cut_headers_are_pointed_out_and_can_be_kept_whole()
    {
        const string Three = ">Homo sapiens\nAACCGGTT\n>Pan paniscus\nAACCGGTA\n>Mus musculus\nAACCGCAA\n";
        string old = cli.Write("old.fasta", Three),
            all = cli.Write("all.fasta", Three + ">Homo erectus\nTACCGGTT\n");
        CliResult cut = cli.Run("infer", old);
        Assert.Contains("such as 'Homo'; the rest can be kept (--whole-headers)", cut.Error);
        cli.Run("infer", old, "--outgroup", "Mus musculus").Fails(1, "use its first word, 'Mus'");
        cli.Run("add", cli.Write("cut.nwk", cut.Output), all).Fails(1, "rename its leaves, or build it afresh");

        string whole = cli.Write("whole.nwk", cli.Run("infer", old, "--whole-headers").Succeeds());
        Assert.Equal(
            ["Homo erectus", "Homo sapiens", "Mus musculus", "Pan paniscus"],
            Newick.Parse(cli.Run("add", whole, all).Succeeds()).LeafNames().Order()
        );
    }

    [Fact]
    public void Likely_mistakes_are_named()
    {
        string matrix = cli.Write("m.phy", FourTaxa);
        cli.Run("infr", matrix).Fails(2, "unknown command 'infr'");
        cli.Run("infer", "--bootsrap", "10", matrix).Fails(2, "unknown flag '--bootsrap'");
        Assert.Contains(
            "2 characters",
            cli.Run(
                "infer",
                cli.Write("cognates.csv", "language,hand1,hand2\nEnglish,1,0\nFrench,0,1\nGerman,1,0\n")
            ).Error
        );
        Assert.Contains("gets Newick", cli.Run("infer", matrix, "-o", cli.PathOf("tree.nex")).Error);
        Assert.DoesNotContain(
            "warning",
            cli.Run("infer", matrix, "-o", cli.PathOf("tree.nex"), "--output-format", "nexus").Error
        );
        Assert.Contains("gets PHYLIP", cli.Run("dist", matrix, "-o", cli.PathOf("m.csv")).Error);
        Assert.DoesNotContain("Added", cli.Run("add", cli.Write("all.nwk", "((A,B),C,D);"), matrix).Error);
    }

    [Theory]
    [InlineData("mutation", 45)]
    [InlineData("k", 33)]
    [InlineData("collapse", 68)]
    [InlineData("transfer", 90)]
    [InlineData("time", 6)]
    public void An_experiment_writes_a_table_and_a_plot(string name, int points)
    {
        string[] command =
        [
            "experiment",
            name,
            "--replicates",
            "2",
            "--max-taxa",
            "60",
            "-o",
            cli.PathOf("result.tsv"),
        ];
        cli.Run(command).Succeeds();
        string table = cli.Read("result.tsv");
        string[][] rows =
        [
            .. table.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split('\t')),
        ];
        Assert.Equal(points, rows.Select(cells => (cells[0], cells[1], cells[3])).Distinct().Count());
        double[] means =
        [
            .. rows.Select(cells => double.Parse(cells[5], System.Globalization.CultureInfo.InvariantCulture)),
        ];
        Assert.All(means, mean => Assert.InRange(mean, 0, 57));
        Assert.True(means.Distinct().Count() > 3);
        if (name == "mutation")
            Assert.True(means[8] > means[1] + 10, "NJ misses far more at the highest rate than at a low one");
        Assert.Contains(XDocument.Load(cli.PathOf("result.svg")).Descendants(), element =>
            element.Name.LocalName == "polyline"
        );
        if (name == "k")
        {
            cli.Run([.. command, "--threads", "1"]).Succeeds();
            Assert.Equal(table, cli.Read("result.tsv"));
        }
    }
}
