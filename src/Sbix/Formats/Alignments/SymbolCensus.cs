using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Counts the symbols of an alignment to find its alphabet.</summary>
internal sealed class SymbolCensus
{
    /// <summary>The symbols that can be states of discrete characters.</summary>
    public const string States = Digits + Letters;

    private const string Digits = "0123456789";
    private const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private const long SampleCells = 1 << 18;
    private const int FewestToTell = 20;

    private readonly long[] counts = new long[256];

    private SymbolCensus(byte[][] rows, int rowStep)
    {
        for (int taxon = 0; taxon < rows.Length; taxon += rowStep)
        {
            foreach (byte symbol in rows[taxon])
                counts[symbol]++;
        }
    }

    /// <summary>N and X stand for "unknown" in most alphabets, so they are no evidence for any.</summary>
    private long InformativeLetters => Count(Letters) - Count("NX");

    public static SymbolCodes ChooseCodes(byte[][] rows, DataType? given, string source, RunContext context) =>
        (given ?? Sample(rows).Guess(source, context)) switch
        {
            DataType.Dna => SymbolCodes.Dna(),
            DataType.Protein => SymbolCodes.Protein(),
            DataType.Binary => new SymbolCodes(Alphabet.Binary, "NX"),
            _ => new SymbolCensus(rows, 1).Discrete(source, context),
        };

    /// <summary>For files that are to make one alignment.</summary>
    public static void RequireSameKind(string source, DataType type, Alignment other)
    {
        if (NameOf(type) != NameOf(other.Alphabet.Type))
            throw new InputException(
                source,
                $"holds {NameOf(type)}, but {other.Source} holds {NameOf(other.Alphabet.Type)}; "
                    + "give files of one kind, or state it",
                Remedy.StateDataType
            );
    }

    public static DataType TypeOf(byte[][] rows, DataType? given) => given ?? Sample(rows).Guess("", RunContext.Silent);

    public static string NameOf(DataType type) =>
        type switch
        {
            DataType.Dna => "DNA",
            DataType.Protein => "protein",
            _ => "discrete characters",
        };

    /// <summary>Every base is an amino acid too, so DNA among proteins would pass for one.</summary>
    public static void RequireOneKind(TaxonNames taxa, byte[][] rows)
    {
        (int dna, int protein) = (-1, -1);
        for (int taxon = 0; taxon < rows.Length && Math.Min(dna, protein) < 0; taxon++)
        {
            var own = new SymbolCensus([rows[taxon]], 1);
            long letters = own.InformativeLetters;
            if (dna < 0 && letters >= FewestToTell && own.Count("ACGTU") >= 0.95 * letters)
                dna = taxon;
            if (protein < 0 && letters >= FewestToTell && own.Count("EFILPQ") >= 0.15 * letters)
                protein = taxon;
        }
        if (Math.Min(dna, protein) >= 0)
            throw new InputException(
                taxa.Source,
                taxa.LineOf(Math.Max(dna, protein)),
                $"{TaxonNames.Show(taxa[dna])} is DNA, but {TaxonNames.Show(taxa[protein])} is protein; "
                    + "give sequences of one kind"
            );
    }

    private static SymbolCensus Sample(byte[][] rows)
    {
        int step = (int)Math.Clamp(rows.LongLength * rows[0].Length / SampleCells, 1, Math.Max(1, rows.Length / 16));
        var sample = new SymbolCensus(rows, step);
        return step == 1 || sample.InformativeLetters + sample.Count(Digits) >= 1000
            ? sample
            : new SymbolCensus(rows, 1);
    }

    private long Count(string symbols)
    {
        long total = 0;
        foreach (char symbol in symbols)
            total += counts[symbol] + (char.IsAsciiLetter(symbol) ? counts[char.ToLowerInvariant(symbol)] : 0);
        return total;
    }

    private DataType Guess(string source, RunContext context)
    {
        long letters = InformativeLetters,
            bases = Count("ACGTU");
        if (Count(Digits) * 4 > letters)
            return DataType.Multistate;

        // A few strange letters among bases are mistakes to report, not amino acids.
        if (Count("EFILPQ") > 0 && bases + Count("RYSWKM") < 0.97 * letters && bases < 0.9 * letters)
            return DataType.Protein;
        if (bases * 2 < letters)
            context.Warn(
                context.Advise(
                    $"{source}: read as DNA although most letters are ambiguity codes; if it is not DNA, "
                        + "state the kind of data",
                    Remedy.StateDataType
                )
            );
        return DataType.Dna;
    }

    private SymbolCodes Discrete(string source, RunContext context)
    {
        string unknown = InformativeLetters == 0 && Count(Digits) > 0 ? "NX" : "";
        string states = string.Concat(
            States.Where(symbol => !unknown.Contains(symbol) && Count(symbol.ToString()) > 0)
        );
        if (states is "0129" or "019" or "029")
            context.Warn($"{source}: 9 is read as a state; if it stands for a missing value, write ? instead");
        if (states is "" or "0" or "1" or "01")
            return new SymbolCodes(Alphabet.Binary, unknown);
        return new SymbolCodes(new Alphabet(DataType.Multistate, states.Length > 1 ? states : "0" + states), unknown);
    }
}
