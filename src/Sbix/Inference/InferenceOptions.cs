using Sbix.Distances;
using Sbix.Distances.Kinds;
using Sbix.Models;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Trees;

namespace Sbix.Inference;

/// <summary>The method that decides the tree.</summary>
public enum Method
{
    /// <summary>Stochastic Big-Quartet Swapping.</summary>
    Sbix,

    /// <summary>The same swaps with k = 0, which shorten the Pauplin length.</summary>
    Pauplin,

    /// <summary>Normalized Quartets: the same swaps without Pauplin's weights. Always exact.</summary>
    Nq,

    /// <summary>Neighbour joining.</summary>
    Nj,

    /// <summary>BIONJ.</summary>
    Bionj,

    /// <summary>Balanced minimum evolution with NNI and SPR, the method of FastME.</summary>
    Bme,
}

/// <summary>How swaps are accepted.</summary>
public enum SearchStrategy
{
    /// <summary>Only improvements.</summary>
    Greedy,

    /// <summary>Simulated annealing, then a greedy finish.</summary>
    Anneal,
}

/// <summary>
/// The tree from which the swaps start. With any but <see cref="Auto"/>, only the paper's swaps follow.
/// </summary>
public enum StartMethod
{
    /// <summary>Whatever stages give the best tree for the data's size; a random tree for annealing.</summary>
    Auto,

    /// <summary>Neighbour joining.</summary>
    Nj,

    /// <summary>BIONJ.</summary>
    Bionj,

    /// <summary>Balanced minimum evolution.</summary>
    Bme,

    /// <summary>Taxa inserted in random order, which needs no distance matrix.</summary>
    Insert,

    /// <summary>A uniformly random topology.</summary>
    Random,
}

/// <summary>What follows the paper's swaps on an alignment.</summary>
public enum Effort
{
    /// <summary>A short likelihood search by NNI and SPR, under a roughly fitted model.</summary>
    Quick,

    /// <summary>That, and then a wider search, with the model chosen and fitted in full.</summary>
    Normal,

    /// <summary>Those, and many tries at leaving a local optimum.</summary>
    Thorough,
}

/// <summary>How to build a tree. The defaults suit data of any kind and size.</summary>
public sealed record InferenceOptions
{
    internal const double PaperK = 5;

    /// <summary>The method that decides the tree.</summary>
    public Method Method { get; init; }

    /// <summary>The exponent of the frustration, from 0 up. The paper's is 5.</summary>
    public double K { get; init; } = PaperK;

    /// <summary>
    /// Whether every quartet is summed, as published, in O(N^4) time. Otherwise representatives stand for large
    /// subtrees.
    /// </summary>
    public bool Exact { get; init; }

    /// <summary>How swaps are accepted.</summary>
    public SearchStrategy Search { get; init; }

    /// <summary>The number of sweeps over which annealing cools.</summary>
    public int AnnealSweeps { get; init; } = Annealing.DefaultSweeps;

    /// <summary>The inverse temperature that annealing reaches, rising from 0.</summary>
    public double AnnealBeta { get; init; } = Annealing.DefaultFinalBeta;

    /// <summary>How the start tree is built, unless <see cref="StartTree"/> gives one.</summary>
    public StartMethod Start { get; init; }

    /// <summary>A tree of the same taxa to start from. It may be rooted and have polytomies.</summary>
    public Tree? StartTree { get; init; }

    /// <summary>The distance model for an alignment. A named model is applied plainly.</summary>
    public DistanceModel Model { get; init; }

    /// <summary>
    /// The shape of gamma-distributed rates across sites. Null means none for a named model, and fitted for the
    /// automatic one.
    /// </summary>
    public double? Gamma { get; init; }

    /// <summary>
    /// Whether a column with any gap is left out for all pairs, not only for the pairs that have the gap.
    /// </summary>
    public bool CompleteDeletion { get; init; }

    /// <summary>What to do about missing distances.</summary>
    public MissingPolicy Missing { get; init; }

    /// <summary>
    /// What follows the paper's swaps on an alignment. Null means <see cref="Inference.Effort.Normal"/>. But a method,
    /// a search, a start, a distance model or exact costs give the distance method alone, if neither
    /// <see cref="LikelihoodModel"/> nor <see cref="Partitions"/> is set.
    /// </summary>
    public Effort? Effort { get; init; }

    /// <summary>
    /// The likelihood's model in IQ-TREE's notation, such as <c>GTR+F+G4</c> or the path of a PAML matrix; <c>MFP</c>
    /// for the full choice by BIC; or null for a quick choice.
    /// </summary>
    /// <exception cref="FormatException">The text is no model; the message says why.</exception>
    /// <exception cref="InputException">It names a file that holds no matrix.</exception>
    public string? LikelihoodModel
    {
        get => ModelRequest.Text;
        init => ModelRequest = ModelRequest.Parse(value);
    }

    /// <summary>
    /// A tree on some of the taxa, perhaps with polytomies, whose splits the result and all replicates have.
    /// </summary>
    public Tree? Constraint { get; init; }

