using Sbix.Distances;
using Sbix.Likelihood;
using Sbix.Likelihood.Profiles;
using Sbix.Models;
using Sbix.Runtime;
using Sbix.Search;
using Sbix.Search.Starts;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Tests.Search;

[Trait("Category", "Kernel")]
public class ProfileTests
{
    private static SubstitutionModel ModelFor(Alphabet alphabet) => PlainLikelihood.UnevenProcess(alphabet.StateCount);

    private static ProfileTree Load(
        Alignment alignment,
        Topology topology,
        double[] lengths,
        double[]? rates = null,
        VectorWidth? width = null
    )
    {
        var patterns = new SitePatterns(alignment, new ColumnSummary(alignment, Data.Silent));
        var tree = new ProfileTree();
        tree.Load(
            Region.Whole(topology, lengths),
            ProfileKernel.For(
                new ProfileLayout(patterns, ModelFor(alignment.Alphabet), rates?[..patterns.Count]),
                width
            )
        );
        return tree;
    }

    [Theory]
    [InlineData("01")]
    [InlineData("ACGT")]
    [InlineData("ARNDCQEGHILKMFPSTWYV")]
    public void Merging_profiles_gives_the_likelihood_of_plain_pruning(string symbols)
    {
        var random = new SeededRandom(1);
        Alignment alignment = Data.Ragged(
            symbols == "ACGT" ? Alphabet.Dna : new Alphabet(DataType.Multistate, symbols),
            9,
            150,
            random
        );
        Topology topology = RandomTree.Build(9, random);
        double[] lengths = [.. Enumerable.Range(0, topology.Capacity).Select(_ => 0.05 + (0.3 * random.NextDouble()))],
            f = ModelFor(alignment.Alphabet).Frequencies;
        double[] rates = [.. Enumerable.Range(0, 200).Select(_ => Math.Pow(3, random.Next(3) - 1))];
        ProfileTree tree = Load(alignment, topology, lengths, rates);
        double[] logs = tree.SiteLogLikelihoods(1);
        foreach (var (site, column) in tree.Kernel.Layout.Patterns.Columns.Index())
        {
            byte StateOf(int taxon) => alignment.Rows[taxon][column];
            double likelihood = PlainLikelihood.OfColumn(
                topology,
                lengths,
                tree.Kernel.Layout.Model,
                rates[site],
                (taxon, state) => StateOf(taxon) == state || StateOf(taxon) == Alphabet.Missing
            );
            double ownStates = Enumerable
                .Range(0, 9)
                .Select(StateOf)
                .Where(state => state != Alphabet.Missing)
                .Sum(state => Math.Log(f[state]));
            Assert.Equal(Math.Log(likelihood), logs[site] + ownStates, 2e-3);
        }
    }

    [Fact]
    public void The_distance_between_two_leaves_is_Jukes_and_Cantors_from_any_first_guess()
    {
        Alignment alignment = Data.Kimura(4, 800, 0.1, 2).Alignment;
        var layout = new ProfileLayout(
            new SitePatterns(alignment, new ColumnSummary(alignment, Data.Silent)),
            SubstitutionModel.EqualRates([1, 1, 1, 1]),
            null
        );
        AlignedFloats first = new(layout.Length),
            second = new(layout.Length);
        layout.FillLeaf(0, first);
        layout.FillLeaf(1, second);
        double expected = Data.Corrected(alignment, DistanceModel.Jc69)[0, 1];
        foreach (double guess in new[] { 0, 0.01, 0.3, 4 })
            Assert.Equal(expected, ProfileKernel.For(layout).Distance(first, second, guess).Distance, 1e-3 * expected);
    }

    [Theory]
    [InlineData("ACGT")]
    [InlineData("0123456")]
    public void Knowledge_and_site_weights_follow_their_formulas(string symbols)
    {
        var random = new SeededRandom(5);
        Alignment alignment = Data.Ragged(
            symbols == "ACGT" ? Alphabet.Dna : new Alphabet(DataType.Multistate, symbols),
            4,
            90,
            random
        );
        Topology topology = RandomTree.Build(4, random);
        ProfileTree tree = Load(alignment, topology, [.. Enumerable.Repeat(0.2, topology.Capacity)]);
        ProfileLayout layout = tree.Kernel.Layout;
        AlignedFloats profile = tree.Profile(new Subtree(tree.Topology.Top, 0));
        AlignedFloats near = new(layout.SlotWeights.Length),
            far = new(near.Length),
            weights = new(near.Length);
        tree.Kernel.Knowledge(profile, 0, near);
        tree.Kernel.Knowledge(profile, 0.3, far);
        tree.Kernel.WeighSites(near, far, weights);

        double fading = layout.Model.Eigenvalues.Skip(1).Average(eigenvalue => Math.Exp(2 * 0.3 * eigenvalue));
        foreach (var (site, slot) in layout.Slots.Index())
        {
            double Component(int k) => profile.Span[(((slot / 16 * layout.Components) + k) * 16) + (slot % 16)];
            double norm = Enumerable.Range(0, layout.Components).Sum(k => Component(k) * Component(k));
            double known = Math.Min(1, norm / ((1 / layout.Model.Frequencies.Max()) - 1));
            Assert.Equal(known, near.Span[slot], 1e-5);
            Assert.Equal(known * fading, far.Span[slot], 1e-5);
            Assert.Equal(layout.Patterns.Weights[site] * known * known * fading, weights.Span[slot], 1e-3);
        }
    }

    [Fact]
    public void Every_width_gives_the_same_lengths_and_swaps()
    {
        Alignment alignment = Data.Kimura(25, 200, 0.08, 3).Alignment;
        (string, double[]) Refined(VectorWidth width)
        {
            Topology start = RandomTree.Build(25, new SeededRandom(3));
            ProfileTree tree = Load(alignment, start, [.. Enumerable.Repeat(0.1, start.Capacity)], width: width);
            new ProfileSwaps(tree, default).Run([.. Enumerable.Repeat(true, start.Capacity)]);
            return (string.Join(' ', tree.Topology.Preorder()), tree.Lengths);
        }
        foreach (
            VectorWidth width in Enum.GetValues<VectorWidth>()
                .Where(width => width > VectorWidth.Scalar && width <= LaneMath.Widest)
        )
        {
            var (expected, found) = (Refined(VectorWidth.Scalar), Refined(width));
            Assert.Equal(expected.Item1, found.Item1);
            Assert.Equal(expected.Item2, found.Item2);
        }
    }

    [Fact]
    public void No_profile_is_stale_after_swaps_and_regrafts()
    {
        Alignment alignment = Data.Kimura(40, 120, 0.1, 4).Alignment;
        Topology start = RandomTree.Build(40, new SeededRandom(4));
        ProfileTree tree = Load(alignment, start, [.. Enumerable.Repeat(0.1, start.Capacity)]);
        new ProfileSwaps(tree, default).Run([.. Enumerable.Repeat(true, start.Capacity)]);
        Subtree[] sides =
        [
            .. KernelTests.InnerEdges(tree.Topology).Select(edge => new Subtree(edge, tree.Topology.Parent(edge))),
        ];
        float[][] kept = [.. sides.Select(side => tree.Profile(side).Span.ToArray())];
        for (int node = 0; node < start.Capacity; node++)
            tree.Invalidate(node);
        Assert.Equal(kept, sides.Select(side => tree.Profile(side).Span.ToArray()));
    }
}
