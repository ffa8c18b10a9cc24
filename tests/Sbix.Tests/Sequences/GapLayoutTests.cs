using Sbix.Sequences;

namespace Sbix.Tests.Sequences;

public sealed class GapLayoutTests
{
    [Fact]
    public void Rows_have_each_residue_in_its_column()
    {
        const byte Gap = Alphabet.Missing;
        var layout = GapLayout.Of(
            [
                [.. "AC-G"u8],
                [.. "--T-"u8],
            ],
            symbol => symbol == '-'
        );
        var alignment = new Alignment(
            "genes",
            ["a", "b"],
            [
                [0, 1, 2],
                [3],
            ],
            layout,
            Alphabet.Dna
        );
        Assert.Equal([0, 1, Gap, 2], alignment.Rows[0]);
        Assert.Equal([Gap, Gap, 3, Gap], alignment.Rows[1]);
    }

    [Fact]
    public void An_alignment_is_written_without_holding_its_rows()
    {
        const int Width = 100_000;
        Alignment alignment = OfOneResidueEach(taxa: 500, Width);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Phylogeny.WriteFasta(Stream.Null, alignment);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20 * Width);
    }

    [Fact]
    public void Rows_that_no_memory_holds_are_refused_when_they_are_needed()
    {
        Alignment alignment = OfOneResidueEach(taxa: 50_000, width: 2_000_000_000);
        Assert.Equal(2_000_000_000, alignment.SiteCount);
        Assert.Contains("genes: the alignment needs", Assert.Throws<InputException>(() => alignment.Rows).Message);
    }

    private static Alignment OfOneResidueEach(int taxa, int width)
    {
        var layout = new GapLayout(width, [.. Enumerable.Range(0, taxa).Select(taxon => new[] { taxon })]);
        byte[][] Each(byte residue) => [.. Enumerable.Repeat(new[] { residue }, taxa)];
        return new Alignment("genes", Data.Names(taxa), Each(0), layout, Alphabet.Dna)
        {
            Spelling = new Spelling(Each((byte)'A'), layout),
        };
    }
}
