using Sbix.Formats;
using Sbix.Inference;
using Sbix.Inference.Stages;
using Sbix.Likelihood;
using Sbix.Likelihood.Moves;
using Sbix.Likelihood.Vectors;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Sequences;
using Sbix.Simulation;
using Sbix.Vectors;

namespace Sbix.Tests.Likelihood;

/// <summary>What the search saves on memory and time must not change what it finds.</summary>
public class RegionTests
{
    private static readonly RunContext TwoThreads = new() { Threads = 2 };

    /// <summary>A search that stands at the neighbour-joining tree.</summary>
    private static LikelihoodSearch Open(Alignment alignment, string model)
    {
        var options = new InferenceOptions
        {
            Method = Method.Nj,
            LikelihoodModel = model,
            Effort = Effort.Quick,
        };
        FoundTree start = InferenceRun
            .Complete(alignment, options, TwoThreads, plan => plan with { Refinement = default })
            .Found;
        return LikelihoodStages.FitForSupport(start);
    }

    [Theory]
    [InlineData("GTR{1.5,4,0.3,0.8,7}+F+I{0.2}+G4{0.6}", 3)]
    [InlineData("GTR{1.5,4,0.3,0.8,7}+F+I{0.2}+G4{0.6}", 20)]
    [InlineData("LG+G4{0.8}", 8)]
    public void Every_edge_of_a_cut_tree_sees_the_vectors_of_the_uncut_one(string spec, int regionTips)
    {
        var set = new Scored(spec, taxa: 90, sites: 40);
        double[] Slopes(Region[] regions)
        {
            var slopes = new double[set.Topology.Capacity];
            void Measure(Region region, RegionSearch search) =>
                search.Visit([.. region.Nodes.Select(_ => true)], tree => edge =>
                    {
                        int parent = tree.Topology.Parent(edge);
                        tree.Kernel.Prepare(tree.At(new Subtree(edge, parent)), tree.At(new Subtree(parent, edge)));
                        slopes[region.Nodes[edge]] = tree.Kernel.Derivatives(0.1).First;
                    });
            new RegionSweeps(set.Alignment, set.Topology, set.Lengths, TwoThreads).Run(
                regions,
                set.Layout(),
                Measure,
                "test",
                _ => true
            );
            return slopes;
        }

        Region[] many = Region.Divide(set.Topology, set.Lengths, regionTips);
        double[] whole = Slopes([Region.Whole(set.Topology, set.Lengths)]);
        Assert.True(many.Length >= 3 && whole.Count(slope => Math.Abs(slope) > 1) > 100);
        Assert.Equal(whole, Slopes(many), (first, second) => Math.Abs(first - second) < 1e-3);
    }

    /// <summary>
    /// Of k classes at most k - 1 are dropped, each with a posterior under p. So a site loses under -log(1 - (k - 1)
    /// p).
    /// </summary>
    [Theory]
    [InlineData(20, SequenceModel.Gtr, "GTR+I+G4")]
    [InlineData(300, SequenceModel.Gtr, "GTR+G8")]
    [InlineData(60, SequenceModel.Lg, "LG+G4")]
    public void Dropped_rate_classes_lower_the_score_by_less_than_their_bound(int taxa, SequenceModel kind, string spec)
    {
        PartitionedModel model = Open(Data.Deep(taxa, 500, 0.1, kind, 1).Alignment, spec).Model;
        SiteLayout layout = model.Layout;
        int classes = model.Models[0].Classes().Length;
        Assert.Contains(layout.Blocks[0].Sites.Groups, group => group.Count < classes);

        ClvTree tree = new ClvTree(Data.Silent, LaneMath.Widest).Load(
            Region.Whole(model.Topology, model.Lengths),
            model.Alignment,
            layout,
            _ => null
        );
        double bound = -layout.Sites * Math.Log(1 - ((classes - 1) * model.LeastPosterior));
        Assert.InRange(model.LogLikelihood() - tree.LogLikelihood(tree.Topology.Top), -0.02, bound);
    }

    [Theory]
    [InlineData(40, 400, 0.3)]
    [InlineData(25, 12_000, 0.0)]
    [InlineData(2050, 120, 0.0)]
    public void No_round_lowers_the_exact_score(int taxa, int sites, double fragments)
    {
        LikelihoodSearch search = Open(
            Data.Deep(taxa, sites, 0.15, SequenceModel.Gtr, 2, fragments).Alignment,
            "GTR+G4"
        );
        bool[] all = [.. search.Model.Lengths.Select(_ => true)];
        Action[] rounds =
        [
            () => search.Climb(new Sweep("climb", ClimbLimits.Normal), all),
            () => search.Model.Refit(1e7, mostSteps: 2, tolerance: 0.5),
            () =>
                search.Climb(
                    new Sweep("tries", ClimbLimits.Normal)
                    {
                        TriesPerTaxon = 16.0 / taxa,
                        Ratchet = new RatchetPlan(1, IsWide: true),
                    },
                    all
                ),
            () => search.FitLengths(passes: 1),
        ];
        double first = search.Model.LogLikelihood();
        foreach (Action round in rounds)
        {
            double before = search.Model.LogLikelihood();
            round();
            Assert.InRange(search.Model.LogLikelihood(), before - 0.05, 0);
        }
        Assert.True(search.Model.LogLikelihood() > first + 1);
    }

    [Theory]
    [InlineData(60, 500, Effort.Thorough)]
    [InlineData(20, 30_000, Effort.Normal)]
    public void Patches_tries_and_blocks_of_sites_ignore_the_threads(int taxa, int sites, Effort effort)
    {
        Alignment alignment = Data.Deep(taxa, sites, 0.2, SequenceModel.Gtr, 4, fragments: 0.3).Alignment;
        string Infer(int threads) =>
            Newick.Write(
                Phylogeny
                    .Infer(
                        alignment,
                        new()
                        {
                            Effort = effort,
                            LocalSupport = true,
                            Threads = threads,
                        }
                    )
                    .Tree
            );
        Assert.Equal(Infer(1), Infer(3));
    }
}
