using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>Whole processes side by side: time, peak memory and missed splits.</summary>
internal sealed class SpeedBenchmark(Workbench bench)
{
    private static readonly string Cores = $"{Environment.ProcessorCount}";

    private Func<Tree, long> score = _ => 0;
    private double ourSeconds;

    public void Simulated()
    {
        Header("missed splits");
        Matrix(1000, isDeep: false);
        foreach (bool isDeep in (bool[])[false, true])
        {
            Matrix(4000, isDeep);
            Matrix(10_000, isDeep);
            string large = Simulate(10_000, RateFor(isDeep), isDeep);
            Ours($"alignment, 10,000 taxa, {Shape(isDeep)}", "infer", large);
            Row("", "sbix --effort quick", bench.Time("sbix", "infer", large, "--effort", "quick"));
            RapidNj(large);
            if (!isDeep)
                Additions(large);
        }

        string alignment = Simulate(960, 0.06);
        Ours("`--exact --start nj`, 960 taxa, rate 0.06", "infer", alignment, "--exact", "--start", "nj");

        alignment = Simulate(500, 0.02);
        Ours("alignment, 500 taxa", "infer", alignment);
        Row("", "sbix, 100 replicates", bench.Time("sbix", "infer", alignment, "--bootstrap", "100"));
    }

    /// <summary>
    /// The loop keeps one FastTree running on each core. It gets a tenth of the files, and its time is multiplied by
    /// ten.
    /// </summary>
    public void ManyAlignments()
    {
        const int Files = 1000;
        string folder = Directory.CreateDirectory(bench.PathOf("genes")).FullName;
        for (int seed = 1; seed <= Files; seed++)
        {
            var settings = new SimulationSettings(50, 1000, 0.05, SequenceModel.Gtr)
            {
                Shape = TreeShape.Deep,
                Gamma = 1,
                Seed = seed,
            };
            bench.Write($"genes/{seed}.fasta", Phylogeny.Simulate(settings).Alignment);
        }
        Table.Header("program", "time", "times sbix");
        double ours = bench.Run("sbix", "infer", "--each", folder, "-o", "trees").Seconds;
        Table.Row("sbix infer --each", $"{ours:0} s", "1.0");
        if (Workbench.Find("FastTree", "fasttree") is not { } fastTree)
            return;
        double theirs =
            10 * bench.Run("sh", "-c", $"ls genes/*0.fasta | xargs -n 1 -P {Cores} {fastTree} -nt -gtr").Seconds;
        Table.Row("a loop of FastTree -nt -gtr", $"{theirs:0} s", $"{theirs / ours:0.0}");
    }

    public void Scale(bool isDeep)
    {
        Table.Header(
            "trees",
            "taxa",
            "time",
            "times the size before",
            "peak memory",
            "splits missed",
            "`--effort quick`"
        );
        double? before = null;
        foreach (int taxa in (int[])[10_000, 100_000, 1_000_000])
        {
            string alignment = Simulate(taxa, RateFor(isDeep), isDeep);
            string Missed(Measurement run) => $"{score(Workbench.ReadTree(run.Output)) / (taxa - 3.0):P1}";
            Measurement normal = bench.Time("sbix", "infer", alignment),
                quick = bench.Time("sbix", "infer", alignment, "--effort", "quick");
            Table.Row(
                Shape(isDeep),
                $"{taxa:N0}",
                $"{normal.Seconds:0.0} s",
                $"{normal.Seconds / before:0.0}",
                $"{normal.Megabytes:N0} MB",
                Missed(normal),
                $"{quick.Seconds:0.0} s, {Missed(quick)}"
            );
            before = normal.Seconds;
        }
    }

