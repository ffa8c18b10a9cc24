using Sbix.Formats;
using Sbix.Simulation;
using Sbix.Tests.Aligning;

namespace Sbix.Tests.Cli;

public sealed class AlignCommandTests : IDisposable
{
    private readonly CliRunner cli = new();
    private readonly Family family = new(14, 300, 0.04, SequenceModel.Gtr, seed: 2);

    private string Genes => cli.Write("genes.fasta", Family.Fasta(family.Unaligned));

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Unaligned_genes_give_the_tree_and_the_distances_of_their_alignment()
    {
        CliResult run = cli.Run(
            "infer",
            Genes,
            "--save-alignment",
            cli.PathOf("saved.fasta"),
            "--summary",
            cli.PathOf("s.json")
        );
        Assert.Contains("aligned 14 sequences", run.Error);
        Assert.Equal(cli.Run("align", Genes).Succeeds(), cli.Read("saved.fasta"));
        Assert.Equal(cli.Run("infer", cli.PathOf("saved.fasta")).Succeeds(), run.Succeeds());
        Assert.InRange(
            Data.Missed(family.Data.Tree, Newick.Parse(run.Output)),
            0,
            1 + Data.Missed(family.Data.Tree, Data.Infer(family.Data.Alignment, new()))
        );
        Assert.Contains("sequences were aligned by SBiX", cli.Read("s.json"));
        Assert.Equal(cli.Run("dist", cli.PathOf("saved.fasta")).Succeeds(), cli.Run("dist", Genes).Succeeds());

        cli.Run("infer", "--each", Genes, "-o", cli.PathOf("trees")).Succeeds();
        Assert.Equal(run.Output, cli.Read("trees/genes.nwk"));
    }

    [Fact]
    public void Flags_force_or_forbid_it_and_damage_stays_an_error()
    {
        cli.Run("infer", Genes, "--no-align").Fails(1, "align the sequences first");
        cli.Run("infer", Genes, "--no-align", "--align").Fails(2, "--no-align");
        cli.Run("align", Genes, "--codons", "--genetic-code", "7").Fails(2, "NCBI");
        cli.Run("infer", Genes, "--partitions", cli.Write("parts", "DNA, a = 1-.")).Fails(1, "cannot know its columns");
        string damaged = cli.Write("damaged.fasta", Family.Fasta(family.Truth)[..^9]);
        CliResult refused = cli.Run("infer", damaged);
        refused.Fails(1, "sites, but");
        refused.Fails(1, "check that the file is complete (sbix align)");
        Assert.Contains("aligned 14", cli.Run("infer", damaged, "--align").Error);

        string phylip =
            $"14 {family.Truth[0].Row.Length}\n" + string.Concat(family.Truth.Select(row => $"{row.Name} {row.Row}\n"));
        Assert.Equal(cli.Run("align", Genes).Succeeds(), cli.Run("align", cli.Write("a.phy", phylip)).Succeeds());
        Assert.Contains(
            "--align has no effect",
            cli.Run("infer", cli.Write("m.phy", "3\nA\nB 1\nC 2 2\n"), "--align").Error
        );
    }

    [Fact]
    public void Equally_long_rows_that_are_shifted_get_a_warning()
    {
        string cut = cli.Write(
            "cut.fasta",
            Family.Fasta(family.Unaligned.Select((row, place) => (row.Name, row.Row.Substring(place, 220))))
        );
        Assert.Contains("do not look aligned", cli.Run("dist", cut).Error);
        string plain = cli.Write("plain.fasta", Family.Fasta(Family.RowsOf(Data.Kimura(14, 300, 0.03, 1).Alignment)));
        Assert.DoesNotContain("warning", cli.Run("dist", plain).Error);
    }

