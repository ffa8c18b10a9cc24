using Sbix.Sequences;
using Sbix.Simulation;

namespace Sbix.Benchmarks;

/// <summary>From unaligned sequences to an alignment and a tree, beside MAFFT with FastTree, and Kalign.</summary>
internal sealed class AlignBenchmark(Workbench bench)
{
    /// <summary>
    /// Above this, FastTree would spend most of its hours on columns of rare insertions. It is then spared those that
    /// our own search passes over, and its support values, so its time is less than its users would wait.
    /// </summary>
    private const int MostTaxaForAllColumns = 10_000;

    private static readonly string Cores = $"{Environment.ProcessorCount}";

    private readonly Peers peers = new(bench);

    /// <summary>Genes of the usual size, on one thread.</summary>
    public void Genes()
    {
        Header();
        Compare("DNA", Settings(100, 1000, 0.1, SequenceModel.Gtr, 0.04), "1");
        Compare(
            "DNA, half fragments",
            Settings(200, 1000, 0.05, SequenceModel.Gtr, 0.04) with
            {
                Fragments = 0.5,
            },
            "1"
        );
        Compare("protein", Settings(200, 300, 0.15, SequenceModel.Lg, 0.03), "1");
    }

    /// <summary>The true alignment is as wide as all insertions together, so these have few.</summary>
    public void Large(bool isProtein, int taxa)
    {
        Header();
        if (isProtein)
            Compare("protein", Settings(taxa, 300, 0.03, SequenceModel.Lg, 0.003), Cores);
        else
            Compare("DNA", Settings(taxa, 1500, 0.02, SequenceModel.Gtr, 0.01), Cores);
    }

    public void Genomes()
    {
        Table.Header("1,000 genomes of 30,000 bases", "time", "peak memory");
        Alignment truth = Phylogeny.Simulate(Settings(1001, 30_000, 1e-4, SequenceModel.Gtr, 0.04)).Alignment;
        string reference = WriteUnaligned("reference.fasta", AlignmentSelection.Taxa(truth, [0]));
        string genomes = WriteUnaligned(
            "genomes.fasta",
            AlignmentSelection.Taxa(truth, [.. Enumerable.Range(1, 1000)])
        );
        void Row(string name, Measurement run) => Table.Row(name, $"{run.Seconds:0.0} s", $"{run.Megabytes:N0} MB");
        Row("sbix align --to", bench.Run("sbix", "align", genomes, "--to", reference));
        Row("sbix align", bench.Run("sbix", "align", genomes));
        if (Workbench.Find("mafft") is not null)
            Row(
                "mafft --6merpair --addfragments",
                bench.Run("mafft", "--thread", Cores, "--6merpair", "--addfragments", genomes, reference)
            );
    }

    private static void Header() =>
        Table.Header("data", "program", "time", "times sbix", "peak memory", "missed splits");

    private static SimulationSettings Settings(int taxa, int sites, double rate, SequenceModel model, double indels) =>
        new(taxa, sites, rate, model)
        {
            Shape = TreeShape.Deep,
            Gamma = 1,
            Indels = indels,
            Seed = 101,
        };

    private string WriteUnaligned(string name, Alignment alignment)
    {
        File.WriteAllLines(
            bench.PathOf(name),
            File.ReadLines(bench.Write("true.fasta", alignment)).Select(line => line.Replace("-", ""))
        );
        return bench.PathOf(name);
    }

    private string WithoutSparseColumns(string file)
    {
        var alignment = (Alignment)Phylogeny.Read(file).Single();
        var summary = new ColumnSummary(alignment, Workbench.AllCores);
        double sparse = ColumnSummary.LeastOccupancy * alignment.TaxonCount;
        int[] kept = summary.Columns(column => summary.KnownTaxa(column) > sparse);
        return bench.Write("dense.fasta", AlignmentSelection.Columns(alignment, kept, Workbench.AllCores));
    }

    private void Compare(string name, SimulationSettings settings, string threads)
    {
        SimulatedData data = Phylogeny.Simulate(settings);
        string file = WriteUnaligned("genes.fasta", data.Alignment);
        Measurement ours = bench.Run("sbix", "infer", file, "--threads", threads);
        void Row(string work, string program, Measurement run, bool isTree) =>
            Table.Row(
                work,
                program,
                $"{run.Seconds:0.0} s",
                $"{run.Seconds / ours.Seconds:0.0}",
                $"{run.Megabytes:N0} MB",
                isTree ? $"{Workbench.Missed(data.Tree, Workbench.ReadTree(run.Output)):N0}" : null
            );
        Row($"{name}, {settings.Taxa:N0} × {settings.Sites:N0}", "sbix infer", ours, isTree: true);
        Row("", "sbix align", bench.Run("sbix", "align", file, "--threads", threads), isTree: false);
        if (Workbench.Find("kalign") is not null)
            Row(
                "",
                "Kalign",
                bench.Run("kalign", "-i", file, "-o", "kalign.fasta", "--nthreads", threads),
                isTree: false
            );
        if (Workbench.Find("mafft") is null)
            return;
        Measurement mafft = bench.Run("mafft", "--auto", "--thread", threads, file);
        Row("", "MAFFT", mafft, isTree: false);
        bool isProtein = settings.Model == SequenceModel.Lg;
        Measurement? tree =
            settings.Taxa > MostTaxaForAllColumns
                ? peers.FastTree(WithoutSparseColumns(mafft.Output), isProtein, "-nosupport")
                : peers.FastTree(mafft.Output, isProtein);
        if (tree is not null)
            Row(
                "",
                "MAFFT and FastTree",
                new(mafft.Seconds + tree.Seconds, Math.Max(mafft.Megabytes, tree.Megabytes), tree.Output),
                isTree: true
            );
    }
}
