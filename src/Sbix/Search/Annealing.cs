using Sbix.Runtime;
using Sbix.Search.Quartets;

namespace Sbix.Search;

/// <summary>
/// The paper's simulated annealing. A drawn swap is accepted with probability min(1, exp(-beta sign(dE))),
/// and beta rises from 0 at a constant rate. A greedy search is meant to follow.
/// </summary>
internal static class Annealing
{
    public const int DefaultSweeps = 2000;
    public const double DefaultFinalBeta = 4;

    public static void Run(EdgeCoster coster, int sweeps, double finalBeta, ulong seed, RunContext context)
    {
        Topology topology = coster.Topology;
        var random = new SeededRandom(seed);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            double uphillChance = Math.Exp(-finalBeta * sweep / sweeps);
            for (int edge = topology.TaxonCount; edge < topology.NodeCount; edge++)
            {
                if (!topology.IsInnerEdge(edge) || !topology.MaySwap(edge))
                    continue;
                context.Cancellation.ThrowIfCancellationRequested();
                Pairing drawn = random.Next(2) == 0 ? Pairing.AWithC : Pairing.AWithD;

                // A draw that would accept an uphill swap accepts any, so the edge need not be costed.
                if (random.NextDouble() < uphillChance || coster.Cost(edge, 0).Change(drawn) <= 0)
                    topology.Swap(edge, drawn);
            }
            context.Report("annealing", (sweep + 1.0) / sweeps);
        }
    }
}
