using Sbix.Distances;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Inference.Planning;
using Sbix.Inference.Stages;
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

    private static string Names(Plan plan) =>
        string.Join(' ', plan.Stages.Select(stage => stage.GetType().Name.Replace("Stage", "")));

    [Theory]
    [InlineData("default", "matrix", 2, "Distances Pair Tree")]
    [InlineData("default", "matrix", 500, "Distances MinimumEvolution Swap Lengths Tree")]
    [InlineData("default", "matrix", 501, "Distances Join Swap Lengths Tree")]
    [InlineData("default", "gene", 3, "Distances MinimumEvolution Swap Lengths Likelihood Tree")]
    [InlineData("default", "gene", 2000, "Distances Join Swap Profile Likelihood Tree")]
    [InlineData("default", "gene", 2001, "Distances AncestorJoin Parsimony Swap Profile Likelihood Tree")]
    [InlineData("default", "matrix", 2001, "Distances RoundJoin Swap Lengths Tree")]
    [InlineData("default", "outbreak", 2000, "Distances Join Swap Ancestor Likelihood Tree")]
    [InlineData("default", "outbreak", 2001, "Distances Insertion Ancestor Likelihood Tree")]
    [InlineData("nj", "gene", 5000, "Distances Join Tree")]
    [InlineData("bme", "gene", 5000, "Distances MinimumEvolution Lengths Tree")]
    [InlineData("exact", "gene", 50, "Distances MinimumEvolution Swap Lengths Tree")]
    [InlineData("model", "gene", 50, "Distances MinimumEvolution Swap Lengths Tree")]
    [InlineData("start", "gene", 50, "Distances GivenStart Swap Lengths Tree")]
    [InlineData("anneal", "gene", 50, "Distances RandomStart Swap Lengths Tree")]
    [InlineData("bootstrap", "gene", 50, "Distances MinimumEvolution Swap Profile Likelihood Tree Bootstrap Root")]
    [InlineData("quick", "gene", 50, "Distances MinimumEvolution Swap Profile Tree")]
    [InlineData("nj, normal", "gene", 50, "Distances Join Profile Likelihood Tree")]
    [InlineData("kept", "gene", 50, "Distances GivenStart Lengths Likelihood Tree")]
    [InlineData("kept", "matrix", 50, "Distances GivenStart Lengths Tree")]
    [InlineData("model, local", "gene", 50, "Distances MinimumEvolution Swap Lengths Tree LocalSupport")]
    [InlineData("default", "fragments", 50, "Distances MinimumEvolution Parsimony Swap Profile Likelihood Tree")]
    [InlineData(
        "report",
        "gene",
        50,
        "Distances MinimumEvolution Swap Profile Likelihood Tree LocalSupport Frustration"
    )]
    [InlineData("report", "matrix", 50, "Distances MinimumEvolution Swap Lengths Tree Margins Frustration")]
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
            new Planner(options with { Method = Method.Nj }, new DataFacts(50, sequences))
                .ForTree()
                .Stages.OfType<JoinStage>()
                .Single()
                .InPlace;
        Assert.True(InPlace(new(), Gene));
        Assert.False(InPlace(new(), null));
        Assert.True(InPlace(new() { ConsumesMatrix = true }, null));
        Assert.False(InPlace(new() { ConsumesMatrix = true, Margins = true }, null));
    }

    [Fact]
    public void A_small_addition_to_a_large_tree_gets_no_profiles()
    {
        Assert.Equal("Distances Addition Lengths Tree", Names(PlannerFor("default", "gene", 10_000).ForAddition(100)));
        Assert.Equal(
            "Distances Addition Profile Likelihood Tree",
            Names(PlannerFor("default", "gene", 10_000).ForAddition(1000))
        );
    }
}
