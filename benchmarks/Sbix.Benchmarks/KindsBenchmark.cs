namespace Sbix.Benchmarks;

/// <summary>
/// Genomes, genotypes and allele profiles beside the programs that give their distances, and at ten times the size.
/// </summary>
internal sealed class KindsBenchmark(Workbench bench)
{
    private const int Bases = 5_000_000;
    private const double GenomeRate = 0.0005;

    private static readonly string Threads = $"{Environment.ProcessorCount}";

    /// <summary>Runs the named parts, or all. False if a name is unknown.</summary>
    public bool Run(string[] names)
    {
        (string Name, Action Run)[] parts =
        [
            ("genomes", Genomes),
            ("genotypes", Genotypes),
            ("alleles", Alleles),
            ("clusters", Clusters),
            ("many-genomes", ManyGenomes),
            ("many-sites", ManySites),
            ("many-loci", ManyLoci),
        ];
        if (names.Except(parts.Select(part => part.Name)).Any())
            return false;
        Table.Header("data", "program", "gives", "seconds", "MB", "missed splits");
        foreach (var (_, run) in parts.Where(part => names.Length == 0 || names.Contains(part.Name)))
            run();
        return true;
    }

    private static void Row(string data, string program, string result, Measurement run, int? missed = null) =>
        Table.Row(data, program, result, $"{run.Seconds:F1}", $"{run.Megabytes:F0}", missed);

    private static int Missed(KindsInputs inputs, Measurement run) =>
        Workbench.Missed(inputs.Tree, Workbench.ReadTree(run.Output));

    private void Infer(string data, KindsInputs inputs, string path)
    {
        Measurement run = bench.Run("sbix", "infer", path);
        Row(data, "sbix infer", "a tree", run, Missed(inputs, run));
    }

    private void Clusters()
    {
        foreach (int isolates in (int[])[10_000, 100_000])
        {
            string data = $"{isolates:N0} profiles of 3,000 loci";
            string table = new KindsInputs(bench, isolates).Alleles(3000);
            Row(data, "sbix clusters", "3 thresholds", bench.Run("sbix", "clusters", table, "--threshold", "5,10,25"));
            if (isolates == 10_000)
                Row(data, "sbix dist", "a matrix", bench.Run("sbix", "dist", table, "-o", "/dev/null"));
        }
        var tree = new KindsInputs(bench, 1_000_000).Tree;
        string file = bench.Write("million.nwk", tree);
        File.WriteAllLines(bench.PathOf("half.txt"), tree.LeafNames().Where((_, place) => place % 2 == 0));
        Row(
            "a tree of a million tips",
            "sbix prune",
            "half of it",
            bench.Run("sbix", "prune", file, "--keep", "half.txt")
        );
        Row(
            "a tree of a million tips",
            "sbix clusters",
            "1 threshold",
            bench.Run("sbix", "clusters", file, "--threshold", "2")
        );
    }

    private void Genomes()
    {
        const string Data = "200 genomes of 5 Mb";
        var inputs = new KindsInputs(bench, 200);
        string folder = inputs.Genomes(Bases, GenomeRate);
        Infer(Data, inputs, folder);
        Row(
            Data,
            "sbix infer --bootstrap 100",
            "a tree with support",
            bench.Run("sbix", "infer", folder, "--bootstrap", "100")
        );
        foreach (string size in Workbench.Find("mash") is null ? [] : (string[])["10000", "1000"])
        {
            Measurement sketch = bench.Run([
                "mash",
                "sketch",
                "-p",
                Threads,
                "-s",
                size,
                "-o",
                "all",
                .. Directory.GetFiles(folder),
            ]);
            Measurement triangle = bench.Run("mash", "triangle", "-p", Threads, "all.msh");
            File.WriteAllText(
                triangle.Output,
                File.ReadAllText(triangle.Output).Replace(folder + "/", "").Replace(".fasta", "")
            );
            var both = new Measurement(
                sketch.Seconds + triangle.Seconds,
                Math.Max(sketch.Megabytes, triangle.Megabytes),
                triangle.Output
            );
            int missed = Missed(inputs, bench.Run("sbix", "infer", triangle.Output, "--method", "nj"));
            Row(Data, $"mash sketch -s {size}, mash triangle", "the matrix", both, missed);
        }
        Directory.Delete(folder, recursive: true);
    }

    private void Genotypes()
    {
        const string Data = "VCF, 2,000 samples, 100,000 sites";
        var inputs = new KindsInputs(bench, 2000);
        string path = inputs.Genotypes(100_000);
        Infer(Data, inputs, path);
        if (Workbench.Find("plink1.9", "plink") is { } plink)
        {
            string[] command = [plink, "--vcf", path, "--threads", Threads, "--distance"];
            Row(Data, "plink --vcf --distance", "the matrix", bench.Run(command));
            Row(Data, "the same, 1-ibs flat-missing", "the matrix", bench.Run([.. command, "1-ibs", "flat-missing"]));
        }
        File.Delete(path);
    }

    private void Alleles()
    {
        const string Data = "10,000 profiles of 3,000 loci";
        var inputs = new KindsInputs(bench, 10_000);
        string path = inputs.Alleles(3000);
        Infer(Data, inputs, path);
        Row(Data, "sbix dist", "the matrix", bench.Run("sbix", "dist", path));
        if (Workbench.Find("cgmlst-dists") is { } peer)
            Row(Data, peer, "the matrix", bench.Run(peer, path));
    }

    private void ManyGenomes()
    {
        var inputs = new KindsInputs(bench, 2000);
        string folder = inputs.Genomes(Bases, GenomeRate);
        Infer("2,000 genomes of 5 Mb", inputs, folder);
        Directory.Delete(folder, recursive: true);
    }

    private void ManySites()
    {
        var inputs = new KindsInputs(bench, 2000);
        string path = inputs.Genotypes(1_000_000);
        Infer("VCF, 2,000 samples, 1,000,000 sites", inputs, path);
        File.Delete(path);
    }

    private void ManyLoci()
    {
        var inputs = new KindsInputs(bench, 10_000);
        Infer("10,000 profiles of 30,000 loci", inputs, inputs.Alleles(30_000));
    }
}
