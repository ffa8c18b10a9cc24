using Sbix.Clustering;
using Sbix.Distances;
using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Simulation;
using Sbix.Trees;

namespace Sbix.Tests.Clustering;

public class LinkageTests
{
    [Theory]
    [InlineData(Linkage.Single)]
    [InlineData(Linkage.Complete)]
    public void Matrices_with_ties_and_holes_give_the_clusters_of_plain_merging(Linkage linkage)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var random = new SeededRandom((ulong)seed);
            DistanceMatrix matrix = Data.Matrix(70, (_, _) => random.Next(20) == 0 ? double.NaN : random.Next(60));
            Check(matrix, (i, j) => matrix[i, j], linkage, 9, 0, 1, 30);
        }
    }

    [Theory]
    [Trait("Category", "Kernel")]
    [InlineData(Linkage.Single)]
    [InlineData(Linkage.Complete)]
    public void Allele_counts_that_stop_early_give_the_same(Linkage linkage)
    {
        var random = new SeededRandom(1);
        List<ushort[]> rows =
        [
            [.. Enumerable.Repeat((ushort)1, 701)],
        ];
        while (rows.Count < 90)
        {
            ushort[] row = [.. rows[random.Next(rows.Count)]];
            for (int changes = random.Next(3) == 0 ? 200 : random.Next(6); changes > 0; changes--)
                row[random.Next(row.Length)] = (ushort)(1 + random.Next(500));
            rows.Add(row);
        }
        foreach (ushort[] row in rows.Take(15))
            row.AsSpan(random.Next(300), 150 + random.Next(250)).Clear();
        double Plain(int i, int j)
        {
            var called = rows[i].Zip(rows[j]).Where(pair => pair.First > 0 && pair.Second > 0).ToArray();
            return 2 * called.Length < 701 ? double.NaN : called.Count(pair => pair.First != pair.Second);
        }
        Check(new AlleleProfiles("profiles", Data.Names(90), [.. rows]), Plain, linkage, 2, 5, 12);
    }

    [Theory]
    [InlineData(Linkage.Single)]
    [InlineData(Linkage.Complete)]
    public void A_tree_gives_those_of_its_path_lengths(Linkage linkage)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            Tree tree = Data.Deep(60, 10, 0.1, SequenceModel.Gtr, seed)
                .Tree.WithLengths(length => Math.Round(20 * length));
            int[] leaves = [.. tree.Leaves()];
            Check(
                new SingleTree(tree, "tree"),
                (i, j) => Data.Path(tree, leaves[i], leaves[j]).Sum(node => tree.Length(node)!.Value),
                linkage,
                0,
                3,
                8
            );
        }
    }

    private static void Check(
        Dataset data,
        Func<int, int, double> distance,
        Linkage linkage,
        params double[] thresholds
    )
    {
        ClusterResult result = Phylogeny.Cluster(
            data,
            new ClusterOptions { Thresholds = thresholds, Linkage = linkage },
            new RunContext { Threads = 2 }
        );
        double[][] all =
        [
            .. data.Names.Select(
                (_, i) => data.Names.Select((_, j) => distance(i, j) is var d and not double.NaN ? d : 1e9).ToArray()
            ),
        ];
        foreach (var (threshold, names) in thresholds.Zip(result.Clusters))
            Assert.Equal(
                Plain(all, linkage, threshold),
                Enumerable.Range(0, names.Count).GroupBy(taxon => names[taxon]).Select(group => group.ToArray())
            );
    }

    /// <summary>The textbook's way; the first of equally near pairs merges.</summary>
    private static List<int[]> Plain(double[][] distances, Linkage linkage, double threshold)
    {
        List<int[]> clusters = [.. distances.Select((_, taxon) => new[] { taxon })];
        while (clusters.Count > 1)
        {
            var (height, first, second) = (
                from i in Enumerable.Range(0, clusters.Count)
                from j in Enumerable.Range(i + 1, clusters.Count - i - 1)
                let pairs = clusters[i].SelectMany(x => clusters[j].Select(y => distances[x][y]))
                select (linkage == Linkage.Single ? pairs.Min() : pairs.Max(), i, j)
            ).Min();
            if (height > threshold)
                break;
            clusters[first] = [.. clusters[first].Concat(clusters[second]).Order()];
            clusters.RemoveAt(second);
        }
        return clusters;
    }
}
