using Sbix.Distances;
using Sbix.Distances.Kinds;
using Sbix.Formats;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Trees;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

/// <summary>Each kind's distances, and those of a replicate, against the definition written plainly.</summary>
public class KindTwinTests
{
    private readonly SeededRandom random = new(7);

    /// <summary>The distance between two taxa over a list of units.</summary>
    private delegate double Twin(int first, int second, int[] units);

    [Theory]
    [InlineData(5, 9000, 0)]
    [InlineData(70, 300, 10)]
    public void Genotypes_differ_by_the_alleles_not_in_common(int samples, int sites, int percentMissing)
    {
        int[]? Call(int site) =>
            random.Next(100) < percentMissing ? null : [.. Draw(2, site % 20 == 0 && percentMissing > 0 ? 12 : 2)];
        int[]?[][] calls =
        [
            .. Enumerable
                .Range(0, sites)
                .Select(site => Enumerable.Range(0, samples).Select(_ => Call(site)).ToArray()),
        ];
        string Cell(int[]? call) =>
            (call is null ? "./." : string.Join("/|"[random.Next(2)], call)) + (random.Next(9) == 0 ? ":7" : "");
        string vcf =
            KindReadingTests.VcfHead
            + string.Join('\t', Data.Names(samples))
            + string.Concat(
                calls.Select(site =>
                    $"\n1\t1\t.\tA\tC,G,T,AA,AC,AG,AT,CA,CC,CG,*\t.\t.\t.\tGT:DP\t{string.Join('\t', site.Select(Cell))}"
                )
            );

        static double Unshared(int[] x, int[] y) =>
            1 - (x.Distinct().Sum(allele => Math.Min(x.Count(allele.Equals), y.Count(allele.Equals))) / 2.0);
        AssertTwin(One(vcf), DistanceModel.Ibs, sites, (i, j, units) =>
            units
                .Select(site => calls[site])
                .Where(site => site[i] is not null && site[j] is not null)
                .Average(site => Unshared(site[i]!, site[j]!))
        );
    }

    [Theory]
    [InlineData(DistanceModel.Alleles, 40, 75)]
    [InlineData(DistanceModel.P, 3, 70_000)]
    public void Profiles_differ_by_the_loci_called_in_both(DistanceModel model, int isolates, int loci)
    {
        int[][] alleles = [.. Enumerable.Range(0, isolates).Select(_ => Draw(loci, 13))];
        string Cell(int allele) =>
            allele == 0
                ? ((string[])["0", "-7", "PLOT3", "LNF"])[random.Next(4)]
                : ((string[])["", "INF-"])[random.Next(2)] + allele;
        AssertTwin(One(Table("FILE", alleles, Cell)), model, loci, (i, j, units) =>
        {
            int[] called = Array.FindAll(units, locus => alleles[i][locus] > 0 && alleles[j][locus] > 0);
            return called.Count(locus => alleles[i][locus] != alleles[j][locus])
                / (model == DistanceModel.P ? called.Length : 1.0);
        });
    }

    [Fact]
    public void Jaccard_ignores_what_both_lack_or_either_leaves_unscored()
    {
        int[][] states = [.. Enumerable.Range(0, 8).Select(_ => Draw(150, 3))];
        AssertTwin(
            One(Table("taxon", states, state => state == 2 ? "?" : $"{state}")),
            DistanceModel.Jaccard,
            150,
            (i, j, units) =>
                units
                    .Where(gene => states[i][gene] < 2 && states[j][gene] < 2 && states[i][gene] + states[j][gene] > 0)
                    .Average(gene => states[i][gene] ^ states[j][gene])
        );
    }

    [Theory]
    [InlineData(11, 300)]
    [InlineData(32, 100_000)]
    public void Genomes_differ_by_the_smallest_hashes_of_their_union(int k, int size)
    {
        string ancestor = Bases(6000);
        string[] genomes =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(_ =>
                    string.Concat(ancestor.Select(old => random.Next(60) == 0 ? "ACGTN"[random.Next(5)] : old))
                ),
        ];
        genomes[1] = ReverseComplement(genomes[1]);
        string fasta = string.Concat(
            genomes.Select((genome, i) => $">t{i}\n{genome[..3000].ToLowerInvariant()}\n{genome[3000..]}\n")
        );
        HashSet<ulong>[] hashes = [.. genomes.Select(genome => Hashes(genome, k).ToHashSet())];

