using Sbix.Inference.Planning;
using Sbix.Likelihood;
using Sbix.Likelihood.Moves;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using static System.FormattableString;

namespace Sbix.Inference.Stages;

/// <summary>
/// A partition's name (null for the whole alignment), its number of sites, its fitted model, and any table of the full
/// choice.
/// </summary>
internal sealed record FittedPartition(string? Name, double Sites, SiteModel Model, ModelCandidate[] Candidates);

/// <summary>The models that the likelihood stage ended with, and whether it chose any of them.</summary>
internal sealed record LikelihoodReport(FittedPartition[] Partitions, bool WasChosen, double? LogLikelihood);

/// <summary>The stages that judge by likelihood, all on one engine.</summary>
internal static class LikelihoodStages
{
    /// <summary>The quick search gives a site only the rates that it has with this chance or more.</summary>
    private const double QuickPosterior = 0.1;

    /// <summary>
    /// A search needs the parameters only roughly, so they are fitted on so many times less data than at the end.
    /// </summary>
    private const double SearchShare = 2;

    private const double Tolerance = 0.05;

    /// <summary>In log units: a round of tries that gains less has found nothing but better lengths.</summary>
    private const double IdleGain = 0.2;

    /// <summary>
    /// NNI and SPR with narrow limits, under a rough model. Unless it <paramref name="isLast"/>, a full search follows.
    /// </summary>
    public static FoundTree ClimbQuickly(FoundTree tree, bool[] movable, bool isLast)
    {
        RunInput input = tree.Input;
        double[] lengths = BalancedLengths.Estimated(
            tree.Topology,
            tree.Distances.Source,
            2,
            input.Seed,
            input.Context
        );
        LikelihoodSearch search = Open(tree, lengths);
        PartitionedModel model = search.Model;
        model.LeastPosterior = QuickPosterior;
        var sweep = new Sweep("quick search", ClimbLimits.Quick) { FitsLengthsFirst = true };
        bool[] held = search.Climb(sweep, movable);
        if (isLast)
        {
            if (held.AsSpan().Contains(true))
                search.Climb(sweep with { FitsLengthsFirst = false }, held);
            ClearShortest(model, scores: false);
        }
        return tree with
        {
            Lengths = lengths,
            Refinement = new RefinementReport(model.Models),
            Search = isLast ? null : search,
        };
    }

    /// <summary>Chooses and fits the model, and between its fits changes the topology and the lengths.</summary>
    public static FoundTree Search(FoundTree tree, LikelihoodPlan plan, bool[] movable)
    {
        LikelihoodSearch search = tree.Search ?? Open(tree, tree.Lengths);
        PartitionedModel model = search.Model;
        model.LeastPosterior = PartitionedModel.UsualPosterior;
        model.ChooseFully(tree.Input.Options.Gamma, maySearch: !tree.Input.Options.IsReplicate);
        double? floor = plan.Floor is null ? null : Polish(search, plan.Floor);
        var (topology, lengths, models) = (
            floor is null ? null : tree.Topology.Clone(),
            (double[])[.. tree.Lengths],
            model.Models
        );

        Climb(search, plan, movable, tree.Input.Seed);
        double? score = Polish(search, plan);
        if (score < floor)
        {
            model.Models = models;
            tree.Topology.CopyFrom(topology!);
            lengths.CopyTo(tree.Lengths, 0);
            score = floor;
        }
        FittedPartition[] partitions =
        [
            .. model.Partitions.Select(
                (sites, index) =>
                    new FittedPartition(sites.Name, sites.Sites, model.Models[index], model.Candidates[index])
            ),
        ];
        bool wasChosen = Array.Exists(model.Partitions, partition => partition.Named is null);
        return tree with { Likelihood = new LikelihoodReport(partitions, wasChosen, score), Search = search };
    }

    /// <summary>A model and lengths for a tree that keeps its own.</summary>
    public static LikelihoodSearch FitForSupport(FoundTree tree)
    {
        LikelihoodSearch search = Open(tree, [.. tree.Lengths]);
        search.Model.ChooseFully(tree.Input.Options.Gamma);
        search.FitLengths(passes: 2);
        return search;
    }

