namespace Sbix.Benchmarks;

/// <summary>Whole runs of pipelines that call FastTree, with it and with our stand-in.</summary>
internal sealed class PipelineBenchmark(Workbench bench)
{
    private static readonly (string Program, string Script)[] Pipelines =
    [
        ("augur", "augur tree --method fasttree --alignment $0 --nthreads $1 --output out.nwk"),
        (
            "qiime",
            "qiime tools import --type 'FeatureData[AlignedSequence]' --input-path $0 --output-path in.qza"
                + " && qiime phylogeny fasttree --i-alignment in.qza --p-n-threads $1 --o-tree tree.qza"
                + " && qiime tools export --input-path tree.qza --output-path . && mv tree.nwk out.nwk"
        ),
    ];

    public void Run()
    {
        Table.Header("pipeline", "its FastTree is", "time", "missed splits");
        var (alignment, truth) = bench.Simulate(2000, 0.03, isDeep: true);
        bench.Run("sbix", "fasttree", "--install", "names");
        foreach (var (program, script) in Pipelines.Where(pipeline => Workbench.Find(pipeline.Program) is not null))
        {
            foreach (var (name, path) in new[] { ("FastTree", ""), ("sbix", "PATH=$PWD/names:$PATH; ") })
            {
                Measurement run = bench.Run("sh", "-c", path + script, alignment, $"{Environment.ProcessorCount}");
                int missed = Workbench.Missed(Workbench.ReadTree(truth), Workbench.ReadTree(bench.PathOf("out.nwk")));
                Table.Row(program, name, $"{run.Seconds:0.0} s", missed);
            }
        }
    }
}
