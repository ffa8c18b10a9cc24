using Sbix.Drawing;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Benchmarks;

/// <summary>
/// How well each measure separates true splits from false, and recipients of a transfer from other taxa. The figure is
/// the area under the ROC curve: the chance that a true one scores above a false one, so 0.5 is a coin toss.
/// </summary>
internal static class SupportBenchmark
{
    private const int Replicates = 20;

    public static void Run()
    {
        Table.Header(
            "data",
            "false splits",
            "margin",
            "local",
            "bootstrap",
            "transfer bootstrap",
            $"false ones below {SupportScale.WeakMargin}",
            "true ones below"
        );
        Edges("binary 0.07", new SimulationSettings(60, 1000, 0.07));
        Edges("Kimura 0.14", new SimulationSettings(60, 1000, 0.14, SequenceModel.K80));
        Edges(
            "Kimura 0.05, gamma 0.5, 300 sites",
            new SimulationSettings(60, 300, 0.05, SequenceModel.K80) { Gamma = 0.5 }
        );
        Edges(
            "deep, GTR 0.1, gamma 1",
            new SimulationSettings(60, 1000, 0.1, SequenceModel.Gtr) { Shape = TreeShape.Deep, Gamma = 1 }
        );
        Edges(
            "deep, protein 0.2, gamma 1, 300 sites",
            new SimulationSettings(60, 300, 0.2, SequenceModel.Lg) { Shape = TreeShape.Deep, Gamma = 1 }
        );

        Table.Header("data, transfer rate 0.03", "recipients", "area under the curve");
        Taxa("binary 0.003, 10,000 sites", new SimulationSettings(60, 10_000, 0.003));
        Taxa(
            "Kimura 0.01, 5,000 sites",
            new SimulationSettings(60, 5000, 0.01, SequenceModel.K80) { TransferLength = TransferLength.Fixed }
        );
        Taxa(
            "Kimura 0.05, 1,000 sites",
            new SimulationSettings(60, 1000, 0.05, SequenceModel.K80) { TransferLength = TransferLength.Fixed }
        );
    }

    private static void Edges(string name, SimulationSettings settings)
    {
        List<(double Score, bool IsTrue)> margins = [],
            local = [],
            felsenstein = [],
            transfer = [];
        for (int seed = 1; seed <= Replicates; seed++)
        {
            SimulatedData data = Simulator.Run(settings with { Seed = seed }, RunContext.Silent);
            List<Tree> replicates = [];
            Tree tree = Phylogeny
                .Infer(data.Alignment, new InferenceOptions { Bootstrap = 100, OnReplicate = replicates.Add })
                .Tree;
            felsenstein.AddRange(Scored(tree, data.Tree));
            transfer.AddRange(Scored(Phylogeny.Support(tree, replicates, SupportMeasure.Transfer), data.Tree));
            local.AddRange(
                Scored(Phylogeny.Infer(data.Alignment, new InferenceOptions { LocalSupport = true }).Tree, data.Tree)
            );
            margins.AddRange(
                Scored(Phylogeny.Infer(data.Alignment, new InferenceOptions { Margins = true }).Tree, data.Tree)
            );
        }
        string Weak(bool truth) =>
            $"{margins.Where(edge => edge.IsTrue == truth).Average(edge => edge.Score < SupportScale.WeakMargin ? 1.0 : 0):P0}";
        Table.Row(
            name,
            $"{margins.Average(edge => edge.IsTrue ? 0.0 : 1):P0}",
            $"{Area(margins):0.00}",
            $"{Area(local):0.00}",
            $"{Area(felsenstein):0.00}",
            $"{Area(transfer):0.00}",
            Weak(false),
            Weak(true)
        );
    }

    /// <summary>
    /// A recipient is a taxon whose ancestor received a transfer. Only simulations with both kinds of taxa count.
    /// </summary>
    private static void Taxa(string name, SimulationSettings settings)
    {
        List<double> areas = [],
            shares = [];
        for (int seed = 1; seed <= 5 * Replicates; seed++)
        {
            SimulatedData data = Simulator.Run(settings with { Seed = seed, Transfer = 0.03 }, RunContext.Silent);
            if (data.Transfers.Min() > 0 || data.Transfers.Max() == 0)
                continue;
            var scores = Phylogeny
                .Infer(data.Alignment, new InferenceOptions { TaxonFrustration = true, Effort = Effort.Quick })
                .TaxonFrustration;
            areas.Add(Area([.. scores.Select((taxon, index) => (taxon.Score, data.Transfers[index] > 0))]));
            shares.Add(data.Transfers.Average(count => count > 0 ? 1.0 : 0));
        }
        Table.Row(name, $"{shares.Average():P0}", $"{areas.Average():0.00}");
    }

    private static IEnumerable<(double, bool)> Scored(Tree labelled, Tree truth)
    {
        bool[] isTrue = TreeComparison.SharedEdges(labelled, truth);
        return Enumerable
            .Range(1, labelled.NodeCount - 1)
            .Where(node => labelled.Support(node) is not null)
            .Select(node => (labelled.Support(node)!.Value, isTrue[node]));
    }

    private static double Area(List<(double Score, bool IsTrue)> items) =>
        (
            from high in items
            where high.IsTrue
            from low in items
            where !low.IsTrue
            select (Math.Sign(high.Score - low.Score) + 1) / 2.0
        ).Average();
}
