using System.Runtime.CompilerServices;
using Sbix.Clustering;
using Sbix.Distances.Kinds;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Results;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Simulation.Experiments;
using Sbix.StandIn;
using Sbix.Trees;

namespace Sbix;

/// <summary>
/// The library's entry point. This part builds trees from data. Where a <see cref="RunContext"/> is left out,
/// the work runs on all cores and reports to nobody.
/// </summary>
public static partial class Phylogeny
{
    /// <summary>The tree of a data set, which is left as it is.</summary>
    /// <param name="data">What to build the tree from.</param>
    /// <param name="options">How to build it.</param>
    /// <param name="progress">Told how far the run has come, from any of its threads.</param>
    /// <param name="cancellationToken">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The data cannot give a tree, or not in the memory available.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    [OverloadResolutionPriority(1)]
    public static InferenceResult Infer(
        Dataset data,
        InferenceOptions? options = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new InferenceOptions();
        return Infer(
            data,
            options,
            new RunContext
            {
                Threads = options.Threads,
                Cancellation = cancellationToken,
                Progress = progress,
            }
        );
    }

    /// <summary>
    /// The tree of a data set, with warnings given as they arise. It runs on the fewer threads of the options and the
    /// context.
    /// </summary>
    public static InferenceResult Infer(Dataset data, InferenceOptions options, RunContext context)
    {
        ArgumentNullException.ThrowIfNull(data);
        List<string> warnings = [];
        (options, context) = Checked(options, context);
        context = context with { Warn = context.Warn + warnings.Add };
        context.Report("starting", 0);
        return new InferenceResult(InferenceRun.Complete(data, options, context), warnings);
    }

    /// <summary>
    /// The distances of a data set. Of the options, those for the model, gaps and missing distances count.
    /// </summary>
    public static DistanceResult Distances(Dataset data, InferenceOptions? options = null, RunContext? context = null)
    {
        (options, context) = Checked(options, context);
        var evidence = Evidence.Of(data, options.DistanceSettings, context);
        return new DistanceResult(new RunInput(evidence, options, setsAsideIdentical: false, context));
    }

    /// <summary>The clusters of samples that lie within some distances of each other.</summary>
    /// <exception cref="InputException">The data or the previous table cannot be used.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static ClusterResult Cluster(Dataset data, ClusterOptions options, RunContext? context = null)
    {
        options.Validate();
        return new ClusterRun(data, options, Checked(options.Distances, context).Context).Complete();
    }

    /// <summary>The same, by the path lengths of a tree.</summary>
    public static ClusterResult ClusterTips(Tree tree, ClusterOptions options, RunContext? context = null) =>
        Cluster(new SingleTree(tree, tree.Source), options, context);

    /// <summary>
    /// <paramref name="tree"/> with the taxa of <paramref name="data"/> that it lacks. Lengths are new, and support is
    /// dropped.
    /// </summary>
    public static Tree Add(Tree tree, Dataset data, InferenceOptions? options = null, RunContext? context = null)
    {
        (options, context) = Checked(options, context);
        return TreeExtension.Extend(tree, data, options, context);
    }

    /// <summary>
    /// The bootstrap replicates <paramref name="first"/> to <paramref name="last"/>, counted from 1, as they are built.
    /// Each depends only on the data, the options and its number, so the work can be spread over machines.
    /// </summary>
    public static IEnumerable<Tree> Replicates(
        Dataset data,
        int first,
        int last,
        InferenceOptions? options = null,
        RunContext? context = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(first, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(last, first);
        (options, context) = Checked(options, context);
        return Bootstrap.WithoutMainTree(data, options, context).Replicates(first, last);
    }

    /// <summary>
    /// Reads alignments and writes their trees by FastTree's conventions, for programs that expect those.
    /// </summary>
    /// <exception cref="InputException">A file cannot be used.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static void RunAsFastTree(
        InputFile alignments,
        Stream output,
        FastTreeOptions options,
        RunContext? context = null
    )
    {
        options.Validate();
        new FastTreeRun(options, context ?? new RunContext()).Complete(alignments, output);
    }

    /// <summary>Sequences that evolved along a known tree.</summary>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public static SimulatedData Simulate(SimulationSettings settings, RunContext? context = null)
    {
        settings.Validate();
        return Simulator.Run(settings, context ?? new RunContext());
    }

    /// <summary>Repeats one of the paper's experiments.</summary>
    public static ExperimentResult Repeat(
        Experiment experiment,
        ExperimentOptions? options = null,
        RunContext? context = null
    )
    {
        options ??= new ExperimentOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Replicates, 1);
        var runner = new ExperimentRunner(options.Replicates, options.Seed, context ?? new RunContext());
        return new ExperimentResult(
            new PaperExperiments(runner, options.Search, options.MostTaxa).Run(experiment),
            options.Replicates
        );
    }

    private static (InferenceOptions Options, RunContext Context) Checked(
        InferenceOptions? options,
        RunContext? context
    )
    {
        options ??= new InferenceOptions();
        options.Validate();
        context ??= new RunContext { Threads = options.Threads };
        return (options, context with { Threads = Math.Clamp(context.Threads, 1, options.Threads) });
    }
}