    /// <summary>
    /// The number of ultrafast bootstrap replicates, for an alignment. Their support, in per cent, goes on the edges.
    /// </summary>
    public int UltrafastBootstrap { get; init; }

    /// <summary>
    /// Whether edges get SH-aLRT support, in per cent, which needs no replicates. With a bootstrap, an edge has both.
    /// </summary>
    public bool LocalSupport { get; init; }

    /// <summary>
    /// The parts of an alignment that have a likelihood model and a rate of their own. Each column is in one.
    /// </summary>
    public IReadOnlyList<Partition>? Partitions { get; init; }

    /// <summary>
    /// For DNA without its constant columns, how many of those had A, C, G and T. They count as if they were there.
    /// </summary>
    public IReadOnlyList<int>? ConstantSites { get; init; }

    /// <summary>Whether negative branch lengths are kept. Otherwise they become 0.</summary>
    public bool KeepNegativeLengths { get; init; }

    /// <summary>
    /// The number of bootstrap replicates, for an alignment. Their support, in per cent, goes on the edges.
    /// </summary>
    public int Bootstrap { get; init; }

    /// <summary>How bootstrap replicates support an edge.</summary>
    public SupportMeasure Support { get; init; }

    /// <summary>Shown each bootstrap replicate, in order.</summary>
    public Action<Tree>? OnReplicate { get; init; }

    /// <summary>Whether edges get their frustration margin, from 0 to 1, as support. It needs no replicates.</summary>
    public bool Margins { get; init; }

    /// <summary>Whether the result says how badly each taxon fits a tree.</summary>
    public bool TaxonFrustration { get; init; }

    /// <summary>Whether the result holds what a page to explore the tree needs.</summary>
    public bool Report { get; init; }

    /// <summary>Where the tree is rooted; by default it is not.</summary>
    public RootPlace? Root { get; init; }

    /// <summary>
    /// Whether the taxa of <see cref="StartTree"/>, or of a tree that is added to, stay related exactly as they are.
    /// </summary>
    public bool KeepTopology { get; init; }

    /// <summary>Whether a matrix may be overwritten, which saves neighbour joining a copy of it.</summary>
    public bool ConsumesMatrix { get; init; }

    /// <summary>The seed of every random choice.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The number of threads, all cores by default. It never changes the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether the method swaps subtrees by their frustration, rather than being one of the rivals.</summary>
    internal bool Swaps => Method is Method.Sbix or Method.Pauplin or Method.Nq;

    internal DistanceSettings DistanceSettings =>
        new(Model, Gamma, CompleteDeletion, Missing, Partitions, ConstantSites)
        {
            CorrectsAscertainment = ModelRequest.CorrectsAscertainment && Effort != Inference.Effort.Quick,
        };

    /// <summary>
    /// A tree that is only to be labelled has no say in the replicates that judge it, and they make the quick choice of
    /// a model in place of the full one.
    /// </summary>
    internal InferenceOptions OfReplicates =>
        this with
        {
            KeepTopology = false,
            StartTree = KeepTopology ? null : StartTree,
            IsReplicate = true,
        };

    /// <summary>Resamplings for the local support, in place of the usual ones.</summary>
    internal float[][]? LocalDraws { get; init; }

    internal bool IsReplicate { get; private init; }

    internal ModelRequest ModelRequest { get; private init; } = ModelRequest.None;

    /// <summary>The replicates of either kind of bootstrap.</summary>
    internal int Replicates => Bootstrap + UltrafastBootstrap;

    internal double Exponent => Method == Method.Pauplin ? 0 : K;

    internal bool CostsExactly => (Exact && Swaps) || Method == Method.Nq;

    internal void Validate()
    {
        static void Require(bool holds, string rule)
        {
            if (!holds)
                throw new ArgumentException(rule);
        }

        Require(double.IsFinite(K) && K >= 0, "K must be a number from 0 up.");
        Require(Gamma is null || (Gamma > 0 && double.IsFinite(Gamma.Value)), "Gamma must be a positive number.");
        Require(
            AnnealSweeps >= 0 && AnnealBeta >= 0 && Bootstrap >= 0,
            "AnnealSweeps, AnnealBeta and Bootstrap cannot be negative."
        );
        Require(
            UltrafastBootstrap == 0 || (UltrafastBootstrap > 0 && Bootstrap == 0),
            "UltrafastBootstrap must be from 0 up, and cannot stand beside Bootstrap."
        );
        Require(!Margins || (Replicates == 0 && !LocalSupport), "Margins cannot stand beside other support.");
        Require(
            ConstantSites is null
                || (
                    ConstantSites.Count == 4
                    && ConstantSites.Min() >= 0
                    && ConstantSites.Sum(count => (long)count) <= 1e9
                ),
            "ConstantSites needs four counts, of at most a billion in all."
        );
        Require(Threads >= 1, "Threads must be at least 1.");
    }
}