    /// <summary>A search with a rough model, which takes <paramref name="lengths"/> as its own.</summary>
    private static LikelihoodSearch Open(FoundTree tree, double[] lengths)
    {
        RunInput input = tree.Input;
        PackedAlignment packed = input.Searched.Sequences!;
        PartitionSites[] partitions = PartitionSites.Of(
            packed.Alignment,
            input.Evidence.Alignment!,
            input.Options.ModelRequest,
            input.Context
        );
        double oneChange = 1 / partitions.Sum(partition => partition.Sites);
        bool[] isUnresolved = tree.UnresolvedEdges();
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = isUnresolved[edge] ? 0 : Math.Clamp(lengths[edge], 0.1 * oneChange, 2);
        var model = new PartitionedModel(packed, partitions, tree.Topology, lengths, input.Context)
        {
            IsUnresolved = isUnresolved,
        };
        model.ChooseRoughly(ModelPreview.GeneralModel(packed, input.Context), input.Options.Gamma);
        return new LikelihoodSearch(model, input.Context);
    }

    /// <summary>
    /// Where there is time to polish, the model is also fitted again after the first round, and then every edge gets
    /// another look.
    /// </summary>
    private static void Climb(LikelihoodSearch search, LikelihoodPlan plan, bool[] movable, ulong seed)
    {
        void Refit() => search.Model.Refit(plan.FittedCells / SearchShare, mostSteps: 2, tolerance: 0.5);
        bool[] active = movable;
        for (int round = 1; round <= plan.Rounds && active.AsSpan().Contains(true); round++)
        {
            var sweep = new Sweep(Invariant($"likelihood search, round {round}"), ClimbLimits.Normal)
            {
                FitsLengthsFirst = round == 1,
            };
            active = search.Climb(sweep, active);
            if (round == 1 && plan is { Polishes: > 0, TryRounds: 0 })
            {
                Refit();
                active = movable;
            }
        }
        for (int round = 1; round <= plan.TryRounds; round++)
        {
            Refit();
            var sweep = new Sweep(
                Invariant($"leaving local optima, round {round}"),
                round == 1 && plan.StartsWide ? ClimbLimits.Wide : ClimbLimits.Normal
            )
            {
                Ratchet = plan.Ratchet,
                TriesPerTaxon = plan.TriesPerTaxon / plan.TryRounds,
                Seed = SeededRandom.Derive(seed, round),
            };
            double? before = plan.StopsWhenIdle && round < plan.TryRounds ? search.Model.LogLikelihood() : null;
            search.Climb(sweep, movable);
            if (before is not null && search.Model.LogLikelihood() < before + IdleGain)
                break;
        }
    }

    /// <summary>Fits the lengths and the parameters in turn, and gives the log-likelihood if it is wanted.</summary>
    private static double? Polish(LikelihoodSearch search, LikelihoodPlan plan)
    {
        double before = double.NegativeInfinity;
        for (int polish = 1; polish <= plan.Polishes; polish++)
        {
            search.FitLengths(passes: plan.Rounds > 0 ? 1 : 2);
            search.Model.Refit(plan.FittedCells, mostSteps: 6, Tolerance);
            if (polish == plan.RestartAt)
                search.Model.Restart(plan.FittedCells, Tolerance);
            double now = polish < plan.Polishes ? search.Model.LogLikelihood() : before;
            if (now <= before + Tolerance && polish >= plan.RestartAt)
                break;
            before = now;
        }
        search.FitLengths(passes: 1);
        return ClearShortest(search.Model, plan.Scores);
    }

    /// <summary>
    /// Sets the lengths that stand for none to 0, and gives the log-likelihood if it is wanted. They stay if a site
    /// would then be impossible: one that the search passed over, or one whose change two regions have each left to the
    /// other.
    /// </summary>
    private static double? ClearShortest(PartitionedModel model, bool scores)
    {
        double[] lengths = model.Lengths;
        double[] fitted = [.. lengths];
        double shortest = model.Layout.Shortest;
        for (int edge = 0; edge < lengths.Length; edge++)
            lengths[edge] = lengths[edge] <= shortest ? 0 : lengths[edge];
        double? score = scores ? model.LogLikelihood() : null;
        if (score is not double.NegativeInfinity)
            return score;
        fitted.CopyTo(lengths, 0);
        return model.LogLikelihood();
    }
}