    [Fact]
    public void Bad_sequences_are_refused_by_name()
    {
        string With(string row) => cli.Write("bad.fasta", Family.Fasta([.. family.Unaligned[..3], ("odd one", row)]));
        cli.Run("align", With("MKVLAARNDCQEGHIFPSTWYLLEEPQ"))
            .Fails(1, $"'{family.Truth[0].Name}' is DNA, but 'odd' is protein");
        cli.Run("align", With("ACGT#ACGT")).Fails(1, "'odd' has '#' at site 5");
        cli.Run("infer", With(new string('A', 250_001))).Fails(1, "(--as genomes)");
        cli.Run("align", With(new string('A', 250_001))).Fails(1, "(sbix infer --as genomes)");
        cli.Run("align", cli.Folder).Fails(1, "is a folder");
        Assert.Contains(">odd one\n", cli.Run("align", With("ACGTACGT")).Succeeds());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void Newcomers_leave_the_old_columns_as_they_are(int count)
    {
        var old = family.Truth[..count].Select(row => (row.Name, Row: row.Row.ToLowerInvariant() + "n")).ToArray();
        var newcomers = family.Unaligned[count..];
        newcomers[1].Row = Family.OtherStrand(newcomers[1].Row);
        CliResult run = cli.Run(
            "align",
            cli.Write("new.fasta", Family.Fasta(newcomers)),
            "--to",
            cli.Write("old.fasta", Family.Fasta(old))
        );
        var rows = Family.Parse(run.Succeeds());
        static string[] Columns((string Name, string Row)[] rows) =>
            [
                .. Enumerable
                    .Range(0, rows[0].Row.Length)
                    .Select(column => string.Concat(rows.Select(row => row.Row[column])))
                    .Where(column => column.Any(char.IsLetter)),
            ];
        Assert.Equal(Columns(old), Columns(rows[..count]));
        Assert.Equal(family.Unaligned[count..], Family.Ungapped(rows[count..]));
        Assert.InRange(family.PairsFound(rows), 0.9, 1);
        cli.Run("align", Genes, "--to", cli.PathOf("old.fasta")).Fails(1, "already");
    }

    [Fact]
    public void Newcomers_join_a_codon_alignment_in_frame()
    {
        string old = cli.Write("old.fasta", ">a\nATGAAATGGCAC---TTTGACTGCCCGTAT\n>b\nATGAAATGGCACGGGTTTGACTGCCCGTAT\n");
        Assert.Equal(
            ">a\nATGAAATGGCAC---TTTGACTGCCCGTAT---\n>b\nATGAAATGGCACGGGTTTGACTGCCCGTAT---\n>c\n"
                + "ATGAAGTGGCAT---TTCGATTGTCCATACTAA\n",
            cli.Run("align", cli.Write("new.fasta", ">c\nATGAAGTGGCATTTCGATTGTCCATACTAA\n"), "--to", old, "--codons")
                .Succeeds()
        );
    }

    [Fact]
    public void Add_takes_unaligned_newcomers_in_a_second_file_or_below_the_alignment()
    {
        (string aligned, string newcomers) = (Family.Fasta(family.Truth[..10]), Family.Fasta(family.Unaligned[10..]));
        (string old, string added) = (cli.Write("old.fasta", aligned), cli.Write("new.fasta", newcomers));
        string tree = cli.Write("old.nwk", cli.Run("infer", old).Succeeds());
        string whole = cli.Write("whole.fasta", cli.Run("align", added, "--to", old).Succeeds());
        string expected = cli.Run("add", tree, whole).Succeeds();
        CliResult run = cli.Run("add", tree, old, added);
        Assert.Equal(expected, run.Succeeds());
        Assert.Contains("aligned 4 sequences to 10", run.Error);
        cli.Run("add", tree, old, added, "--no-align").Fails(1, "align the sequences first");
        string more = cli.Write("more.fasta", newcomers.Replace(">", ">x"));
        cli.Run("add", tree, old, added, more).Fails(1, "all new sequences of one gene in one file");
        Assert.Equal(expected, cli.Run("add", tree, cli.Write("both.fasta", aligned + newcomers)).Succeeds());
    }

    [Fact]
    public void Add_by_codons_keeps_a_curated_alignment()
    {
        var genes = Family.Coding(6, codons: 60, seed: 1);

        // The curator holds that one codon of the first gene is no relative of the others'.
        var curated = genes[..4]
            .Select((gene, taxon) => (gene.Name, gene.Row.Insert(taxon == 0 ? 90 : 93, "---")))
            .ToArray();
        (string aligned, string newcomers) = (Family.Fasta(curated), Family.Fasta(genes[4..]));
        string old = cli.Write("old.fasta", aligned);
        string tree = cli.Write("old.nwk", cli.Run("infer", old).Succeeds());
        string[] flags = ["--codons", "--save-alignment", cli.PathOf("all.fasta")];

        cli.Run(["add", tree, old, cli.Write("new.fasta", newcomers), .. flags]).Succeeds();
        Assert.Equal(curated, Family.Parse(cli.Read("all.fasta"))[..4]);
        cli.Run(["add", tree, cli.Write("both.fasta", aligned + newcomers), .. flags]).Succeeds();
        Assert.Equal(curated, Family.Parse(cli.Read("all.fasta"))[..4]);
    }

    [Fact]
    public void An_old_alignment_that_is_out_of_frame_is_warned_of()
    {
        var genes = Family.Coding(6, codons: 200, seed: 1);
        string newcomers = cli.Write("new.fasta", Family.Fasta(genes[4..]));
        string Warnings(Range columns)
        {
            string old = cli.Write(
                "old.fasta",
                Family.Fasta(genes[..4].Select(gene => (gene.Name, gene.Row[columns])))
            );
            return cli.Run("align", newcomers, "--to", old, "--codons", "-q").Error;
        }
        Assert.Contains("old.fasta: most rows have stop codons", Warnings(1..^2));
        Assert.Empty(Warnings(3..));
    }

    [Fact]
    public void Genes_too_distant_to_be_recognised_are_not_taken_for_genomes()
    {
        var random = new Random(1);
        string Gene(string name) =>
            cli.Write(
                name,
                Family.Fasta(
                    Enumerable.Range(1, 4).Select(taxon => ($"t{taxon}", Family.Random("ACGT", 200 * taxon, random)))
                )
            );
        string[] files = [Gene("a.fasta"), Gene("b.fasta"), Gene("c.fasta")];
        cli.Run(["infer", .. files]).Fails(1, "share no k-mer, as unaligned genes do; have each aligned (--align)");
        Assert.Contains("aligned 3 of the 3 genes", cli.Run(["infer", .. files, "--align"]).Error);
    }

    [Theory]
    [InlineData(SequenceModel.Gtr)]
    [InlineData(SequenceModel.Lg)]
    public void Unaligned_genes_are_joined_and_contigs_are_still_sketched(SequenceModel model)
    {
        string Gene(int seed) =>
            cli.Write($"{seed}.fasta", Family.Fasta(new Family(6, 400, 0.04, model, seed, fragments: 0.3).Unaligned));
        Assert.Contains("2 alignments are joined", cli.Run("infer", Gene(1), Gene(2)).Error);

        var random = new Random(1);
        string contigs = Family.Fasta(
            Enumerable.Range(1, 5).Select(contig => ($"contig{contig}", Family.Random("ACGT", 300 * contig, random)))
        );
        Assert.Contains(
            "mash",
            cli.Run("dist", cli.Write("a.fasta", contigs), cli.Write("b.fasta", contigs[..^200])).Error
        );
    }

    [Fact]
    public void Dropping_an_empty_sequence_keeps_the_headers_of_the_rest()
    {
        string file = cli.Write("e.fasta", ">a one\nACGTACGTAA\n>b two\nNNN\n>c three\nACGTCGTAA\n");
        Assert.Equal(
            [">a one", ">c three"],
            cli.Run("align", file, "--drop-empty").Succeeds().Split('\n').Where(line => line.StartsWith('>'))
        );
    }

    [Fact]
    public void Bad_usage_is_refused_before_an_alignment_is_saved()
    {
        cli.Run("infer", Genes, "--save-alignment", cli.PathOf("s.fasta"), "--replicate-range", "1-2", "--midpoint")
            .Fails(2, "replicate trees only");
        Assert.False(File.Exists(cli.PathOf("s.fasta")));
    }

    [Fact]
    public void Insertions_in_single_taxa_leave_the_tree_and_its_lengths_as_they_are()
    {
        Sbix.Trees.Tree With(Func<int, string> more)
        {
            string file = cli.Write(
                "i.fasta",
                string.Concat(family.Truth.Select((row, taxon) => $">{row.Name}\n{row.Row}{more(taxon)}\n"))
            );
            return Newick.Parse(cli.Run("infer", file, "--ml-model", "JC").Succeeds());
        }
        var plain = With(_ => "");
        var inserted = With(taxon =>
            string.Concat(Enumerable.Range(0, 140).Select(site => site % 14 == taxon ? "ACGT"[site % 4] : '-'))
        );
        Assert.Equal(0, Data.Missed(plain, inserted));
        Assert.Equal(Data.TotalLength(plain), Data.TotalLength(inserted), 1e-3);
    }

    [Fact]
    public void Columns_of_purines_and_pyrimidines_count_in_the_likelihood_search()
    {
        // Three plain columns favour AB|CD, and twenty that are coded as R and Y favour AC|BD.
        string Row(char plain, char coded) =>
            new string(plain, 3) + new string(coded, 20) + string.Concat(Enumerable.Repeat("ACGT", 20));
        string file = cli.Write(
            "ry.fasta",
            $">A\n{Row('A', 'R')}\n>B\n{Row('A', 'Y')}\n>C\n{Row('C', 'R')}\n>D\n{Row('C', 'Y')}\n"
        );
        Assert.Equal(
            0,
            Data.Missed(
                Newick.Parse("((A,C),(B,D));"),
                Newick.Parse(cli.Run("infer", file, "--ml-model", "JC").Succeeds())
            )
        );
    }

    [Fact]
    public void One_sequence_is_its_own_alignment() =>
        Assert.Equal(">a b\nACGT\n", cli.Run("align", cli.Write("one.fasta", ">a b\nAC-GT\n")).Succeeds());

    [Fact]
    public void The_other_strand_among_equally_long_genes_is_warned_of()
    {
        var rows = Family.RowsOf(Data.Kimura(14, 300, 0.03, 1).Alignment);
        rows[5].Row = string.Concat(rows[5].Row.Reverse().Select(letter => "TGCA"["ACGT".IndexOf(letter)]));
        Assert.Contains(
            "the other strand; have them aligned",
            cli.Run("dist", cli.Write("t.fasta", Family.Fasta(rows))).Error
        );
    }
}
