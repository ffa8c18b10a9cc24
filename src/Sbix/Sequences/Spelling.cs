namespace Sbix.Sequences;

/// <summary>
/// The sequences of an alignment as their file wrote them, which codes cannot tell: the case, U or T, N or a gap.
/// </summary>
internal sealed record Spelling(byte[][] Letters, GapLayout Layout)
{
    public Spelling Of(int[] taxa) => new(Array.ConvertAll(taxa, taxon => Letters[taxon]), Layout.Of(taxa));
}
