namespace Sbix.Sequences;

/// <summary>What an alignment holds.</summary>
public enum DataType
{
    /// <summary>DNA or RNA.</summary>
    Dna,

    /// <summary>Amino acids.</summary>
    Protein,

    /// <summary>The characters 0 and 1.</summary>
    Binary,

    /// <summary>Unordered characters, written as digits or letters.</summary>
    Multistate,
}

/// <summary>The states that a site can take. A state's code is its position in <paramref name="Symbols"/>.</summary>
internal sealed record Alphabet(DataType Type, string Symbols)
{
    /// <summary>The code of a gap or an unknown state.</summary>
    public const byte Missing = 0xFF;

    /// <summary>
    /// The code of the first of the <see cref="Ambiguities"/>. From here on, no code names one state.
    /// </summary>
    public const byte FirstAmbiguous = 0x80;

    private static readonly (char, string)[] DnaAmbiguities =
    [
        ('R', "AG"),
        ('Y', "CT"),
        ('S', "CG"),
        ('W', "AT"),
        ('K', "GT"),
        ('M', "AC"),
        ('B', "CGT"),
        ('D', "AGT"),
        ('H', "ACT"),
        ('V', "ACG"),
    ];

    private static readonly (char, string)[] ProteinAmbiguities = [('B', "ND"), ('Z', "QE"), ('J', "IL")];

    /// <summary>In this order the low bit of a code tells purines from pyrimidines.</summary>
    public static Alphabet Dna { get; } = new(DataType.Dna, "ACGT");

    /// <summary>The order in which replacement matrices are published.</summary>
    public static Alphabet Protein { get; } = new(DataType.Protein, "ARNDCQEGHILKMFPSTWYV");

    public static Alphabet Binary { get; } = new(DataType.Binary, "01");

    public int StateCount => Symbols.Length;

    /// <summary>
    /// The IUPAC codes for several states. Distances take them as missing; the likelihood counts the states that they
    /// stand for.
    /// </summary>
    public IReadOnlyList<(char Symbol, string States)> Ambiguities =>
        Type switch
        {
            DataType.Dna => DnaAmbiguities,
            DataType.Protein => ProteinAmbiguities,
            _ => [],
        };

    /// <summary>The states that each of those stands for.</summary>
    public int[][] AmbiguousStates() =>
        [.. Ambiguities.Select(code => code.States.Select(symbol => Symbols.IndexOf(symbol)).ToArray())];

    public static bool IsState(int code) => code < FirstAmbiguous;

    /// <summary>The symbol of a state or an ambiguity code, and otherwise <paramref name="missing"/>.</summary>
    public char SymbolOf(int code, char missing) =>
        code < StateCount ? Symbols[code]
        : (uint)(code - FirstAmbiguous) < Ambiguities.Count ? Ambiguities[code - FirstAmbiguous].Symbol
        : missing;

    /// <summary>Whether a site with this code may have <paramref name="state"/>.</summary>
    public bool Allows(int code, int state) =>
        IsState(code)
            ? code == state
            : code - FirstAmbiguous >= Ambiguities.Count
                || Ambiguities[code - FirstAmbiguous].States.Contains(Symbols[state]);
}
