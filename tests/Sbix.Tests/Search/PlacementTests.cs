using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Placement;
using Sbix.Search.Starts;
using Sbix.Sequences;
using Sbix.Simulation;

namespace Sbix.Tests.Search;

[Trait("Category", "Kernel")]
public class PlacementTests
{
    /// <summary>Fitch's count, with a gap fitting any state.</summary>
    internal static int PlainParsimony(Topology topology, Alignment alignment) =>
        Enumerable
            .Range(0, alignment.SiteCount)
            .Sum(site =>
            {
                int changes = 0;
                int Set(int taxon) =>
                    alignment.Rows[taxon][site] == Alphabet.Missing ? ~0 : 1 << alignment.Rows[taxon][site];
                int Join(int first, int second)
                {
                    changes += (first & second) == 0 ? 1 : 0;
                    return (first & second) == 0 ? first | second : first & second;
                }
                int Below(int node) =>
                    topology.IsLeaf(node) ? Set(node) : Join(Below(topology.Left(node)), Below(topology.Right(node)));
                Join(Below(topology.Top), Set(topology.Anchor));
                return changes;
            });

    [Fact]
    public void On_two_states_the_reconstruction_has_Fitchs_number_of_changes()
    {
        var random = new SeededRandom(1);
        for (int taxa = 3; taxa < 30; taxa += 2)
        {
            Alignment alignment = Data.Ragged(Alphabet.Binary, taxa, 700, random);
            Topology topology = RandomTree.Build(taxa, random);
            Assert.Equal(
                PlainParsimony(topology, alignment),
                new AncestorPlacer(PackedAlignment.Of(alignment, Data.Silent).Bits, topology, Data.Silent)
                    .CountChanges()
                    .Sum()
            );
        }
    }

    [Fact]
    public void The_guided_walk_nearly_always_finds_what_trying_every_edge_does()
    {
        SimulatedData data = Data.Kimura(400, 600, 0.02, 2);
        BitPlanes bits = PackedAlignment.Of(data.Alignment, Data.Silent).Bits;
        int TaxonOf(int leaf) => int.Parse(data.Tree.Label(leaf).AsSpan(1), provider: null) - 1;
        Topology topology = TopologyConversion.FromTree(data.Tree, 400, leaf =>
            TaxonOf(leaf) < 340 ? TaxonOf(leaf) : -1
        );
        var map = new MutationMap(bits, topology, Data.Silent);
        map.Refresh();
        byte[] States(int node) =>
            [
                .. Enumerable
                    .Range(0, bits.SiteCount)
                    .Select(site => bits.StateAt(map.Sequences[node], site / 64, site % 64)),
            ];
        byte[][] states = [.. Enumerable.Range(0, topology.NodeCount).Select(States)];
        int Differences(int taxon, int edge) =>
            Enumerable
                .Range(0, bits.SiteCount)
                .Count(site =>
                    states[taxon][site] != states[edge][site]
                    && states[taxon][site] != states[topology.Parent(edge)][site]
                );

        int best = 0;
        var finder = new EdgeFinder(map);
        for (int taxon = 340; taxon < 400; taxon++)
        {
            var (edge, differences) = finder.Find(taxon);
            Assert.Equal(Differences(taxon, edge), differences);
            best += differences == map.Preorder.Min(other => Differences(taxon, other)) ? 1 : 0;
        }
        Assert.InRange(best, 59, 60);
    }

    [Fact]
    public void Regrafts_take_a_random_tree_close_to_the_true_trees_parsimony()
    {
        SimulatedData data = Data.Kimura(60, 3000, 0.001, 3);
        Topology truth = TopologyConversion.FromTree(data.Tree, 60, leaf =>
            int.Parse(data.Tree.Label(leaf).AsSpan(1), provider: null) - 1
        );
        Topology topology = RandomTree.Build(60, new SeededRandom(3));
        new AncestorPlacer(
            PackedAlignment.Of(data.Alignment, Data.Silent).Bits,
            topology,
            Data.Silent
        ).RegraftWhileBetter(_ => true);
        Assert.InRange(PlainParsimony(topology, data.Alignment), 1, 1.05 * PlainParsimony(truth, data.Alignment));
    }

    [Theory]
    [InlineData("ACGT")]
    [InlineData("ARNDCQEGHILKMFPSTWYV")]
    public unsafe void The_sets_of_an_edge_give_the_changes_that_a_taxon_adds_there(string symbols)
    {
        var random = new SeededRandom(5);
        Alignment alignment = Data.Ragged(new Alphabet(DataType.Multistate, symbols), 12, 700, random);
        var topology = new Topology(12, 0, 1);
        for (int taxon = 2; taxon < 11; taxon++)
            topology.Attach(taxon, topology.Preorder()[random.Next((2 * taxon) - 3)]);
        var sets = new FitchSets(PackedAlignment.Of(alignment, Data.Silent), topology, Data.Silent);
        sets.Refresh();
        foreach (int edge in topology.Preorder())
        {
            Topology grown = topology.Clone();
            grown.Attach(11, edge);
            int added = PlainParsimony(grown, alignment) - PlainParsimony(topology, alignment);
            Assert.Equal(added, sets.Changes(sets.Below(11), sets.Below(edge), sets.Above(edge)));
        }
    }

    [Fact]
    public void Regrafts_bring_clades_home_from_anywhere_in_a_deep_tree()
    {
        SimulatedData data = Data.Deep(600, 1000, 0.04, SequenceModel.Gtr, 6);
        Dictionary<string, int> taxa = data
            .Alignment.Names.Index()
            .ToDictionary(taxon => taxon.Item, taxon => taxon.Index);
        Topology topology = TopologyConversion.FromTree(data.Tree, 600, leaf => taxa[data.Tree.Label(leaf)!]);
        int truth = PlainParsimony(topology, data.Alignment);
        for (int taxon = 1; taxon <= 20; taxon++)
        {
            // Each goes beside a random leaf, and takes its sister along.
            int clade = topology.Parent(taxon);
            if (clade != topology.Top && !new CladeSpans(topology, topology.Preorder()).Holds(clade, 100 + taxon))
                topology.Regraft(clade, 100 + taxon);
        }
        Assert.True(PlainParsimony(topology, data.Alignment) > 1.05 * truth);
        new ParsimonyPlacer(PackedAlignment.Of(data.Alignment, Data.Silent), topology, Data.Silent).Regraft();
        Assert.InRange(PlainParsimony(topology, data.Alignment), 0.99 * truth, truth);
    }

    [Fact]
    public void A_matrix_places_each_taxon_beside_its_nearest()
    {
        DistanceMatrix matrix = Data.Noise(1200, 4);
        int[] order = new SeededRandom(4).Permutation(1200),
            placed = order[..700],
            waiting = order[700..];
        var topology = new Topology(1200, order[0], order[1]);
        foreach (int taxon in placed[2..])
            topology.Attach(taxon, order[1]);
        int[] edges = new NearestTaxonPlacer(
            new StoredDistances(matrix.Rows),
            topology,
            new RunContext { Threads = 3 }
        ).FindEdges(waiting);
        Assert.Equal(
            waiting
                .Select(taxon => placed.Order().MinBy(other => matrix[taxon, other]))
                .Select(nearest => nearest == order[0] ? topology.Top : nearest),
            edges
        );
    }
}
