using Sbix.Distances;
using Sbix.Inference.Planning;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Quartets;
using Sbix.Search.Starts;

namespace Sbix.Inference.Stages;

/// <summary>The start in one word for programs, and in a phrase for people.</summary>
internal sealed record StartReport(string Key, string Phrase);

/// <summary>Builds the tree that a search starts from, which for the rival methods is also the result.</summary>
internal static class StartStage
{
    /// <summary>The second round finds what the first has made room for; a third gains under 1%.</summary>
    private const int ParsimonyRounds = 2;

    public static FoundTree Build(RunInput input, Plan plan, MeasuredDistances measured)
    {
        FoundTree tree = BuildFreely(input, plan, measured);
        if (input.Constraint is { } constraint)
        {
            if (plan.Start == StartKind.Given && !constraint.IsMetBy(tree.Topology))
            {
                const string Problem = "the start tree does not agree with the constraint";
                if (input.Options.KeepTopology)
                    throw new InputException(
                        input.Source,
                        $"{Problem}, so it cannot be kept; leave out one of the two"
                    );
                input.Context.Warn($"{input.Source}: {Problem}, and is changed so that it does");
            }
            tree = tree with { Topology = constraint.Impose(tree.Topology) };
        }
        if (plan.Start == StartKind.MinimumEvolution)
            new MinimumEvolution(tree.Topology, measured.Source, input.Context).Optimise();
        return tree;
    }

    private static FoundTree BuildFreely(RunInput input, Plan plan, MeasuredDistances measured)
    {
        DistanceSource distances = measured.Source;
        FoundTree Found(Topology topology, string key, string phrase) =>
            new(input, measured, topology, Original: null) { Start = new StartReport(key, phrase) };
        void RequireMemory(double bytes, string purpose) =>
            MemoryBudget.Require(
                bytes,
                input.Source,
                purpose,
                "the default method and start need far less",
                Remedy.DefaultStages
            );
        FoundTree Join(bool bionj, bool inPlace, string key, string phrase)
        {
            RequireMemory(inPlace ? 0 : DistanceMatrix.BytesFor(input.TaxonCount), "neighbour joining");
            float[][] rows = distances.Store().Rows;
            var (topology, lengths) = NeighbourJoining.Build(
                inPlace ? rows : StoredDistances.Copy(rows),
                bionj,
                input.Context
            );
            return Found(topology, key, phrase) with { Lengths = lengths };
        }

        bool isLastUse = plan is { UsesUpDistances: true, Lengths: LengthRule.OfStart };
        switch (plan.Start)
        {
            case StartKind.Pair:
                return Found(new Topology(2, 0, 1), "nj", "joining the two taxa") with
                {
                    Lengths = [0, distances.Between(0, 1)],
                };
            case StartKind.Given:
                var (given, original) = TreeTaxa.Import(
                    input.Options.StartTree!,
                    input.Searched.Data,
                    "the start tree",
                    allowsMore: false
                );
                return Found(given, "file", "a given tree") with
                {
                    Original = input.Options.KeepTopology ? original : null,
                };
            case StartKind.Random:
                return Found(
                    RandomTree.Build(input.TaxonCount, new SeededRandom(input.Seed)),
                    "random",
                    "a random tree"
                );
            case StartKind.Nj:
                return Join(bionj: false, isLastUse, "nj", "neighbour joining");
            case StartKind.Bionj:
                return Join(bionj: true, isLastUse, "bionj", "BIONJ");
            case StartKind.MinimumEvolution:
                RequireMemory(SubtreeAverages.BytesFor(input.TaxonCount), "minimum evolution");
                return Join(bionj: true, inPlace: false, "bme", "balanced minimum evolution");
            case StartKind.BionjInRounds:
                const string Advice = "insertion as the start needs no copy of the matrix";
                MemoryBudget.Require(
                    DistanceMatrix.BytesFor(input.TaxonCount),
                    input.Source,
                    "joining",
                    Advice,
                    Remedy.SwapsOnly
                );
                return Found(RoundJoining.Build(distances.Store().Rows, input.Context), "bionj", "BIONJ in rounds");
            case StartKind.AncestorJoining:
                Topology joined = AncestorJoining.Build(input.Searched.Sequences!, input.Seed, input.Context);
                return Found(joined, "ancestors", "neighbour joining of reconstructed ancestors");
            default:
                return Found(Insert(input, plan, distances), "insert", "stepwise insertion");
        }
    }

    /// <summary>Moves clades of the start tree, however far, to where they add the fewest changes.</summary>
    public static FoundTree MoveByParsimony(FoundTree tree)
    {
        var placer = new ParsimonyPlacer(tree.Input.Searched.Sequences!, tree.Topology, tree.Input.Context);
        for (int round = 0; round < ParsimonyRounds; round++)
            placer.Regraft();
        return tree with { Start = tree.Start! with { Phrase = $"{tree.Start.Phrase}, with SPR by parsimony" } };
    }

    /// <summary>Inserts the taxa in random order.</summary>
    private static Topology Insert(RunInput input, Plan plan, DistanceSource distances)
    {
        int[] order = new SeededRandom(input.Seed).Permutation(input.TaxonCount);
        var topology = new Topology(input.TaxonCount, order[0], order[1]);
        var coster = new RepresentativeCoster(topology, distances, input.Options.Exponent, input.Seed, input.Context)
        {
            Screens = true,
        };
        void Repair(int[] round) =>
            new GreedySearch(coster, input.Seed, input.Context).RepairAround(Array.ConvertAll(round, topology.Parent));
        IPlacer placer = input.Placer(topology, distances, plan.Placement);
        TaxonInsertion.Grow(topology, order[2..], placer, plan.RepairsInsertions ? Repair : null, input.Context);
        return topology;
    }
}
