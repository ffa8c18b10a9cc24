using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Likelihood.Support;
using Sbix.Results;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Trees;
using static System.FormattableString;

namespace Sbix.StandIn;

/// <summary>
/// Gives the tree of one alignment by the stages of ours that answer to FastTree's. Like FastTree, it refuses none.
/// </summary>
internal sealed class FastTreeSearch(FastTreeOptions options, RunContext context)
{
    public static PairModel PairModelOf(FastTreeOptions options) =>
        new(
            options.HasRawDistances ? DistanceModel.P
                : options.IsDna ? DistanceModel.Jc69
                : Enum.TryParse(options.Model, ignoreCase: true, out DistanceModel matrix) ? matrix
                : DistanceModel.Jtt,
            Gamma: null
        );

    public Tree Run(Alignment alignment, Tree? start, Alignment? splits)
    {
        if (start is not null && alignment.TaxonCount > 2)
            start = TreeTaxa
                .Import(WithCopies(start, alignment), alignment, "the start tree", allowsMore: false)
                .Renamed;
        bool keepsTopology = start is not null && !options.Swaps && options.Likelihood != LikelihoodUse.Search;
        ILookup<bool, int> areEmpty = Enumerable.Range(0, alignment.TaxonCount).ToLookup(alignment.IsEmpty);
        string[] empty = [.. areEmpty[true].Select(taxon => alignment.Names[taxon])];
        if (empty.Length > 0)
            context.Warn(
                $"{alignment.Source}: only gaps, so the place in the tree means nothing: {TaxonIndex.Describe(empty)}"
            );
        if (alignment.TaxonCount - empty.Length < 2)
            return WithLeaves(null, alignment.Names).From(alignment.Source);

        string[] setAside = keepsTopology ? [] : empty;
        Alignment searched =
            setAside.Length == 0 ? alignment : AlignmentSelection.Taxa(alignment, [.. areEmpty[false]]);
        start =
            start is null || searched.TaxonCount < 3
                ? null
                : Rerooting.Unrooted(Pruning.ByNames(start, setAside, PruneMode.Drop, context));
        SplitColumns? columns = splits is null ? null : new SplitColumns(splits, alignment, context);
        Tree? constraint = keepsTopology ? null : columns?.ToConstraint(searched);
        Tree tree;
        try
        {
            tree = Infer(searched, start, constraint);
        }
        catch (InputException error) when (error.IsLackOfOverlap)
        {
            context.Warn(
                $"{alignment.Source}: some sequences share no site with the rest, so one constant column is added"
            );
            tree = Infer(WithSharedColumn(searched), start, constraint);
        }
        tree = WithLeaves(tree, setAside).From(alignment.Source);
        columns?.WarnOfBroken(tree);
        return tree;
    }

    private static Alignment WithSharedColumn(Alignment alignment) =>
        new(
            alignment.Source,
            [.. alignment.Names],
            Array.ConvertAll(alignment.Rows, row => (byte[])[.. row, 0]),
            alignment.Alphabet
        );

    /// <summary>Hangs further leaves beside the root at no distance, so that a binary tree stays one.</summary>
    private static Tree WithLeaves(Tree? tree, IReadOnlyList<string> names)
    {
        TreeBuilder builder = tree is null ? new() : TreeBuilder.CopyOf(tree);
        if (tree is null)
            builder.Add(TreeBuilder.NoParent);
        var (atRoot, first) = (tree?.Children(0).Count() ?? 0, 1);
        foreach (string name in names)
        {
            int parent = atRoot++ < 3 ? 0 : builder.Add(0, length: 0);
            if (parent > 0)
            {
                builder.SetParent(first, parent);
                first = parent;
            }
            builder.Add(parent, name, 0);
        }
        return builder.Build();
    }

    /// <summary>A start tree need have only one of some identical sequences. The others go beside it.</summary>
    private Tree WithCopies(Tree start, Alignment alignment)
    {
        int[] firsts = AlignmentSelection.FirstIdentical(alignment.Rows, context);
        int[] taxonOf = TreeTaxa.Match(start, alignment, "the start tree", allowsMore: true);
        ILookup<int, int> leavesLike = start.Leaves().ToLookup(leaf => firsts[taxonOf[leaf]]);
        var builder = TreeBuilder.CopyOf(start);
        foreach (
            var copies in Enumerable
                .Range(0, firsts.Length)
                .Except(start.Leaves().Select(leaf => taxonOf[leaf]))
                .GroupBy(taxon => firsts[taxon])
                .Where(copies => leavesLike.Contains(copies.Key))
        )
        {
            int leaf = leavesLike[copies.Key].First();
            builder.SetName(leaf, null);
            foreach (int taxon in copies.Prepend(taxonOf[leaf]))
                builder.Add(leaf, alignment.Names[taxon]);
        }
        return builder.Build();
    }

    /// <summary>The quick climb, or one round from a given tree; but the model is still fitted, for the log.</summary>
    private static Plan Hurried(Plan plan) =>
        plan.Likelihood is { } search
            ? plan with
            {
                Likelihood = search with
                {
                    Rounds = Math.Min(search.Rounds, plan.Refinement == Refinement.None ? 1 : 0),
                    TryRounds = 0,
                    Floor = null,
                },
            }
            : plan;

    private Tree Infer(Alignment alignment, Tree? start, Tree? constraint)
    {
        var plain = new InferenceOptions
        {
            Seed = options.Seed,
            Threads = context.Threads,
            StartTree = start,
            Constraint = constraint,
        };
        InferenceOptions byDistances = plain with
        {
            Model = PairModelOf(options).Name,
            Method = options.Swaps || start is not null ? Method.Sbix : Method.Nj,
            KeepTopology = !options.Swaps && start is not null,
            Effort = !options.Swaps && start is not null ? Effort.Quick : null,
        };
        string family = options.Model ?? (options.IsDna ? "JC" : "JTT");
        InferenceOptions byLikelihood = plain with
        {
            LikelihoodModel = options.RateClasses > 1 ? Invariant($"{family}+G{options.RateClasses}") : family,
            Effort = options is { Effort: Effort.Thorough, Likelihood: LikelihoodUse.Search }
                ? Effort.Thorough
                : Effort.Normal,
        };
        InferenceOptions last = options.Likelihood switch
        {
            LikelihoodUse.Search => byLikelihood,
            LikelihoodUse.None => byDistances,
            _ => byLikelihood with
            {
                StartTree = byDistances.KeepTopology
                    ? start
                    : InferenceRun.Complete(alignment, byDistances, context).Tree,
                KeepTopology = true,
                Constraint = null,
            },
        };
        if (options.Resamplings > 0)
            last = last with
            {
                LocalSupport = true,
                LocalDraws = ShAlrt.MakeDraws(options.Resamplings, (ulong)options.Seed),
            };

        var run = InferenceRun.Complete(alignment, last, context, options.Effort == Effort.Quick ? Hurried : null);
        foreach (var (name, value) in new RunDescription(run).Settings())
            context.Note($"{name}: {(name == RunDescription.LocalSupport ? "SH-aLRT, from 0 to 1" : value)}");
        if (options.Log is { } log)
            FastTreeLog.Write(run, last.ModelRequest.Named, log);
        return run.Tree;
    }
}
