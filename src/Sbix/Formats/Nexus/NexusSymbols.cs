using System.Collections;
using System.Text.RegularExpressions;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>Rewrites the symbols that a FORMAT command defines as those that every alignment format shares.</summary>
internal sealed partial class NexusSymbols
{
    private const byte Unknown = (byte)'?';

    private readonly NexusSettings settings;
    private readonly LineReader lines;
    private readonly byte[] replacements = new byte[256];
    private readonly List<(DataType Type, BitArray Sites)> parts = [];
    private bool replacesAny;

    public NexusSymbols(NexusSettings settings, LineReader lines, DataType? stated)
    {
        (this.settings, this.lines) = (settings, lines);
        DataType? declared =
            settings["datatype"].Length == 0 ? null : ReadType(settings["datatype"].ToLowerInvariant());
        Type = stated ?? declared;
        if (settings.IsOn("tokens") || settings["statesformat"].ToLowerInvariant() is not ("" or "statespresent"))
            throw lines.Error(
                "states written as words, counts or frequencies cannot be read; "
                    + "export the matrix with one symbol a state"
            );

        for (int symbol = 0; symbol < replacements.Length; symbol++)
            replacements[symbol] = (byte)symbol;
        if (declared is null or DataType.Multistate)
            RenameStates();
        foreach (string key in (string[])["missing", "gap"])
        {
            if (settings.Symbol(key) is { } symbol and not (Unknown or (byte)'-'))
                Replace((char)symbol, Unknown);
        }
        if (settings["equate"].Length > 0)
            ReadEquates();
    }

    /// <summary>Null if neither the caller nor the block says.</summary>
    public DataType? Type { get; }

    /// <summary>The alphabet, if it has codes for sets of states.</summary>
    private Alphabet? Residues =>
        Type switch
        {
            DataType.Dna => Alphabet.Dna,
            DataType.Protein => Alphabet.Protein,
            _ => null,
        };

    /// <summary>What stands for a set of states in a row that is yet to be standardised.</summary>
    public byte SymbolForSet(HashSet<char> states)
    {
        if (states.Count == 1)
            return (byte)states.First();
        byte code = Joined(states);
        return replacements[code] == code ? code : Unknown;
    }

    public void Standardise(byte[][] rows, DotMeaning dots)
    {
        if (settings.Symbol("matchchar") is { } match)
            MatchSymbol.Resolve(rows, match);
        else if (replacements['.'] == '.')
            MatchSymbol.ResolveDots(rows, dots, lines);
        foreach (byte[] row in replacesAny ? rows : [])
        {
            foreach (ref byte symbol in row.AsSpan())
                symbol = replacements[symbol];
        }
        foreach (var (type, sites) in parts.Where(part => part.Type != DataType.Multistate))
        {
            SymbolCodes codes = type == DataType.Dna ? SymbolCodes.Dna() : SymbolCodes.Protein();
            foreach (byte[] row in rows)
            {
                for (int site = 0; site < row.Length; site++)
                    row[site] = sites[site] ? codes.Simplified(row[site]) : row[site];
            }
        }
    }

    [GeneratedRegex(@"([a-z]+)\s*:([^a-z)]*)")]
    private static partial Regex MixedPart();

    [GeneratedRegex(@"([!-~])\s*=\s*([({][^)}]*[)}]|[!-~])")]
    private static partial Regex Equate();

    private DataType ReadType(string name) =>
        name switch
        {
            "dna" or "rna" or "nucleotide" => DataType.Dna,
            "protein" or "aminoacid" or "aa" => DataType.Protein,
            "standard" or "restriction" or "binary" or "integer" or "snp" => DataType.Multistate,
            _ when name.StartsWith("mixed", StringComparison.Ordinal) => ReadMixedType(name),
            _ => throw lines.Error(
                $"DATATYPE {TaxonNames.Show(name)} cannot be read; give DNA, RNA, protein or standard characters, "
                    + "or a distance matrix"
            ),
        };

