using System.Globalization;

namespace Sbix.Benchmarks;

/// <summary>The likelihood programs that are on PATH, each with the flags that its authors advise.</summary>
internal sealed class Peers(Workbench bench)
{
    private static readonly string Cores = $"{Environment.ProcessorCount}";

    public static string? IqTreeProgram => Workbench.Find("iqtree2", "iqtree");

    public Measurement? FastTree(string alignment, bool isProtein, params string[] flags) =>
        Workbench.Find("FastTree", "fasttree") is { } program
            ? bench.Run([program, .. ModelFlags(isProtein), .. flags, alignment])
            : null;

    public Measurement? VeryFastTree(string alignment, bool isProtein) =>
        Workbench.Find("VeryFastTree", "veryfasttree") is { } program
            ? bench.Run([program, "-threads", Cores, .. ModelFlags(isProtein), alignment])
            : null;

    /// <summary>The output is the tree; the report is beside it, with the extension .iqtree.</summary>
    public Measurement? IqTree(string alignment, params string[] flags)
    {
        string prefix = bench.PathOf("iq");

        // A given tree has all taxa. A search sets identical ones aside, as it does for its users.
        string[] identical = flags.Contains("-te") ? ["-keep-ident"] : [];
        return IqTreeProgram is { } program
            ? bench.Run([
                program,
                "-s",
                alignment,
                "-pre",
                prefix,
                "-redo",
                "-quiet",
                .. identical,
                "-seed",
                "1",
                .. flags,
            ]) with
            {
                Output = prefix + ".treefile",
            }
            : null;
    }

    /// <summary>The log-likelihood that such a run reports.</summary>
    public double? IqTreeScore(string alignment, params string[] flags) =>
        IqTree(alignment, flags) is { } run ? ScoreOf(run) : null;

    public static double ScoreOf(Measurement iqTreeRun) =>
        double.Parse(Reported(iqTreeRun, "Log-likelihood of the tree: "), CultureInfo.InvariantCulture);

    /// <summary>The word that follows some others in the report of such a run.</summary>
    public static string Reported(Measurement iqTreeRun, string lead) =>
        File.ReadLines(Path.ChangeExtension(iqTreeRun.Output, ".iqtree"))
            .First(line => line.StartsWith(lead, StringComparison.Ordinal))[lead.Length..]
            .Split(' ')[0];

    private static string[] ModelFlags(bool isProtein) => isProtein ? ["-lg"] : ["-nt", "-gtr"];
}
