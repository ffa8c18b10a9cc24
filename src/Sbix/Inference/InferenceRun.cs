using Sbix.Distances.Kinds;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
using Sbix.Runtime;
using Sbix.Search.Quartets;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>A finished run, from which everything that is said about it is made.</summary>
/// <param name="Input">What it was given.</param>
/// <param name="Plan">What it did.</param>
/// <param name="Found">The tree as the search left it.</param>
/// <param name="Tree">The result, with the support and the root that were asked for.</param>
/// <param name="ReportTree">The same for a report, which has support even if the result has none.</param>
/// <param name="Frustration">How badly each taxon fits a tree, if that was asked for.</param>
/// <param name="Timings">The time of each stage.</param>
internal sealed record InferenceRun(
    RunInput Input,
    Plan Plan,
    FoundTree Found,
    Tree Tree,
    Tree ReportTree,
    (string Name, double Score)[] Frustration,
    IReadOnlyList<Timing> Timings
)
{
    public AlignmentMethod? AlignedBy { get; private init; }

    /// <summary>A run of all that the options ask for. Benchmarks <paramref name="adjust"/> its plan.</summary>
    public static InferenceRun Complete(
        Dataset data,
        InferenceOptions options,
        RunContext context,
        Func<Plan, Plan>? adjust = null
    )
    {
        var evidence = Evidence.Of(data, options.DistanceSettings, context);
        Check(evidence, options, context);
        var clock = new StageClock();
        var input = RunInput.ForTree(evidence, options, context);
        Plan plan = input.NewPlanner().ForTree();
        plan = adjust?.Invoke(plan) ?? plan;
        IdleOptions.Warn(input, plan);
        FoundTree found = TreeSearch.Run(input, plan, model: null, clock);

        if (
            (plan.Marks == EdgeMarks.LocalSupport || options.UltrafastBootstrap > 0)
            && found.Search is null
            && evidence.Data.TaxonCount >= 4
        )
            found = found with { Search = LikelihoodStages.FitForSupport(found) };
        Tree? marked = plan.Marks switch
        {
            EdgeMarks.LocalSupport => clock.Finished("local support", SupportStages.LocalSupport(found)),
            EdgeMarks.Margins => clock.Finished("margins", SupportStages.Margins(found)),
            _ => null,
        };
        Tree tree = options.LocalSupport || options.Margins ? marked! : clock.Finished("tree", found.ToTree(null));
        if (options.Replicates > 0)
            tree = marked = clock.Finished("bootstrap", Bootstrap.Label(tree, found));
        if (options.Root is { } root)
        {
            bool isSame = marked is null || marked == tree;
            tree = root.Apply(tree, context);
            marked = clock.Finished("root", isSame ? tree : root.Apply(marked!, context));
        }
        (string, double)[] frustration =
            options.TaxonFrustration || options.Report ? clock.Finished("taxon frustration", FrustrationOf(found)) : [];
        return new InferenceRun(input, plan, found, tree, marked ?? tree, frustration, clock.Timings)
        {
            AlignedBy = data.AlignedBy,
        };
    }

    private static (string, double)[] FrustrationOf(FoundTree tree)
    {
        RunInput input = tree.Input;
        double[] scores = TaxonFrustration.Of(tree.Distances.Source, input.Seed, input.Context);
        return [.. input.Evidence.Data.Names.Select((name, taxon) => (name, scores[input.SearchedTaxon(taxon)]))];
    }

    /// <summary>Says before a long run, and not after it, that what is asked for does not suit the data.</summary>
    private static void Check(Evidence evidence, InferenceOptions options, RunContext context)
    {
        if (options.Bootstrap > 0)
            Bootstrap.RequireResampling(evidence);
        options.Root?.Check(evidence.Data);
        if (evidence.Alignment is null && (options.LocalSupport || options.UltrafastBootstrap > 0))
        {
            const string Problem =
                "a likelihood needs aligned sequences, which these data are not; give an alignment, "
                + "or rank the edges by their margins";
            throw new InputException(evidence.Data.Source, Problem, Remedy.Margins);
        }
        if (options.UltrafastBootstrap > 0)
            UltrafastStage.RequireFeasible(evidence, options.UltrafastBootstrap, context);
        if (evidence.Alignment is { } alignment && options.ModelRequest.Named is { } spec)
            spec.RequireSuitable(alignment);
    }
}
