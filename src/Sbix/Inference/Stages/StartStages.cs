using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Quartets;
using Sbix.Search.Starts;
using Sbix.Trees;

namespace Sbix.Inference.Stages;

/// <summary>The start in one word for programs, and in a phrase for people.</summary>
internal sealed record StartReport(string Key, string Phrase) : StageReport("start tree");

/// <summary>Builds the tree that a search starts from, which for the rival methods is also the result.</summary>
internal abstract record StartStage : Stage
{
    protected static void RequireMemory(InferenceRun run, double bytes, string purpose) =>
        MemoryBudget.Require(
            bytes,
            run.Source,
            purpose,
            "the default method and start need far less",
            Remedy.DefaultStages
        );
}

/// <summary>The only tree of two taxa.</summary>
internal sealed record PairStage : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        (run.Topology, run.Lengths) = (new Topology(2, 0, 1), [0, run.Distances.Between(0, 1)]);
        return new StartReport("nj", "joining the two taxa");
    }
}

internal sealed record GivenStartStage(Tree Tree) : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        int[] taxonOf = TreeTaxa.Match(Tree, run.Searched.Data, "the start tree", allowsMore: false);
        run.Topology = TopologyConversion.FromTree(Tree, run.TaxonCount, leaf => taxonOf[leaf]);
        if (run.Options.KeepTopology)
            run.Original = OldTree.Renamed(Tree, leaf => run.Searched.Data.Names[taxonOf[leaf]]);
        return new StartReport("file", "a given tree");
    }
}

internal sealed record RandomStartStage : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        run.Topology = RandomTree.Build(run.TaxonCount, new SeededRandom(run.Seed));
        return new StartReport("random", "a random tree");
    }
}

/// <summary>
/// NJ or BIONJ, with their own lengths. <paramref name="InPlace"/> uses up the distances, and saves a copy.
/// </summary>
internal sealed record JoinStage(bool Bionj, bool InPlace) : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        RequireMemory(run, InPlace ? 0 : DistanceMatrix.BytesFor(run.TaxonCount), "neighbour joining");
        float[][] rows = run.Distances.Store().Rows;
        (run.Topology, run.Lengths) = NeighbourJoining.Build(
            InPlace ? rows : StoredDistances.Copy(rows),
            Bionj,
            run.Context
        );
        return Bionj ? new StartReport("bionj", "BIONJ") : new StartReport("nj", "neighbour joining");
    }
}

internal sealed record MinimumEvolutionStage : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        RequireMemory(run, SubtreeAverages.BytesFor(run.TaxonCount), "minimum evolution");
        new JoinStage(Bionj: true, InPlace: false).Run(run);
        new MinimumEvolution(run.Topology, run.Distances, run.Context).Optimise();
        return new StartReport("bme", "balanced minimum evolution");
    }
}

/// <summary>BIONJ with many joins at a time, for a large matrix.</summary>
internal sealed record RoundJoinStage : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        MemoryBudget.Require(
            DistanceMatrix.BytesFor(run.TaxonCount),
            run.Source,
            "joining",
            "insertion as the start needs no copy of the matrix",
            Remedy.SwapsOnly
        );
        run.Topology = RoundJoining.Build(run.Distances.Store().Rows, run.Context);
        return new StartReport("bionj", "BIONJ in rounds");
    }
}

/// <summary>Joins reconstructed ancestors, for a large alignment.</summary>
internal sealed record AncestorJoinStage : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        run.Topology = AncestorJoining.Build(run.Searched.Sequences!, run.Seed, run.Context);
        return new StartReport("ancestors", "neighbour joining of reconstructed ancestors");
    }
}

/// <summary>Moves clades of the start tree, however far, to where they add the fewest changes.</summary>
internal sealed record ParsimonyStage(int Rounds) : Stage
{
    public override StageReport Run(InferenceRun run)
    {
        var placer = new ParsimonyPlacer(run.Searched.Sequences!, run.Topology, run.Context);
        for (int round = 0; round < Rounds; round++)
            placer.Regraft();
        StartReport start = run.Report<StartReport>()!;
        return start with { Name = "parsimony regrafts", Phrase = $"{start.Phrase}, with regrafts by parsimony" };
    }
}

/// <summary>Inserts the taxa in random order. If it <paramref name="Repairs"/>, swaps follow each round.</summary>
internal sealed record InsertionStage(Placement Placement, bool Repairs) : StartStage
{
    public override StageReport Run(InferenceRun run)
    {
        int[] order = new SeededRandom(run.Seed).Permutation(run.TaxonCount);
        Topology topology = run.Topology = new Topology(run.TaxonCount, order[0], order[1]);
        var coster = new RepresentativeCoster(topology, run.Distances, run.Options.Exponent, run.Seed, run.Context)
        {
            Screens = true,
        };
        void Repair(int[] round) =>
            new GreedySearch(coster, run.Seed, run.Context).RepairAround(Array.ConvertAll(round, topology.Parent));
        TaxonInsertion.Grow(topology, order[2..], run.Placer(Placement), Repairs ? Repair : null, run.Context);
        return new StartReport("insert", "stepwise insertion");
    }
}