        Dataset data = One(
            fasta,
            new ReadOptions
            {
                Kind = DataKind.Genomes,
                KmerLength = k,
                SketchSize = size,
            }
        );
        AssertTwin(data, DistanceModel.Mash, GenomeEvidence.Groups, (i, j, groups) =>
        {
            ILookup<int, ulong> union = hashes[i]
                .Union(hashes[j])
                .Order()
                .Take(size)
                .ToLookup(hash => (int)(hash % GenomeEvidence.Groups));
            double jaccard = groups
                .SelectMany(group => union[group])
                .Average(hash => hashes[i].Contains(hash) && hashes[j].Contains(hash) ? 1 : 0);
            return -Math.Log(2 * jaccard / (1 + jaccard)) / k;
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_sketch_of_reads_has_the_smallest_hashes_that_are_seen_often_enough(int minCount)
    {
        string genome = Bases(8000);
        string[] reads =
        [
            .. Draw(500, 7900).Select(start => genome.Substring(start, 81).Remove(50, 1).Insert(50, Bases(1))),
        ];
        reads = [.. reads.Select(read => random.Next(2) == 0 ? read : ReverseComplement(read))];
        var sketcher = new Sketcher(15, 200, minCount, "reads");
        foreach (string read in reads)
        {
            Array.ForEach([.. System.Text.Encoding.ASCII.GetBytes(read).Chunk(7)], piece => sketcher.Add(piece));
            sketcher.EndRecord();
        }
        var counts = reads.SelectMany(read => Hashes(read, 15)).CountBy(hash => hash);
        Assert.Equal(
            counts.Where(pair => pair.Value >= minCount).Select(pair => pair.Key).Order().Take(200),
            sketcher.Finish()
        );
    }

    [Fact]
    public void Gene_trees_give_the_mean_number_of_splits_that_part_two_taxa()
    {
        string[] texts =
        [
            "((t0,t1),(t2,(t3,t4)));",
            "(t0,t2,t4,(t1,t3));",
            "(((((t0),t3)),((t1,t4))));",
            "(t4,(t0,(t1,(t2,t3)):5)90);",
            "(t0,t1);",
        ];
        Tree[] trees = [.. Enumerable.Repeat(texts, 4).SelectMany(text => text).Select(text => Newick.Parse(text))];
        static int Splits(Tree tree, string first, string second) =>
            Enumerable
                .Range(1, tree.NodeCount - 1)
                .Select(node =>
                    tree.Leaves()
                        .Where(leaf => leaf >= node && leaf < tree.SubtreeEnd(node))
                        .Select(leaf => tree.Name(leaf)!)
                        .ToHashSet()
                )
                .Where(clade => clade.Contains(first) != clade.Contains(second))
                .Select(clade =>
                    string.Concat(tree.LeafNames().Where(name => clade.Contains(name) == clade.Contains(first)))
                )
                .Distinct()
                .Count();
        AssertTwin(
            One(string.Join('\n', Enumerable.Repeat(string.Join('\n', texts), 4))),
            DistanceModel.Internode,
            trees.Length,
            (i, j, genes) =>
                genes
                    .Select(gene => trees[gene])
                    .Where(tree => tree.LeafNames().Intersect([$"t{i}", $"t{j}"]).Count() == 2)
                    .Average(tree => Splits(tree, $"t{i}", $"t{j}"))
        );
    }

    [Theory]
    [InlineData(DistanceModel.Ldn)]
    [InlineData(DistanceModel.Ldnd)]
    public void Words_differ_by_their_edits(DistanceModel model)
    {
        int[] concepts = [1, 2, 3, 11, 12, 18, 19, 21, 22, 23];
        string[] Entry(int language) =>
            [
                .. Enumerable
                    .Range(0, language > 0 && random.Next(6) == 0 ? 0 : 1 + random.Next(3))
                    .Select(_ => Bases(1 + random.Next(5))),
            ];
        string[][][] words =
        [
            .. Enumerable.Range(0, 4).Select(language => concepts.Select(_ => Entry(language)).ToArray()),
        ];
        string text = string.Concat(
            words.Select(
                (list, i) =>
                    $"t{i}{{F.G}}\n 1 0.00 0.00\n4 this\tignored //\n"
                    + string.Concat(
                        list.Select(
                            (entry, c) =>
                                $"{concepts[c]} gloss\t{(entry is [] ? "XXX" : string.Join(", %", entry))} //\n"
                        )
                    )
            )
        );

        static int Edits(string x, string y) =>
            x == "" || y == ""
                ? x.Length + y.Length
                : Math.Min(
                    Edits(x[1..], y[1..]) + (x[0] == y[0] ? 0 : 1),
                    1 + Math.Min(Edits(x[1..], y), Edits(x, y[1..]))
                );
        AssertTwin(One(text), model, concepts.Length, (i, j, units) =>
        {
            double Mean(IEnumerable<(int, int)> pairs) =>
                pairs
                    .Select(pair => (X: words[i][pair.Item1], Y: words[j][pair.Item2]))
                    .Where(pair => pair.X.Length * pair.Y.Length > 0)
                    .Average(pair =>
                        pair.X.Take(2)
                            .SelectMany(
                                x => pair.Y.Take(2),
                                (x, y) => (double)Edits(x, y) / Math.Max(x.Length, y.Length)
                            )
                            .Average()
                    );
            double ldn = Mean(units.Zip(units));
            return model == DistanceModel.Ldn
                ? ldn
                : ldn / Mean(units.SelectMany(c => units.Where(d => d != c), (c, d) => (c, d)));
        });
    }

    private static void AssertTwin(Dataset data, DistanceModel model, int unitCount, Twin twin)
    {
        var context = new RunContext { Threads = 3 };
        Evidence whole = Evidence.Of(data, new InferenceOptions { Model = model }.DistanceSettings, context);
        AssertSame(whole, [.. Enumerable.Range(0, unitCount)], twin);

        // A replicate first shuffles the taxa, and then draws the units.
        var sameChance = new SeededRandom(3);
        sameChance.Permutation(data.TaxonCount);
        AssertSame(
            whole.Resample(new SeededRandom(3), context),
            [.. Enumerable.Range(0, unitCount).Select(_ => sameChance.Next(unitCount))],
            twin
        );
    }

    private static void AssertSame(Evidence evidence, int[] units, Twin twin)
    {
        DistanceSource distances = evidence.Measure(null);
        int[] taxa = [.. evidence.Data.Names.Select(name => Array.IndexOf(Data.Names(distances.Count), name))];
        for (int i = 0; i < taxa.Length; i++)
        {
            for (int j = 0; j < i; j++)
                Assert.Equal(twin(taxa[i], taxa[j], units), distances.Between(i, j), 1e-6);
        }
    }

    private static string Table(string corner, int[][] rows, Func<int, string> cell) =>
        $"{corner}\t{string.Join('\t', rows[0].Select((_, column) => $"c{column}"))}\n"
        + string.Concat(rows.Select((row, taxon) => $"t{taxon}\t{string.Join('\t', row.Select(cell))}\n"));

    private static string ReverseComplement(string bases) =>
        string.Concat(bases.Reverse().Select(symbol => "TGCAN"["ACGTN".IndexOf(symbol)]));

    private static IEnumerable<ulong> Hashes(string sequence, int k) =>
        from start in Enumerable.Range(0, sequence.Length - k + 1)
        let kmer = sequence.Substring(start, k)
        where !kmer.Contains('N')
        let lesser = string.CompareOrdinal(kmer, ReverseComplement(kmer)) < 0 ? kmer : ReverseComplement(kmer)
        select Sketcher.Hash(lesser.Aggregate(0UL, (bits, symbol) => (4 * bits) + (ulong)"ACGT".IndexOf(symbol)));

    private int[] Draw(int count, int below) => [.. Enumerable.Range(0, count).Select(_ => random.Next(below))];

    private string Bases(int count) => string.Concat(Draw(count, 4).Select(code => "ACGT"[code]));
}
