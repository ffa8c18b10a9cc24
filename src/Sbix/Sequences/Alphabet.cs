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
    /// <summary>The code of a gap, an unknown state or an ambiguous one.</summary>
    public const byte Missing = 0xFF;

    /// <summary>In this order the low bit of a code tells purines from pyrimidines.</summary>
    public static Alphabet Dna { get; } = new(DataType.Dna, "ACGT");

    /// <summary>The order in which replacement matrices are published.</summary>
    public static Alphabet Protein { get; } = new(DataType.Protein, "ARNDCQEGHILKMFPSTWYV");

    public static Alphabet Binary { get; } = new(DataType.Binary, "01");

    public int StateCount => Symbols.Length;
}
