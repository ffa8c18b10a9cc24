using Sbix.Distances.Estimators;
using Sbix.Distances.Kinds;
using Sbix.Inference.Stages;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>
/// Trees from resampled data (Felsenstein 1985). A replicate depends only on the seed and its number, so no
/// division of the work changes it. All use the distance model that was chosen on all the data. Edges without length
/// are collapsed, because no site supports them, unless a constraint needs them.
/// </summary>
internal sealed class Bootstrap(RunInput main, PairModel? model)
{
    private const int MostDraws = 100;

    /// <summary>What a run needs whatever its size.</summary>
    private const double BaseBytes = 2e8;

    private readonly Evidence evidence = main.Evidence;
    private readonly RunContext context = main.Context;

    public static void RequireResampling(Evidence evidence)
    {
        if (evidence.WhyNoResampling is { } reason)
            throw new InputException(
                evidence.Data.Source,
                $"{reason}; give the data behind it, or rank the edges by their margins",
                Remedy.Margins
            );
    }

    /// <summary>
    /// The same replicates as a whole run would build, of which only the choice of a model is repeated.
    /// </summary>
    public static Bootstrap WithoutMainTree(Dataset data, InferenceOptions options, RunContext context)
    {
        var evidence = Evidence.Of(data, options.DistanceSettings, context);
        RequireResampling(evidence);
        var input = RunInput.ForTree(evidence, options, context);
        return new Bootstrap(input, DistancesStage.ChooseModel(input, input.NewPlanner().ForTree().Distances));
    }

    /// <summary>
    /// Gives each edge its support among replicates of either kind, beside any local support that it has.
    /// </summary>
    public static Tree Label(Tree tree, FoundTree found)
    {
        RunInput input = found.Input;
        InferenceOptions options = input.Options;
        var counter = new SupportCounter(tree, options.Support);
        var bootstrap = new Bootstrap(input, found.Distances.Model);
        Func<long, RunContext, Tree> build = bootstrap.Replicate;
        if (options.UltrafastBootstrap > 0 && UltrafastStage.Run(found) is var ultrafast)
            build = (number, _) => ultrafast((int)number - 1);
        foreach (
            Tree replicate in bootstrap.InBatches(1, options.Replicates, build, replicate =>
                counter.Add(replicate, input.Source)
            )
        )
            options.OnReplicate?.Invoke(replicate);
        Tree counted = counter.Labelled();
        return options.LocalSupport
            ? counted.WithSupport(node => EdgeSupport.Both(tree.SupportOf(node), counted.SupportOf(node)))
            : counted;
    }

    public IEnumerable<Tree> Replicates(int first, int last) => InBatches(first, last, Replicate, inWorker: null);

    /// <summary>
    /// Replicates <paramref name="first"/> to <paramref name="last"/> in order, a few in memory at a time.
    /// <paramref name="inWorker"/> sees each on the thread that built it.
    /// </summary>
    private IEnumerable<Tree> InBatches(int first, int last, Func<long, RunContext, Tree> build, Action<Tree>? inWorker)
    {
        double bytesEach = (3.0 * evidence.Data.TaxonCount * evidence.Units.GetValueOrDefault()) + BaseBytes;
        int jobs = (int)
            Math.Clamp(MemoryBudget.Available / 2 / bytesEach, 1, Math.Min(context.Threads, last - first + 1L));
        RunContext job = context.ForJob() with { Threads = context.Threads };
        int batchLength = jobs * (evidence.Data.TaxonCount > 20_000 ? 1 : 4);
        for (long start = first; start <= last; start += batchLength)
        {
            context.Report("bootstrap", (double)(start - first) / (last - first + 1L));
            var trees = new Tree[Math.Min(batchLength, last - start + 1)];
            context.For(
                trees.Length,
                (i, _) =>
                {
                    trees[i] = build(start + i, job);
                    inWorker?.Invoke(trees[i]);
                },
                mostWorkers: jobs
            );
            foreach (Tree tree in trees)
                yield return tree;
        }
    }

    private Tree Replicate(long number, RunContext job)
    {
        var random = new SeededRandom(SeededRandom.Derive(main.Seed, number));
        for (int draw = 1; ; draw++)
        {
            Evidence resampled = evidence.Resample(random, job);
            InferenceOptions options = main.Options.OfReplicates with { Seed = (long)random.NextBits() };
            try
            {
                var input = RunInput.ForTree(resampled, options, job);
                Tree tree = TreeSearch
                    .Run(input, input.NewPlanner().ForReplicate(), model, new StageClock())
                    .ToTree(null);
                HashSet<int> required = options.Constraint is { } groups ? OldTree.EdgesWithSplitsOf(groups, tree) : [];
                return Polytomies.Collapse(tree, node =>
                    input.IsNoLength(tree.Length(node) ?? 0) && !required.Contains(node)
                );
            }
            catch (InputException error) when (error.IsLackOfOverlap && draw < MostDraws)
            {
                // This draw missed every site that links a short fragment to the rest, so another is made.
            }
        }
    }
}
