using Sbix.Distances;
using Sbix.Inference.Planning;
using Sbix.Search;
using Sbix.Search.Quartets;

namespace Sbix.Inference.Stages;

/// <summary>Pauplin's balanced lengths. For our own method, remote taxa count only where they must.</summary>
internal static class LengthsStage
{
    public static double[] Run(FoundTree tree, LengthRule rule)
    {
        const int Representatives = RepresentativeCoster.Representatives;
        RunInput input = tree.Input;
        DistanceSource distances = tree.Distances.Source;
        if (
            input.Options is { Swaps: true, KeepNegativeLengths: false }
            && RemoteTaxa.Find(distances, input.Context) is var (isRemote, levelled)
        )
        {
            double[] lengths = BalancedLengths.Estimated(
                tree.Topology,
                levelled,
                Representatives,
                input.Seed,
                input.Context,
                isRemote
            );
            RemoteTaxa.EvenOut(tree.Topology, lengths, isRemote);
            return lengths;
        }
        return rule == LengthRule.FromAllDistances
            ? BalancedLengths.Exact(tree.Topology, distances, input.Context)
            : BalancedLengths.Estimated(tree.Topology, distances, Representatives / 2, input.Seed, input.Context);
    }
}
