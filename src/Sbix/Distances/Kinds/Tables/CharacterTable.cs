using Sbix.Sequences;

namespace Sbix.Distances.Kinds;

/// <summary>
/// Discrete characters from a table. If <paramref name="arePresences"/>, they are genes that are absent (0) or present
/// (1).
/// </summary>
internal sealed class CharacterTable(Alignment characters, bool arePresences)
    : Dataset(characters.Source, [.. characters.Names])
{
    public const string Symbols = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    public Alignment Characters => characters;

    public bool ArePresences => arePresences;

    internal override Dataset OfTaxa(int[] kept) =>
        new CharacterTable(AlignmentSelection.Taxa(characters, kept), arePresences);

    internal override bool IsEmpty(int taxon) => characters.IsEmpty(taxon);

    public static Alphabet AlphabetOf(int states) =>
        states <= 2 ? Alphabet.Binary : new Alphabet(DataType.Multistate, Symbols[..states]);
}
