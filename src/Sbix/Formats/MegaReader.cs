using Sbix.Distances;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Formats;

/// <summary>
/// Reads MEGA files: statements that start with '!', and then sequences or distances under names that start with '#'.
/// </summary>
internal sealed class MegaReader
{
    private readonly LineReader lines;
    private readonly Scanner scanner;
    private readonly ReadOptions options;
    private readonly Dictionary<string, string> format = new(StringComparer.OrdinalIgnoreCase);

    private MegaReader(LineReader lines, ReadOptions options) =>
        (this.lines, scanner, this.options) = (lines, new Scanner(lines), options);

    public static bool IsFirstLine(ReadOnlySpan<byte> line) =>
        Words.First(line).Length == 5 && Words.StartsWithIgnoringCase(line, "#mega"u8);

    public static Dataset Read(LineReader lines, ReadOptions options)
    {
        var reader = new MegaReader(lines, options);
        reader.ReadHeader();
        return reader.Has("DataType", "dist") || reader.Has("DataFormat", "lower") || reader.Has("DataFormat", "upper")
            ? reader.ReadMatrix()
            : reader.ReadAlignment();
    }

    private bool Has(string key, string valueStart) =>
        format.GetValueOrDefault(key, "").StartsWith(valueStart, StringComparison.OrdinalIgnoreCase);

    private byte Symbol(string key, char usual) =>
        (byte)(format.GetValueOrDefault(key) is [var symbol] ? symbol : usual);

    private void ReadHeader()
    {
        if (scanner.SkipSpace() != '#' || !Words.StartsWithIgnoringCase(scanner.RestOfLine, "#mega"u8))
            throw scanner.Error("a MEGA file starts with '#mega'; check the stated format", Remedy.StateFormat);
        scanner.Advance("#mega".Length);

        // Early versions have a title and remarks in free text.
        while (SkipStatements() is not ('#' or Scanner.End))
            scanner.Advance(scanner.RestOfLine.Length);
    }

    /// <summary>
    /// Passes blanks, comments and statements, noting the settings of !Format, and returns what follows.
    /// </summary>
    private int SkipStatements()
    {
        while (scanner.SkipSpace() == '!')
        {
            bool isFormat = Words.StartsWithIgnoringCase(scanner.RestOfLine, "!format"u8);
            bool isTitle = Words.StartsWithIgnoringCase(scanner.RestOfLine, "!title"u8);
            if (isTitle && scanner.RestOfLine.LastIndexOf((byte)';') is > 0 and var last)
                scanner.Advance(last);
            scanner.ClearText();
            for (; !scanner.Take(';'); scanner.Advance())
            {
                if (scanner.Peek() == Scanner.End)
                    throw scanner.Error("a statement that starts with '!' has no closing ';'; add it");
                if (isFormat)
                    scanner.KeepInWord(scanner.Peek());
            }
            string[] words = lines
                .Decode(scanner.Text)
                .Replace("=", " = ", StringComparison.Ordinal)
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            for (int i = 1; i + 1 < words.Length; i++)
            {
                if (words[i] == "=")
                    format[words[i - 1]] = words[i + 1];
            }
        }
        return scanner.Peek();
    }

    /// <summary>A group in braces may follow the name, on its first mention or on all.</summary>
    private string ReadName()
    {
        string name = lines.Decode(scanner.TakeWord([])[1..]);
        return name.EndsWith('}') && name.LastIndexOf('{') is > 0 and var brace
            ? name[..(name[brace - 1] == '_' ? brace - 1 : brace)]
            : name;
    }

    private Alignment ReadAlignment()
    {
        var rows = new InterleavedRows(lines);
        RowBuffer? row = null;
        for (int symbol; (symbol = SkipStatements()) != Scanner.End; )
        {
            if (symbol == '#')
                row = rows.Continue(ReadName());
            else if (symbol == '"')
                scanner.ReadQuoted();
            else
                row!.Append(scanner.TakeWord("["u8));
        }

        byte[][] sequences = rows.ToArrays();
        RequireCount(sequences.Length, "NSeqs", "NTaxa");
        foreach (byte[] sequence in sequences)
        {
            sequence.AsSpan().Replace(Symbol("Missing", '?'), (byte)'?');
            sequence.AsSpan().Replace(Symbol("Indel", '-'), (byte)'-');
        }
        MatchSymbol.Resolve(sequences, Symbol("Identical", (char)Symbol("MatchChar", '.')));
        DataType? declared =
            Has("DataType", "prot") || Has("DataType", "amino") ? DataType.Protein
            : format.ContainsKey("DataType") ? DataType.Dna
            : null;
        Alignment alignment = SequenceRows.OfAlignedFormat(
            rows.Names,
            sequences,
            options with
            {
                DataType = options.DataType ?? declared,
            },
            lines.Context
        );
        RequireCount(sequences[0].Length, "NSites");
        return alignment;
    }

    private DistanceMatrix ReadMatrix()
    {
        var names = new TaxonNames(lines.Source);
        while (SkipStatements() == '#')
        {
            string name = ReadName();
            while (
                scanner.SkipSpace(stopAtLineEnd: true) is not ('\n' or '#' or Scanner.End)
                && name.Length <= Limits.NameLength
            )
                name += " " + lines.Decode(scanner.TakeWord("["u8));
            names.Add(name, lines.Number);
        }
        RequireCount(names.Count, "NTaxa", "NSeqs");

        bool upper = Has("DataFormat", "upper");
        var matrix = new MatrixBuilder(
            lines.Source,
            new MatrixShape(names.Complete().Length, !upper, Diagonal: false, upper),
            options,
            lines.Context
        );
        for (int taxon = 0; taxon < names.Count; taxon++)
        {
            matrix.Names.Add(names[taxon], names.LineOf(taxon));
            ScannedRow.Read(scanner, matrix, Symbol("Missing", '?'));
        }
        return scanner.SkipSpace() == Scanner.End
            ? matrix.Build()
            : throw scanner.Error($"there are more distances than {names.Count} taxa have; check the list of names");
    }

    private void RequireCount(int found, params string[] keys)
    {
        foreach (string key in keys)
        {
            if (long.TryParse(format.GetValueOrDefault(key), out long declared) && declared != found)
                throw scanner.Error(
                    $"!Format says {key}={declared}, but there are {found}; check that the file is complete"
                );
        }
    }
}