    public void Real(string[] files)
    {
        Header("parsimony length");
        foreach (string file in files.Select(Path.GetFullPath))
        {
            var alignment = (Alignment)Phylogeny.Read(file)[0];
            score = tree => Parsimony.Length(tree, alignment);
            Ours(Path.GetFileName(file), "infer", file);
            Row("", "sbix --effort quick", bench.Time("sbix", "infer", file, "--effort", "quick"));
            Row("", "sbix --method nj", bench.Time("sbix", "infer", file, "--method", "nj"));

            // RapidNJ wants each sequence on one line, and keeps whole headers as names.
            RapidNj(bench.Write("plain.fasta", alignment));
        }
    }

    private static void Header(string scoreName) =>
        Table.Header("work", "program", "time", "times sbix", "peak memory", scoreName);

    private static string Shape(bool isDeep) => isDeep ? "deep" : "the paper's";

    private static double RateFor(bool isDeep) => isDeep ? 0.05 : 0.02;

    private string Simulate(int taxa, double rate, bool isDeep = false)
    {
        var (alignment, truthFile) = bench.Simulate(taxa, rate, isDeep);
        Tree truth = Workbench.ReadTree(truthFile);
        score = tree => Workbench.Missed(truth, tree);
        return alignment;
    }

    private void Matrix(int taxa, bool isDeep)
    {
        string matrix = bench.PathOf("matrix.phy"),
            tabbed = bench.PathOf("tabbed.phy");
        bench.Run("sbix", "dist", Simulate(taxa, RateFor(isDeep), isDeep), "--model", "jc69", "-o", matrix);
        Ours($"matrix, {taxa:N0} taxa, {Shape(isDeep)}", "infer", matrix);
        Row("", "sbix --method nj", bench.Time("sbix", "infer", matrix, "--method", "nj"));
        if (Workbench.Find("ccphylo") is not null)
        {
            // CCPhylo reads tabs only. More threads can slow it down, so it gets the better of one and all.
            File.WriteAllLines(
                tabbed,
                File.ReadLines(matrix)
                    .Select(line => string.Join('\t', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
            );
            Row(
                "",
                "CCPhylo",
                ((string[])["1", Cores])
                    .Select(threads => bench.Time("ccphylo", "tree", "-i", tabbed, "-t", threads))
                    .MinBy(run => run.Seconds)!
            );
        }
        if (taxa <= 4000 && Workbench.Find("quicktree") is not null)
            Row("", "QuickTree", bench.Time("quicktree", "-in", "m", matrix));
        if (taxa <= 1000 && Workbench.Find("fastme") is not null)
            Row(
                "",
                "FastME, NNI and SPR",
                bench.Time("fastme", "-i", matrix, "-o", "fastme.nwk", "-n", "-s", "-T", Cores) with
                {
                    Output = bench.PathOf("fastme.nwk"),
                }
            );
    }

    /// <summary>The generator's order is random, so the last 100 sequences are a random sample.</summary>
    private void Additions(string alignment)
    {
        var all = (Alignment)Phylogeny.Read(alignment)[0];
        bench.Write("old.fasta", AlignmentSelection.Taxa(all, [.. Enumerable.Range(0, all.TaxonCount - 100)]));
        Row(
            "",
            "sbix add, the last 100 taxa",
            bench.Time("sbix", "add", bench.Run("sbix", "infer", "old.fasta").Output, alignment)
        );
    }

    private void RapidNj(string alignment)
    {
        if (Workbench.Find("rapidnj") is not null)
            Row("", "RapidNJ", bench.Time("rapidnj", alignment, "-i", "fa", "-t", "d", "-c", Cores));
    }

    private void Ours(string work, params string[] arguments)
    {
        Measurement run = bench.Time(["sbix", .. arguments]);
        ourSeconds = run.Seconds;
        Row(work, "sbix", run);
    }

    private void Row(string work, string program, Measurement run) =>
        Table.Row(
            work,
            program,
            $"{run.Seconds:0.00} s",
            $"{run.Seconds / ourSeconds:0.00}",
            $"{run.Megabytes:N0} MB",
            $"{score(Workbench.ReadTree(run.Output)):N0}"
        );
}
