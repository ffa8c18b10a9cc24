using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Tests.Sequences;

[Trait("Category", "Kernel")]
public class PackedAlignmentTests
{
    private static readonly Alphabet[] Alphabets =
    [
        Alphabet.Dna,
        Alphabet.Binary,
        Alphabet.Protein,
        new(DataType.Multistate, "01234"),
    ];

    [Fact]
    public void Bit_counts_equal_a_walk_over_the_columns()
    {
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 48; trial++)
        {
            Alphabet alphabet = Alphabets[trial % 4];
            int taxa = 2 + random.Next(8);
            Alignment alignment = Data.Ragged(alphabet, taxa, 1 + random.Next(trial % 3 == 0 ? 20_000 : 70), random);
            PackedAlignment packed = PackedAlignment.Of(alignment, Data.Silent);
            for (int other = 1; other < taxa; other++)
            {
                var shared = alignment
                    .Rows[0]
                    .Zip(alignment.Rows[other])
                    .Where(pair => pair.First != Alphabet.Missing && pair.Second != Alphabet.Missing)
                    .ToArray();
                string[] changes =
                [
                    .. shared
                        .Where(pair => pair.First != pair.Second)
                        .Select(pair =>
                            $"{alphabet.Symbols[Math.Min(pair.First, pair.Second)]}{alphabet.Symbols[Math.Max(pair.First, pair.Second)]}"
                        ),
                ];
                Assert.Equal(new SiteCounts(shared.Length, changes.Length), packed.Compare(0, other));
                if (alphabet == Alphabet.Dna)
                {
                    var kinds = new SiteCounts(
                        shared.Length,
                        changes.Length,
                        changes.Count(change => change is not ("AG" or "CT")),
                        changes.Count(change => change == "AG")
                    );
                    Assert.Equal(kinds, packed.Compare(other, 0, kindsOfChange: true));
                }
            }
        }
    }

    [Fact]
    public void Unpacking_gives_back_the_variable_columns()
    {
        foreach (Alphabet alphabet in Alphabets)
        {
            Alignment alignment = Data.Ragged(alphabet, 6, 3000, new SeededRandom(1));
            PackedAlignment packed = PackedAlignment.Of(alignment, Data.Silent);
            var states = new byte[64 * packed.Bits.Words];
            packed.Bits.Unpack(packed.Bits[3], states);
            Assert.Equal(
                packed.Summary.Variable.Select(column => alignment.Rows[3][column]),
                states[..packed.Bits.SiteCount]
            );
        }
    }

    [Fact]
    public void Gaps_never_enter_the_frequencies_and_only_variable_columns_are_packed()
    {
        var summary = new ColumnSummary(Data.Sequences(Alphabet.Dna, "AA-C-G", "AC-C--", "A--C-G"), Data.Silent);
        Assert.Equal([0.4, 0.4, 0.2, 0], summary.Frequencies);
        Assert.Equal([1], summary.Variable);
        Assert.Equal([0, 3, 5], summary.Constant);
    }

    [Fact]
    public void Columns_are_counted_past_a_bytes_worth_of_taxa()
    {
        var summary = new ColumnSummary(
            Data.Sequences(Alphabet.Binary, [.. Enumerable.Repeat(new string('1', 70), 700)]),
            new RunContext { Threads = 2 }
        );
        Assert.All(Enumerable.Range(0, 70), column => Assert.Equal(700, summary.KnownTaxa(column)));
    }
}
