using Sbix.Sequences;

namespace Sbix.Aligning;

/// <summary>The translation tables of the NCBI (Elzanowski and Ostell), by their numbers.</summary>
internal sealed class GeneticCode
{
    /// <summary>The code of a stop, which the aligner takes for an unknown amino acid.</summary>
    public const byte Stop = Alphabet.Missing - 1;

    /// <summary>Table 1, for the codons AAA, AAC, AAG, AAT, ACA and so on.</summary>
    private const string Standard = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";

    /// <summary>Where each table differs from that: a codon, and then its meaning.</summary>
    private static readonly Dictionary<int, string> Changes = new()
    {
        [1] = "",
        [2] = "AGA* AGG* ATAM TGAW",
        [3] = "ATAM CTAT CTCT CTGT CTTT TGAW",
        [4] = "TGAW",
        [5] = "AGAS AGGS ATAM TGAW",
        [6] = "TAAQ TAGQ",
        [9] = "AAAN AGAS AGGS TGAW",
        [10] = "TGAC",
        [11] = "",
        [12] = "CTGS",
        [13] = "AGAG AGGG ATAM TGAW",
        [14] = "AAAN AGAS AGGS TAAY TGAW",
        [15] = "TAGQ",
        [16] = "TAGL",
        [21] = "AAAN AGAS AGGS ATAM TGAW",
        [22] = "TAGL TCA*",
        [23] = "TTA*",
        [24] = "AGAS AGGK TGAW",
        [25] = "TGAG",
        [26] = "CTGA",
        [27] = "TAAQ TAGQ TGAW",
        [28] = "TAAQ TAGQ TGAW",
        [29] = "TAAY TAGY",
        [30] = "TAAE TAGE",
        [31] = "TAAE TAGE TGAW",
        [32] = "TAGW",
        [33] = "AGAS AGGK TAAY TGAW",
    };

    private readonly byte[] meanings;

    public GeneticCode(int number)
    {
        char[] letters = [.. Standard];
        foreach (string change in Changes[number].Split(' ', StringSplitOptions.RemoveEmptyEntries))
            letters[change[..3].Aggregate(0, (codon, symbol) => (4 * codon) + Alphabet.Dna.Symbols.IndexOf(symbol))] =
                change[3];
        meanings = Array.ConvertAll(letters, letter =>
            letter == '*' ? Stop : (byte)Alphabet.Protein.Symbols.IndexOf(letter)
        );
    }

    public static IEnumerable<int> Numbers => Changes.Keys;

    /// <summary>The first stop that a known amino acid follows, or -1.</summary>
    public static int InnerStop(byte[] protein) =>
        protein.AsSpan(0, Math.Max(0, Array.FindLastIndex(protein, code => Alphabet.IsState(code)))).IndexOf(Stop);

    /// <summary>
    /// The amino acids of bases that start <paramref name="offset"/> places into a codon. A codon that is incomplete or
    /// ambiguous is unknown.
    /// </summary>
    public byte[] Translate(byte[] bases, int offset)
    {
        var protein = new byte[(offset + bases.Length + 2) / 3];
        for (int codon = 0, start = -offset; codon < protein.Length; codon++, start += 3)
        {
            bool isKnown =
                start >= 0
                && start + 3 <= bases.Length
                && Alphabet.IsState(bases[start] | bases[start + 1] | bases[start + 2]);
            protein[codon] = isKnown
                ? meanings[(16 * bases[start]) + (4 * bases[start + 1]) + bases[start + 2]]
                : Alphabet.Missing;
        }
        return protein;
    }

    /// <summary>The translations at the offsets 0, 1 and 2.</summary>
    public byte[][] TranslateEachFrame(byte[] bases) => [Translate(bases, 0), Translate(bases, 1), Translate(bases, 2)];
}