    /// <summary>MrBayes's MIXED(DNA:1-100,STANDARD:101-.).</summary>
    private DataType ReadMixedType(string text)
    {
        foreach (Match part in MixedPart().Matches(text))
        {
            var list = new NexusSiteList("DATATYPE", lines.Number, [part.Groups[2].Value]);
            parts.Add((ReadType(part.Groups[1].Value), list.Sites(settings.Sites, lines.Source)));
        }
        if (parts.Count > 0 && parts.TrueForAll(part => part.Type == parts[0].Type))
        {
            // With one kind of data, ambiguity codes can stay.
            DataType only = parts[0].Type;
            parts.Clear();
            return only;
        }
        lines.Context.Warn(
            $"{lines.Source}: the matrix mixes kinds of data; all its sites are read as unordered multistate characters"
        );
        return DataType.Multistate;
    }

    /// <summary>States such as + and -, or a and A under RESPECTCASE, get digits and letters instead.</summary>
    private void RenameStates()
    {
        char[] states =
        [
            .. settings["symbols"].Where(symbol => symbol is > ' ' and < '~' and not ('?' or ',')).Distinct(),
        ];
        bool caseMatters =
            settings.IsOn("respectcase") && states.DistinctBy(char.ToUpperInvariant).Count() < states.Length;
        if (
            !caseMatters
            && states.All(symbol =>
                char.IsAsciiLetterOrDigit(symbol)
                || symbol == settings.Symbol("gap")
                || (symbol == '-' && states.Length > 2)
            )
        )
            return;
        if (states.Length > SymbolCensus.States.Length)
            throw lines.Error(Limits.Exceeded("the number of symbols", SymbolCensus.States.Length));
        for (int state = 0; state < states.Length; state++)
            Replace(states[state], (byte)SymbolCensus.States[state]);
    }

    /// <summary>
    /// Case matters in EQUATE. A letter also covers its other case only if that would mean nothing otherwise.
    /// </summary>
    private void ReadEquates()
    {
        Dictionary<char, byte> meanings = [];
        foreach (Match equate in Equate().Matches(settings["equate"]))
        {
            char[] states = [.. equate.Groups[2].Value.Where(symbol => !"(){}, ".Contains(symbol))];
            char symbol = equate.Groups[1].Value[0];
            meanings[symbol] =
                states is [< '\x7F' and var only] && meanings.TryGetValue(only, out byte earlier)
                    ? earlier
                    : Joined(states);
        }
        foreach (var (symbol, meaning) in meanings)
        {
            char otherCase = char.IsUpper(symbol) ? char.ToLowerInvariant(symbol) : char.ToUpperInvariant(symbol);
            if (!settings.IsOn("respectcase") && !meanings.ContainsKey(otherCase) && !HasMeaning(otherCase))
                replacements[otherCase] = meaning;
            (replacements[symbol], replacesAny) = (meaning, true);
        }
    }

    private bool HasMeaning(char symbol) =>
        replacements[symbol] != symbol
        || settings["symbols"].Contains(symbol, StringComparison.OrdinalIgnoreCase)
        || IsResidue(char.ToUpperInvariant(symbol));

    private bool IsResidue(char symbol) =>
        Residues is { } alphabet
        && (alphabet.Symbols.Contains(symbol) || alphabet.Ambiguities.Any(code => code.Symbol == symbol));

    /// <summary>
    /// The standard symbol for some states: their IUPAC code if they have one, and otherwise unknown.
    /// </summary>
    private byte Joined(IEnumerable<char> written)
    {
        HashSet<char> states =
        [
            .. written.Select(symbol => symbol < '\x7F' ? char.ToUpperInvariant((char)replacements[symbol]) : '?'),
        ];
        if (Type == DataType.Dna && states.Remove('U'))
            states.Add('T');
        if (states.Count == 1)
            return (byte)states.First();
        char code = Residues?.Ambiguities.FirstOrDefault(ambiguity => states.SetEquals(ambiguity.States)).Symbol
            ?? default;
        return code == default ? Unknown : (byte)code;
    }

    private void Replace(char symbol, byte replacement)
    {
        replacesAny = true;
        replacements[symbol] = replacement;
        if (!settings.IsOn("respectcase"))
            replacements[char.ToUpperInvariant(symbol)] = replacements[char.ToLowerInvariant(symbol)] = replacement;
    }
}
