using System.Security.Cryptography;
using System.Text;
using Sbix.Aligning;
using Sbix.Aligning.Guide;
using Sbix.Aligning.Pairs;
using Sbix.Sequences;
using Sbix.Simulation;

namespace Sbix.Tests.Aligning;

[Trait("Category", "Kernel")]
public sealed class KernelTests
{
    /// <summary>The twin sums over the matches before and after each one, with no states and no scaling.</summary>
    [Fact]
    public void Posteriors_are_those_of_a_sum_over_all_alignments()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            var model = new AlignmentModel(seed % 2 == 0 ? Alphabet.Dna : Alphabet.Protein, []);

            // Long twins outgrow the range in which a row goes unscaled.
            bool areTwins = seed == 1;
            Profile first = RandomProfile(areTwins ? 45 : 1 + random.Next(12), model, random);
            Profile second = areTwins ? first : RandomProfile(1 + random.Next(40), model, random);
            var piece = new Piece(0, first.Length, 0, second.Length, random.Next(2) == 0, random.Next(2) == 0);
            double distance = areTwins ? 0.01 : 0.8;
            List<Match> found = [];
            double logOdds = new PairHmm(model).AddMatches(first, second, piece, distance, found);

            var (total, posteriors) = Plainly(first, second, piece, distance, model);
            Assert.Equal(Math.Log(total), logOdds, tolerance: 1e-3);
            Assert.True(!areTwins || total > Math.Pow(2, 100));
            Dictionary<(int, int), float> reported = found.ToDictionary(
                match => (match.First, match.Second),
                match => match.Weight
            );
            foreach (
                var (cell, expected) in posteriors.Where(cell => Math.Abs(cell.Value - PairHmm.LeastPosterior) > 1e-3)
            )
                Assert.Equal(
                    expected < PairHmm.LeastPosterior ? 0 : expected,
                    reported.GetValueOrDefault(cell),
                    tolerance: 1e-3
                );
        }
    }

    [Fact]
    public void Common_subsequences_are_those_of_the_textbook_table()
    {
        var random = new Random(1);
        byte[] Sequence() => random.GetItems<byte>([0, 1, 2, 3, Alphabet.Missing], random.Next(200));
        for (int trial = 0; trial < 30; trial++)
        {
            byte[][] few = [.. Enumerable.Range(0, 1 + random.Next(CommonSubsequences.Lanes)).Select(_ => Sequence())];
            (byte[] other, int[] found) = (Sequence(), new int[few.Length]);
            new CommonSubsequences(few, 4).Measure(other, found);
            int Plain(byte[] one)
            {
                var table = new int[one.Length + 1, other.Length + 1];
                for (int i = 0; i < one.Length; i++)
                {
                    for (int j = 0; j < other.Length; j++)
                        table[i + 1, j + 1] =
                            one[i] == other[j] && one[i] < 4
                                ? table[i, j] + 1
                                : Math.Max(table[i, j + 1], table[i + 1, j]);
                }
                return table[one.Length, other.Length];
            }
            Assert.Equal(few.Select(Plain), found);
        }
    }

    [Fact]
    public void No_chain_is_heavier_than_the_heaviest()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 50; trial++)
        {
            Match[] matches =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(_ => new Match(random.Next(15), 5 + random.Next(15), 1 + random.Next(9)))
                    .OrderBy(match => match.First),
            ];
            static bool Precedes(Match one, Match other) => one.First < other.First && one.Second < other.Second;
            var best = new float[matches.Length];
            for (int last = 0; last < best.Length; last++)
                best[last] =
                    matches[last].Weight
                    + best[..last]
                        .Where((_, earlier) => Precedes(matches[earlier], matches[last]))
                        .DefaultIfEmpty()
                        .Max();
            List<Match> chain = Chain.Heaviest(matches);
            Assert.Equal(best.Max(), chain.Sum(match => match.Weight));
            Assert.All(chain.Zip(chain.Skip(1)), pair => Assert.True(Precedes(pair.First, pair.Second)));
        }
    }

    /// <summary>
    /// The kernel tests run at each vector width. A change that is meant to align otherwise replaces these.
    /// </summary>
    [Theory]
    [InlineData(SequenceModel.Gtr, "4de6d8cd63404024")]
    [InlineData(SequenceModel.Lg, "5173b12a0f6c7adb")]
    public void The_alignment_is_the_same_bytes_at_any_width(SequenceModel model, string digest)
    {
        string fasta = Family.Fasta(Family.RowsOf(Phylogeny.Align(new Family(12, 150, 0.2, model, seed: 1).Unaligned)));
        Assert.Equal(digest, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(fasta)))[..16]);
    }

    private static Profile RandomProfile(int length, AlignmentModel model, Random random)
    {
        var profile = Profile.Of(
            [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(model.StateCount))],
            model
        );
        for (int column = 0; column < length; column++)
            profile.Presence[column] = random.Next(3) > 0 ? 1 : 0.01f + (0.98f * random.NextSingle());
        return profile;
    }

    private static (double Total, Dictionary<(int, int), double> Posteriors) Plainly(
        Profile first,
        Profile second,
        Piece piece,
        double distance,
        AlignmentModel model
    )
    {
        (int rows, int columns, int states) = (first.Length, second.Length, model.StateCount);
        GapWeights Weights(Profile profile, int column) => GapWeights.Of(profile.Presence[column], model);
        double[,] Stretches(Profile profile)
        {
            var table = new double[profile.Length + 1, profile.Length + 1];
            for (int start = 0; start <= profile.Length; start++)
            {
                (double skipped, double gapped, table[start, start]) = (1, AlignmentModel.GapOpening(distance), 1);
                for (int end = start + 1; end <= profile.Length; end++)
                    table[start, end] =
                        (skipped *= Weights(profile, end - 1).Skip) + (gapped *= Weights(profile, end - 1).Extension);
            }
            return table;
        }
        (double[,] down, double[,] across) = (Stretches(first), Stretches(second));
        double Odds(int i, int j) =>
            Weights(first, i).Match
            * Weights(second, j).Match
            * model
                .Odds(distance)
                .Select((odds, pair) => (double)odds * first.Column(i)[pair / states] * second.Column(j)[pair % states])
                .Sum();
        double Overhang(bool isOpen, int ofFirst, int ofSecond) =>
            isOpen && (ofFirst == 0) != (ofSecond == 0) ? GapWeights.Overhang : 0;

        (int I, int J)[] cells =
        [
            .. Enumerable.Range(0, rows * columns).Select(cell => (cell / columns, cell % columns)),
        ];
        var (odds, before, after) = (new double[rows, columns], new double[rows, columns], new double[rows, columns]);
        double Ending(int i, int j) =>
            (down[i + 1, rows] * across[j + 1, columns]) + Overhang(piece.IsEndOpen, rows - 1 - i, columns - 1 - j);
        foreach (var (i, j) in cells)
        {
            double paths = cells
                .Where(cell => cell.I < i && cell.J < j)
                .Sum(cell => before[cell.I, cell.J] * down[cell.I + 1, i] * across[cell.J + 1, j]);
            before[i, j] =
                (odds[i, j] = Odds(i, j)) * (paths + (down[0, i] * across[0, j]) + Overhang(piece.IsStartOpen, i, j));
        }
        foreach (var (i, j) in cells.Reverse())
            after[i, j] =
                Ending(i, j)
                + cells
                    .Where(cell => cell.I > i && cell.J > j)
                    .Sum(cell =>
                        down[i + 1, cell.I] * across[j + 1, cell.J] * odds[cell.I, cell.J] * after[cell.I, cell.J]
                    );
        double total =
            (down[0, rows] * across[0, columns]) + cells.Sum(cell => before[cell.I, cell.J] * Ending(cell.I, cell.J));
        return (
            total,
            cells.ToDictionary(cell => cell, cell => before[cell.I, cell.J] * after[cell.I, cell.J] / total)
        );
    }
}
