using Sbix.Distances;
using Sbix.Distances.Estimators;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Simulation.Experiments;

/// <summary>A method as the paper ran it.</summary>
internal sealed record Contender(string Name, InferenceOptions Options)
{
    public static Contender Nj { get; } = new("NJ", new InferenceOptions { Method = Method.Nj });

    public static Contender FastMe { get; } = new("FastME", new InferenceOptions { Method = Method.Bme });

    /// <summary>Exact swaps: greedy from NJ, or annealing from a random tree.</summary>
    public static Contender Swapping(string name, Method method, SearchStrategy search) =>
        new(
            name,
            new InferenceOptions
            {
                Method = method,
                Exact = true,
                Search = search,
                Start = search == SearchStrategy.Greedy ? StartMethod.Nj : StartMethod.Random,
            }
        );
}

/// <summary>One simulated data set, and the plainly corrected matrix that every contender is given.</summary>
internal sealed class Trial
{
    private readonly long seed;

    public Trial(SimulationSettings settings, RunContext job)
    {
        seed = settings.Seed;
        Data = Simulator.Run(settings, job);
        var plain = new PairModel(
            settings.Model == SequenceModel.Binary ? DistanceModel.Binary : DistanceModel.Jc69,
            null
        );
        Alignment alignment = Data.Alignment;
        Matrix = new DistanceMatrix(
            alignment.Source,
            [.. alignment.Names],
            new SequenceDistances(PackedAlignment.Of(alignment, job), plain, job).Store().Rows
        );
    }

    public SimulatedData Data { get; }

    public DistanceMatrix Matrix { get; }

    public Tree Infer(Contender contender, RunContext job) =>
        InferenceRun.Complete(Matrix, contender.Options with { Seed = seed }, job).Tree;

    /// <summary>The paper's Robinson-Foulds figure: the true splits that were missed.</summary>
    public double Missed(Contender contender, RunContext job) =>
        TreeComparison.Compare(Data.Tree, Infer(contender, job), contender.Name).Missed;

    /// <summary>The paper's lambda: the mean number of edges between two leaves of the true, rooted tree.</summary>
    public double MeanPathEdges()
    {
        Tree tree = Data.Tree;
        double taxa = tree.LeafCount,
            total = 0;
        for (int node = 1; node < tree.NodeCount; node++)
        {
            double below = (tree.SubtreeEnd(node) - node + 1) / 2;
            total += below * (taxa - below);
        }
        return total / (taxa * (taxa - 1) / 2);
    }
}
