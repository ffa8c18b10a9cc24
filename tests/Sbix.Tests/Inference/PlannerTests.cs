using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Trees;

namespace Sbix.Tests.Inference;

public class PlannerTests
{
    private static readonly SequenceFacts Gene = new(VariableSites: 900, ToNeighbours: 0.05, ToAll: 0.3);
    private static readonly SequenceFacts Outbreak = new(VariableSites: 900, ToNeighbours: 1e-4, ToAll: 1e-3);

    private static readonly Dictionary<string, InferenceOptions> Options = new()
    {
        ["default"] = new(),
        ["nj"] = new() { Method = Method.Nj },
        ["bme"] = new() { Method = Method.Bme },
        ["exact"] = new() { Exact = true },
        ["model"] = new() { Model = DistanceModel.F81 },
        ["start"] = new() { StartTree = Newick.Parse("(a,b,c);") },
        ["anneal"] = new() { Search = SearchStrategy.Anneal },
        ["bootstrap"] = new() { Bootstrap = 10, Root = RootPlace.Midpoint },
        ["quick"] = new() { Effort = Effort.Quick },
        ["nj, normal"] = new() { Method = Method.Nj, Effort = Effort.Normal },
        ["kept"] = new() { StartTree = Newick.Parse("(a,b,c);"), KeepTopology = true },
        ["model, local"] = new() { Model = DistanceModel.F81, LocalSupport = true },
        ["model, ml-model"] = new()
        {
            Model = DistanceModel.F81,
            LikelihoodModel = "HKY",
            LocalSupport = true,
        },
        ["start, normal"] = new() { StartTree = Newick.Parse("(a,b,c);"), Effort = Effort.Normal },
        ["report"] = new() { Report = true },
    };

    private static Planner PlannerFor(string options, string data, int taxa) =>
        new(
            Options[options],
            new DataFacts(
                taxa,
                data switch
                {
                    "gene" => Gene,
                    "outbreak" => Outbreak,
                    "fragments" => Gene with { HasFragments = true },
                    _ => null,
                }
            )
        );

    private static string Names(Plan plan)
    {
        string?[] stages =
        [
            $"{plan.Start}",
            plan.MovesByParsimony ? "Parsimony" : null,
            plan.SwapSweeps > 0 ? "Swaps" : null,
            plan.Refinement != Refinement.None ? $"{plan.Refinement}" : null,
            plan.Likelihood switch
            {
                null => null,
                { Rounds: 0 } => "Fit",
                _ => "Search",
            },
            plan.Marks != EdgeMarks.None ? $"{plan.Marks}" : null,
        ];
        return string.Join(' ', stages.OfType<string>());
    }

    [Theory]
    [InlineData("default", "matrix", 2, "Pair")]
    [InlineData("default", "matrix", 500, "MinimumEvolution Swaps")]
    [InlineData("default", "matrix", 501, "Bionj Swaps")]
    [InlineData("default", "gene", 3, "MinimumEvolution Swaps Search")]
    [InlineData("default", "gene", 2000, "Bionj Swaps QuickClimb Search")]
    [InlineData("default", "gene", 2001, "AncestorJoining Parsimony Swaps QuickClimb Search")]
    [InlineData("default", "matrix", 2001, "BionjInRounds Swaps")]
    [InlineData("default", "outbreak", 2000, "Bionj Swaps Ancestors Search")]
    [InlineData("default", "outbreak", 2001, "Insertion Ancestors Fit")]
    [InlineData("nj", "gene", 5000, "Nj")]
    [InlineData("bme", "gene", 5000, "MinimumEvolution")]
    [InlineData("exact", "gene", 50, "MinimumEvolution Swaps")]
    [InlineData("model", "gene", 50, "MinimumEvolution Swaps")]
    [InlineData("start", "gene", 50, "Given Swaps")]
    [InlineData("start, normal", "gene", 50, "Given Search")]
    [InlineData("anneal", "gene", 50, "Random Swaps")]
    [InlineData("bootstrap", "gene", 50, "MinimumEvolution Swaps QuickClimb Search")]
    [InlineData("quick", "gene", 50, "MinimumEvolution Swaps QuickClimb")]
    [InlineData("nj, normal", "gene", 50, "Nj QuickClimb Search")]
    [InlineData("kept", "gene", 50, "Given Fit")]
    [InlineData("kept", "matrix", 50, "Given")]
    [InlineData("model, local", "gene", 50, "MinimumEvolution Swaps LocalSupport")]
    [InlineData("model, ml-model", "gene", 50, "MinimumEvolution Swaps QuickClimb Search LocalSupport")]
    [InlineData("default", "fragments", 50, "MinimumEvolution Parsimony Swaps QuickClimb Search")]
    [InlineData("report", "gene", 50, "MinimumEvolution Swaps QuickClimb Search LocalSupport")]
    [InlineData("report", "matrix", 50, "MinimumEvolution Swaps Margins")]
    public void Options_and_facts_give_these_stages(string options, string data, int taxa, string stages) =>
        Assert.Equal(stages, Names(PlannerFor(options, data, taxa).ForTree()));

    [Theory]
    [InlineData("default", "gene", null)]
    [InlineData("model", "matrix", null)]
    [InlineData("model", "gene", "a model is named")]
    [InlineData("start", "outbreak", "a start is named")]
    [InlineData("quick", "gene", "a quick effort is asked for")]
    [InlineData("exact", "gene", "exact costs are asked for")]
    public void A_stage_is_left_out_only_if_it_could_have_run(string options, string data, string? reason) =>
        Assert.Equal(
            reason,
            PlannerFor(options, data, 50)
                .ForTree()
                .Omissions.Select(omission => omission.Reason)
                .Distinct()
                .SingleOrDefault()
        );

    [Fact]
    public void Joining_uses_up_only_distances_that_nobody_needs()
    {
        static bool InPlace(InferenceOptions options, SequenceFacts? sequences) =>
            new Planner(options with { Method = Method.Nj }, new DataFacts(50, sequences)).ForTree().UsesUpDistances;
        Assert.True(InPlace(new(), Gene));
        Assert.False(InPlace(new(), null));
        Assert.True(InPlace(new() { ConsumesMatrix = true }, null));
        Assert.False(InPlace(new() { ConsumesMatrix = true, Margins = true }, null));
    }

    [Fact]
    public void A_small_addition_to_a_large_tree_gets_no_likelihood_search()
    {
        Assert.Equal("Given", Names(PlannerFor("default", "gene", 10_000).ForAddition(100)));
        Assert.Equal("Given QuickClimb Search", Names(PlannerFor("default", "gene", 10_000).ForAddition(1000)));
    }
}
