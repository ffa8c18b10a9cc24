using System.Runtime.Intrinsics;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// The state code of each symbol that a file may use for an alphabet. Letters mean the same in either case.
/// </summary>
internal sealed class SymbolCodes
{
    public const string Gaps = "-?.~";

    /// <summary>
    /// The table holds code + 2, modulo 256, so that an illegal symbol is 0: what a shuffle gives for an index out of
    /// range.
    /// </summary>
    private const byte Shift = 2;

    private readonly byte[] table = new byte[256];

    /// <param name="alphabet">The states.</param>
    /// <param name="unknown">The symbols, apart from gaps, that say nothing of the state.</param>
    public SymbolCodes(Alphabet alphabet, string unknown = "")
    {
        Alphabet = alphabet;
        foreach (char symbol in Gaps + unknown)
            Define(symbol, Alphabet.Missing);
        for (int state = 0; state < alphabet.StateCount; state++)
            Define(alphabet.Symbols[state], state);
        foreach (var (index, (symbol, _)) in alphabet.Ambiguities.Index())
            Define(symbol, Alphabet.FirstAmbiguous + index);
        if (alphabet.Type == DataType.Dna)
            Define('U', alphabet.Symbols.IndexOf('T'));
    }

    public Alphabet Alphabet { get; }

    // * is a stop and ! a frameshift.
    public static SymbolCodes Dna() => new(Alphabet.Dna, "NX*!");

    // Selenocysteine (U) and pyrrolysine (O) are in no replacement matrix.
    public static SymbolCodes Protein() => new(Alphabet.Protein, "XUO*!");

    /// <summary>
    /// Replaces symbols by codes. Stops at the first illegal symbol and returns its place, or else -1.
    /// </summary>
    public int Encode(Span<byte> row)
    {
        int site = Vector128.IsHardwareAccelerated ? EncodeVectors(row) : 0;
        for (; site < row.Length; site++)
        {
            if (table[row[site]] == 0)
                return site;
            row[site] = (byte)(table[row[site]] - Shift);
        }
        return -1;
    }

    /// <summary>
    /// Gives each state one spelling and turns all that is unknown or ambiguous into '?'. Illegal symbols stay.
    /// </summary>
    public byte Simplified(byte symbol)
    {
        byte code = (byte)(table[symbol] - Shift);
        return table[symbol] == 0 ? symbol : (byte)(Alphabet.IsState(code) ? Alphabet.Symbols[code] : '?');
    }

    private static Vector128<byte> LookUp(Vector128<byte> part, Vector128<byte> symbols, byte firstSymbol) =>
        Vector128.Shuffle(part, symbols - Vector128.Create(firstSymbol));

    private int EncodeVectors(Span<byte> row)
    {
        (Vector128<byte> part2, Vector128<byte> part3) = (Vector128.Create(table, 0x20), Vector128.Create(table, 0x30));
        (Vector128<byte> part4, Vector128<byte> part5) = (Vector128.Create(table, 0x40), Vector128.Create(table, 0x50));
        (Vector128<byte> part6, Vector128<byte> part7) = (Vector128.Create(table, 0x60), Vector128.Create(table, 0x70));
        int site = 0;
        for (; site + Vector128<byte>.Count <= row.Length; site += Vector128<byte>.Count)
        {
            Span<byte> block = row.Slice(site, Vector128<byte>.Count);
            var symbols = Vector128.Create<byte>(block);
            Vector128<byte> codes =
                LookUp(part2, symbols, 0x20)
                | LookUp(part3, symbols, 0x30)
                | LookUp(part4, symbols, 0x40)
                | LookUp(part5, symbols, 0x50)
                | LookUp(part6, symbols, 0x60)
                | LookUp(part7, symbols, 0x70);
            if (Vector128.EqualsAny(codes, Vector128<byte>.Zero))
                break;
            (codes - Vector128.Create(Shift)).CopyTo(block);
        }
        return site;
    }

    private void Define(char symbol, int code) =>
        table[symbol] = table[char.ToLowerInvariant(symbol)] = (byte)(code + Shift);
}
