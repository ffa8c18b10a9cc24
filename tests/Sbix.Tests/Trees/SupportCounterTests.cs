using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Tests.Trees;

public class SupportCounterTests
{
    [Theory]
    [InlineData(SupportMeasure.Felsenstein)]
    [InlineData(SupportMeasure.Transfer)]
    public void Support_agrees_with_the_definition(SupportMeasure measure)
    {
        var random = new SeededRandom(2);
        for (int trial = 0; trial < 300; trial++)
        {
            Tree tree = SampleTrees.Random(2 + random.Next(60), random);
            Tree[] replicates =
            [
                SampleTrees.Random(tree.LeafCount, random),
                SampleTrees.Swapped(tree, 1, random),
                Rooting.AtOutgroup(
                    SampleTrees.Swapped(tree, random.Next(6), random),
                    ["t1"],
                    "replicate",
                    RunContext.Silent
                ),
            ];
            Tree labelled = Count(tree, replicates, measure);

            foreach (int node in Enumerable.Range(0, tree.NodeCount).Except(tree.Leaves()))
                Assert.Equal(PlainLabel(SampleTrees.Side(tree, node), replicates, measure), labelled.Label(node));
        }
    }

    [Theory]
    [InlineData(SupportMeasure.Felsenstein, "(((a:1,b:2)50:3,c:4)50:5,d:6,(e:7,f:1e-07)100:9);")]
    [InlineData(SupportMeasure.Transfer, "(((a:1,b:2)50:3,c:4)75:5,d:6,(e:7,f:1e-07)100:9);")]
    public void Old_labels_are_replaced_and_all_else_is_kept(SupportMeasure measure, string expected)
    {
        Tree tree = Newick.Parse("(((a:1,b:2)old:3,c:4)7:5,d:6,(e:7,f:1e-7):9);");
        Tree labelled = Count(tree, [tree, Newick.Parse("((b,c),(a,d),(e,f));")], measure);
        Assert.Equal(Newick.Write(Newick.Parse(expected)), Newick.Write(labelled));
    }

    [Fact]
    public void Threads_do_not_change_the_result()
    {
        var random = new SeededRandom(3);
        Tree tree = SampleTrees.Random(200, random);
        Tree[] replicates = [.. Enumerable.Range(0, 200).Select(_ => SampleTrees.Swapped(tree, 3, random))];
        var counter = new SupportCounter(tree, SupportMeasure.Transfer);

        Parallel.ForEach(replicates.AsEnumerable().Reverse(), replicate => counter.Add(replicate, "replicate"));

        Assert.Equal(Newick.Write(Count(tree, replicates, SupportMeasure.Transfer)), Newick.Write(counter.Labelled()));
    }

    [Fact]
    public void Transfer_support_handles_a_deep_caterpillar()
    {
        Tree tree = SampleTrees.Caterpillar(100_000);
        var builder = new TreeBuilder();
        for (int node = 0; node < tree.NodeCount; node++)
            builder.Add(tree.Parent(node), tree.Label(node));
        builder.SetParent(1, tree.Parent(tree.NodeCount - 1));

        Tree labelled = Count(tree, [builder.Build()], SupportMeasure.Transfer);

        // Moving t0 to the far end puts one taxon on the wrong side of every edge; node 2 p has p taxa above it.
        Assert.Equal(("0", "50", "99"), (labelled.Label(2 * 2), labelled.Label(2 * 3), labelled.Label(2 * 101)));
    }

    private static Tree Count(Tree tree, Tree[] replicates, SupportMeasure measure)
    {
        var counter = new SupportCounter(tree, measure);
        foreach (Tree replicate in replicates)
            counter.Add(replicate, "replicate");
        return counter.Labelled();
    }

    private static string? PlainLabel(ulong side, Tree[] replicates, SupportMeasure measure)
    {
        int taxa = replicates[0].LeafCount,
            smaller = SampleTrees.SmallerSide(side, taxa);
        if (smaller < 2)
            return null;
        int[] moves =
        [
            .. replicates.Select(tree =>
                SampleTrees.SplitLengths(tree).Keys.Min(other => SampleTrees.SmallerSide(side ^ other, taxa))
            ),
        ];
        return Label(
            measure == SupportMeasure.Felsenstein
                ? (double)moves.Count(move => move == 0) / moves.Length
                : (double)moves.Sum(move => smaller - 1 - move) / (moves.Length * (smaller - 1))
        );
    }

    private static string Label(double share) => $"{100 * share:0.#}";
}
