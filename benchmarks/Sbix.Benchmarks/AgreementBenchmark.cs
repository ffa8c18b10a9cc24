using System.Globalization;
using MathNet.Numerics.Statistics;
using Sbix.Inference;
using Sbix.Likelihood;
using Sbix.Likelihood.Scoring;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>
/// Our log-likelihood and local support beside IQ-TREE's and phangorn's, on the same tree with the same parameters.
/// </summary>
internal sealed class AgreementBenchmark(Workbench bench)
{
    /// <summary>IQ-TREE lengthens shorter branches, so all get at least this.</summary>
    private const double Shortest = 1e-4;

    /// <summary>The script reads the FASTA file itself, since phangorn 2.11's reader turns the code B into A.</summary>
    private const string Phangorn = """
        suppressMessages(library(phangorn)); a <- commandArgs(TRUE)
        numbers <- function(text) as.numeric(strsplit(text, ",")[[1]])
        lines <- readLines(a[1]); rows <- do.call(rbind, strsplit(lines[c(FALSE, TRUE)], ""))
        rownames(rows) <- substring(lines[c(TRUE, FALSE)], 2)
        data <- if (a[3] %in% c("DNA", "AA")) phyDat(rows, a[3]) else
          phyDat(rows, "USER", levels = setdiff(sort(unique(c(rows))), "-"), ambiguity = "-")
        fit <- pml(read.tree(a[2]), data, bf = numbers(a[4]), Q = numbers(a[5]),
          k = as.integer(a[6]), shape = as.numeric(a[7]), inv = as.numeric(a[8]))
        cat(sprintf("%.6f", fit$logLik))
        """;

    private readonly Peers peers = new(bench);

    public void Run()
    {
        Table.Header("model", "log-likelihood", "relative difference: IQ-TREE", "phangorn");
        foreach (
            string model in (string[])
                [
                    "JC",
                    "K80+G4",
                    "HKY+I",
                    "TN+G8",
                    "K81u",
                    "TIM+G4",
                    "TVM",
                    "SYM+G4",
                    "GTR+I+G4",
                    "K80+F",
                    "JC+FO",
                    "TPM2",
                    "TPM3u+R2",
                    "TIM2+I+R3",
                    "TIM3e+R4",
                    "010231",
                ]
        )
            Score(model, SequenceModel.Gtr, "DNA");
        foreach (string model in ProteinMatrices.All.Select(matrix => matrix.Name + "+G4").Append("LG+F+I+G4"))
            Score(model, SequenceModel.Lg, "AA");
        foreach (string model in (string[])["JC2+G4", "GTR2+G4", "JC2+ASC"])
            Score(model, SequenceModel.Binary, "BIN");
        foreach (string model in (string[])["MK+G4", "MK+ASC"])
            Score(model, SequenceModel.K80, "MORPH");

        Table.Header("data", "correlation with IQ-TREE's -alrt");
        Support(
            "DNA, deep",
            new SimulationSettings(150, 500, 0.08, SequenceModel.Gtr) { Shape = TreeShape.Deep, Gamma = 1 },
            "GTR+F+G4"
        );
        Support(
            "protein, deep",
            new SimulationSettings(80, 200, 0.15, SequenceModel.Lg) { Shape = TreeShape.Deep, Gamma = 1 },
            "LG+G4"
        );
        Support(
            "an outbreak",
            new SimulationSettings(100, 30_000, 5e-5, SequenceModel.K80) { Shape = TreeShape.Deep },
            "HKY+F"
        );
    }

    private static Alignment WithAmbiguity(Alignment alignment)
    {
        var random = new SeededRandom(1);
        int codes = alignment.Alphabet.Ambiguities.Count;
        foreach (byte[] row in alignment.Rows.Where(_ => codes > 0))
        {
            // phangorn does not know the last of the amino acids' codes, J.
            for (int count = 0; count < 10; count++)
                row[random.Next(row.Length)] = (byte)(Alphabet.FirstAmbiguous + random.Next(codes == 3 ? 2 : codes));
        }
        return alignment;
    }

    private static string Joined(IEnumerable<double> values) => string.Join(',', values);

