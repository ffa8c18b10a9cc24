using Sbix.Runtime;

namespace Sbix.Inference.Planning;

/// <summary>Names each option that is set but has no effect on a plan, and says why.</summary>
internal static class IdleOptions
{
    private static readonly InferenceOptions Usual = new();

    public static void Warn(RunInput input, Plan plan)
    {
        InferenceOptions options = input.Options;
        if (input.TaxonCount >= 4)
            OfDistanceMethod(options, plan, input.Context);
        OfLikelihood(input, plan);
        input.Context.WarnOfIdle(
            "its tree has no inner branch; put the taxa that belong together, and some others, into it",
            (nameof(options.Constraint), input.Constraint?.SplitCount == 0)
        );
        input.Context.WarnOfIdle(
            "lengths by likelihood are never negative",
            (
                nameof(options.KeepNegativeLengths),
                options.KeepNegativeLengths && (plan.Refinement != Refinement.None || plan.Likelihood is not null)
            )
        );
    }

    public static void OfLikelihood(RunInput input, Plan plan)
    {
        InferenceOptions options = input.Options;
        RunContext context = input.Context;
        (string, bool)[] models =
        [
            (nameof(options.LikelihoodModel), options.LikelihoodModel is not null),
            (nameof(options.Partitions), options.Partitions is not null),
        ];
        if (input.Evidence.Alignment is null)
        {
            context.WarnOfIdle(
                $"a likelihood needs aligned sequences, and {input.Source} has none",
                (nameof(options.Effort), options.Effort is not null),
                models[0]
            );
        }
        else if (options.Effort == Effort.Quick && context.NamesOf(models) is { } named)
        {
            string left =
                plan.Refinement == Refinement.QuickClimb
                    ? "which only guides a rough search, without a full fit or a log-likelihood"
                : plan.Marks == EdgeMarks.LocalSupport ? "which only serves the local support"
                : "which has no effect";
            context.Warn(
                context.Advise(
                    $"the quick effort wins over {named}, {left}; ask for the likelihood stage",
                    Remedy.StateEffort
                )
            );
        }
        else
        {
            context.WarnOfIdle(
                "every partition has a model of its own",
                (models[0].Item1, models[0].Item2 && AllHaveModels(input))
            );
            context.WarnOfIdle(
                "the likelihood's model has no gamma shape that is open",
                (
                    nameof(options.Gamma),
                    options is { Gamma: not null, ModelRequest.Named: { HasGamma: false } or { GivenShape: not null } }
                )
            );
            context.WarnOfIdle(
                "the topology is kept",
                (nameof(options.Effort), options is { Effort: Effort.Thorough, KeepTopology: true })
            );
        }
    }

    private static bool AllHaveModels(RunInput input) =>
        input.Evidence.Alignment!.Partitions?.Parts.All(part => part.Model is not null) == true;

    private static void OfDistanceMethod(InferenceOptions options, Plan plan, RunContext context)
    {
        bool isDirect = plan is { Start: StartKind.Given, SwapSweeps: 0 };
        bool hasMargins = plan.Marks == EdgeMarks.Margins;
        bool hasSwaps = options.Swaps && (!isDirect || options.Bootstrap > 0);
        bool anneals = options.Search == SearchStrategy.Anneal;
        string reason =
            !isDirect ? $"the method {options.Method.ToString().ToLowerInvariant()} has no such setting"
            : options.KeepTopology ? "the topology is kept"
            : "the likelihood search starts from the given tree";
        context.WarnOfIdle(
            reason,
            (
                nameof(options.Method),
                options.Method != Usual.Method && isDirect && options.Bootstrap == 0 && !hasMargins
            ),
            (nameof(options.K), options.K != Usual.K && (options.K != options.Exponent || !(hasSwaps || hasMargins))),
            (nameof(options.Exact), options.Exact && !hasSwaps && !(options.Swaps && hasMargins)),
            (nameof(options.Search), anneals && !hasSwaps),
            (
                nameof(options.Start),
                !options.Swaps && !isDirect && (options.Start != Usual.Start || options.StartTree is not null)
            )
        );
        context.WarnOfIdle(
            "nothing is annealed",
            (nameof(options.AnnealSweeps), options.AnnealSweeps != Usual.AnnealSweeps && !(anneals && hasSwaps)),
            (nameof(options.AnnealBeta), options.AnnealBeta != Usual.AnnealBeta && !(anneals && hasSwaps))
        );
    }
}
