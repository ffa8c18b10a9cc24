using Sbix.Distances.Kinds;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Genotypes that are written as an alignment: as bases, with IUPAC codes for heterozygotes, or as counts 0, 1 and 2 of
/// one allele.
/// </summary>
internal static class AlignedGenotypes
{
    public static GenotypeCalls Of(Alignment alignment, RunContext context)
    {
        Alphabet alphabet = alignment.Alphabet;
        bool isDna = alphabet.Type == DataType.Dna;
        if (!isDna && alphabet.Symbols.AsSpan().ContainsAnyExcept("012"))
        {
            throw new InputException(
                alignment.Source,
                "genotypes must be bases, or the counts 0, 1 and 2; check the stated kind",
                Remedy.StateKind
            );
        }
        (byte, byte) AllelesOf(int code) => isDna ? BasesOf(code) : CountOf(alphabet.SymbolOf(code, '?'));
        (byte, byte)[] alleles = [.. Enumerable.Range(0, 256).Select(AllelesOf)];
        byte[] bases = isDna ? [0, 1, 2, 3] : [Alphabet.Missing, Alphabet.Missing];

        CallBlock[] blocks = SiteWriter.Blocks(
            alignment.TaxonCount,
            alignment.SiteCount,
            alignment.Source,
            context,
            (site, writer) =>
            {
                for (int sample = 0; sample < alignment.TaxonCount; sample++)
                    (writer.First[sample], writer.Second[sample]) = alleles[alignment.Rows[sample][site]];
                writer.EndSite(bases);
            }
        );
        return new GenotypeCalls(alignment.Source, [.. alignment.Names], blocks);
    }

    /// <summary>A code for three or four bases is a missing call.</summary>
    private static (byte, byte) BasesOf(int code) =>
        Enumerable.Range(0, 4).Where(state => Alphabet.Dna.Allows(code, state)).ToArray() is { Length: 1 or 2 } states
            ? ((byte)states[0], (byte)states[^1])
            : (CallBlock.NoCall, CallBlock.NoCall);

    private static (byte, byte) CountOf(char symbol) =>
        symbol switch
        {
            '0' => (0, 0),
            '1' => (0, 1),
            '2' => (1, 1),
            _ => (CallBlock.NoCall, CallBlock.NoCall),
        };
}