    private void Score(string model, SequenceModel generator, string type)
    {
        SimulatedData data = Phylogeny.Simulate(
            new SimulationSettings(30, 1000, 0.08, generator)
            {
                Shape = TreeShape.Deep,
                Gamma = 1,
                Fragments = 0.3,
            }
        );
        Alignment alignment = WithAmbiguity(
            type == "MORPH"
                ? new Alignment(
                    "characters",
                    [.. data.Alignment.Names],
                    data.Alignment.Rows,
                    new Alphabet(DataType.Multistate, "0123")
                )
                : data.Alignment
        );
        if (model.EndsWith("ASC", StringComparison.Ordinal))
            alignment = AlignmentSelection.Columns(
                alignment,
                new ColumnSummary(alignment, Workbench.AllCores).Variable,
                Workbench.AllCores
            );

        var run = InferenceRun.Complete(
            alignment,
            new()
            {
                StartTree = Rerooting.Unrooted(data.Tree),
                KeepTopology = true,
                LikelihoodModel = model,
            },
            Workbench.AllCores
        );
        SiteModel fitted = run.Found.Likelihood!.Partitions[0].Model;
        FoundTree found = run.Found with
        {
            Lengths = Array.ConvertAll(run.Found.Lengths, length => Math.Max(Shortest, length)),
        };
        Pattern[] patterns = PartitionSites
            .Of(alignment, alignment, new ModelRequest(null, null), Workbench.AllCores)[0]
            .Patterns;
        ScoredTree scored = ScoredTree.Of(found.Topology, found.Lengths, alignment);
        double ours = new ModelObjective([scored], patterns, alignment.Alphabet, isExact: true, Workbench.AllCores)
            .Score(fitted)
            .LogLikelihood;

        string file = bench.Write("data.fasta", alignment),
            tree = bench.Write("tree.nwk", found.ToTree(null));
        string? Difference(double? theirs) => theirs is null ? null : $"{Math.Abs((theirs.Value / ours) - 1):0e0}";
        Table.Row(
            model,
            $"{ours:0.0000}",
            Difference(ByIqTree(file, tree, type, fitted)),
            Difference(ByPhangorn(file, tree, type, fitted))
        );
    }

    private double? ByIqTree(string alignment, string tree, string type, SiteModel fitted) =>
        peers.IqTreeScore(alignment, "-st", type, "-te", tree, "-blfix", "-m", fitted.Fixed.ToString());

    private double? ByPhangorn(string alignment, string tree, string type, SiteModel fitted)
    {
        if (Workbench.Find("Rscript") is null || fitted.Spec.CorrectsAscertainment)
            return null;
        File.WriteAllText(bench.PathOf("score.R"), Phangorn);
        string[] values =
        [
            Joined(fitted.Process.Frequencies),
            Joined(fitted.Process.Exchanges),
            $"{fitted.Spec.Categories}",
            $"{fitted.Shape}",
            $"{fitted.Invariant}",
        ];
        return double.Parse(
            File.ReadAllText(bench.Run(["Rscript", "score.R", alignment, tree, type, .. values]).Output),
            CultureInfo.InvariantCulture
        );
    }

    private void Support(string name, SimulationSettings settings, string model)
    {
        Alignment alignment = Phylogeny.Simulate(settings).Alignment;
        Tree ours = Phylogeny
            .Infer(alignment, new InferenceOptions { LocalSupport = true, LikelihoodModel = model })
            .Tree;
        if (
            peers.IqTree(
                bench.Write("data.fasta", alignment),
                "-te",
                bench.Write("tree.nwk", ours.WithSupport(_ => null)),
                "-m",
                model,
                "-alrt",
                "1000"
            )
            is not { } run
        )
            return;
        Dictionary<string, double> first = BySplit(ours),
            second = BySplit(Workbench.ReadTree(run.Output));
        Table.Row(name, $"{Correlation.Pearson(first.Values, first.Keys.Select(split => second[split])):0.000}");
    }

    private static Dictionary<string, double> BySplit(Tree tree)
    {
        string[] all = [.. tree.LeafNames().Order()];
        string Side(int node)
        {
            HashSet<string?> below = [.. Enumerable.Range(node, tree.SubtreeEnd(node) - node).Select(tree.Name)];
            return string.Concat(all.Select(name => below.Contains(name) == below.Contains(all[0]) ? '0' : '1'));
        }
        return Enumerable
            .Range(1, tree.NodeCount - 1)
            .Where(node => tree.Support(node) is not null)
            .ToDictionary(Side, node => tree.Support(node)!.Value);
    }
}
