using Sbix.Distances.Kinds;
using Sbix.Likelihood.Support;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.Inference.Stages;

/// <summary>The replicate trees of the ultrafast bootstrap, with all taxa and without lengths.</summary>
internal static class UltrafastStage
{
    private const int MostTaxa = 50_000;

    /// <summary>The replicates times the distinct columns, of which each takes two bytes.</summary>
    private const double MostCounts = 3e8;

    /// <summary>In log units.</summary>
    private const double ClearGain = 2;

    public static void RequireFeasible(Evidence evidence, int replicates, RunContext context)
    {
        Alignment alignment = evidence.Alignment!;
        int DistinctColumns() =>
            new ColumnPatterns(alignment, context).Of(Enumerable.Range(0, alignment.SiteCount)).Count;
        bool IsTooMany(int columns) => (double)replicates * (columns + alignment.TaxonCount) > MostCounts;
        if (alignment.TaxonCount > MostTaxa || (IsTooMany(alignment.SiteCount) && IsTooMany(DistinctColumns())))
        {
            string limit = Invariant(
                $"{MostTaxa:N0} taxa, and {MostCounts / replicates:N0} distinct columns with {replicates:N0} replicates"
            );
            throw new InputException(
                alignment.Source,
                $"the ultrafast bootstrap takes up to {limit}; use local support",
                Remedy.LocalSupport
            );
        }
    }

    /// <summary>Searches at once, and gives a way to each replicate by its number from 0.</summary>
    public static Func<int, Tree> Run(FoundTree tree)
    {
        RunInput input = tree.Input;
        RunContext context = input.Context;
        UltrafastBootstrap? sample =
            input.TaxonCount < 4
                ? null
                : new(tree.Search!, input.Options.UltrafastBootstrap, SeededRandom.Derive(input.Seed, -1), context);
        if (sample is { HasConverged: false })
            context.Warn(
                $"{input.Source}: the ultrafast bootstrap did not converge, so its support may be too high; "
                    + "the data resolve little of the tree"
            );
        if (sample is { Gain: > ClearGain } && !input.Options.KeepTopology)
        {
            string gain = Invariant($"{sample.Gain:0.0} log units");
            string found = $"{input.Source}: the ultrafast bootstrap visited a tree that is likelier by {gain}";
            context.Note(
                input.Options.Effort == Effort.Thorough
                    ? $"{found}; try other seeds"
                    : context.Advise($"{found}; search longer", Remedy.ThoroughEffort)
            );
        }

        // Only the lengths of 0 matter here. Those at identical sequences are ties of three pairings too.
        double[] lengths =
        [
            .. tree.Search?.Model.Lengths.Select(
                (length, edge) => tree.Topology.IsInnerEdge(edge) || !input.IsNoLength(length) ? 1.0 : 0
            )
                ?? tree.Lengths,
        ];
        return number =>
        {
            var random = new SeededRandom(SeededRandom.Derive(input.Seed, number));
            Tree replicate = TopologyConversion.ToTree(
                sample?.Replicate(number) ?? tree.Topology,
                input.Searched.Data.Names,
                lengths
            );
            if (input.Identical?.Restore(replicate, random.NextBits()) is { } restored && restored != replicate)
                replicate = Polytomies.Collapse(restored, node => restored.Length(node) == 0 && random.Next(3) > 0);
            return replicate.WithLengths(_ => double.NaN);
        };
    }
}
