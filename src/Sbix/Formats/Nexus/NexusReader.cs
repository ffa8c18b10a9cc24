using System.Globalization;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Walks through the blocks, commands and words of a NEXUS file, and remembers its list of taxa.</summary>
internal sealed class NexusReader
{
    public NexusReader(LineReader lines)
    {
        Scanner = new Scanner(lines);
        if (!"#nexus".Equals(Word(), StringComparison.OrdinalIgnoreCase))
            throw Scanner.Error("a NEXUS file starts with '#NEXUS'; check the stated format", Remedy.StateFormat);
    }

    public Scanner Scanner { get; }

    public LineReader Lines => Scanner.Lines;

    /// <summary>The names of the latest TAXLABELS command, if there was one.</summary>
    public TaxonNames? Taxa { get; private set; }

    public static bool IsFirstLine(ReadOnlySpan<byte> line) => Words.StartsWithIgnoringCase(Words.TrimStart(line), "#nexus"u8);

    /// <summary>Each DATA, CHARACTERS and DISTANCES block is a data set.</summary>
    public static IEnumerable<Dataset> ReadDatasets(LineReader lines, ReadOptions options)
    {
        var nexus = new NexusReader(lines);
        while (nexus.NextBlock("data", "characters", "distances", "unaligned") is { } block)
        {
            if (block == "unaligned")
                throw nexus.Scanner.Error("the block holds unaligned sequences; align them first");
            if (nexus.ReadDataBlock(block == "distances", options) is { } dataset)
                yield return dataset;
        }
    }

    /// <summary>Enters the next block of one of these lower-case names and returns the name; null at the end of the file.</summary>
    public string? NextBlock(params string[] wanted)
    {
        while (Scanner.SkipSpace() != Scanner.End)
        {
            if (Scanner.Take(';') || Keyword() != "begin")
                continue;
            string block = Keyword() ?? "";
            SkipCommand();
            if (wanted.Contains(block))
                return block;
            while (NextCommand() is not null)
                SkipCommand();
        }
        return null;
    }

    /// <summary>The lower-case name of the next command of the block; null at its end. TAXLABELS is dealt with here.</summary>
    public string? NextCommand()
    {
        while (Scanner.SkipSpace() != Scanner.End)
        {
            if (Scanner.Take(';'))
                continue;
            string? command = Keyword();
            if (command != "taxlabels")
                return command is "end" or "endblock" ? null : command;
            Taxa = new TaxonNames(Lines.Source);
            while (Word(ends: ";") is { } name)
                Taxa.Add(name, Lines.Number);
        }
        return null;
    }

    public void SkipCommand()
    {
        while (Scanner.SkipSpace() is not (';' or Scanner.End))
            ReadWord(";=,(");
        Scanner.Take(';');
    }

    /// <summary>The next word, quoted or up to a blank or one of <paramref name="ends"/>; null at the end of the command.</summary>
    public string? Word(string ends = ";=,")
    {
        if (Scanner.SkipSpace() is ';' or Scanner.End)
            return null;
        ReadWord(ends, keep: true);
        return Lines.Decode(Scanner.Text);
    }

    /// <summary>Adds the rest of a command, as keys with or without values, to <paramref name="settings"/>.</summary>
    public void ReadSettings(Dictionary<string, string> settings)
    {
        while (Keyword() is { } key)
        {
            // SplitsTree writes "no diagonal".
            key = key == "no" ? key + Keyword() : key;
            string value = "";
            if (Scanner.SkipSpace() == '=')
            {
                Scanner.Advance();
                value = Word(ends: ";") ?? "";
                while (value.StartsWith("mixed", StringComparison.OrdinalIgnoreCase) && !value.EndsWith(')') && value.Length < 1 << 16
                    && Word(ends: ";") is { } more)
                    value += more;
            }
            settings[key] = key == "equate" ? $"{settings.GetValueOrDefault(key)} {value}" : value;
        }
    }

    /// <summary>The name for a word that may be a taxon's number in the list of taxa.</summary>
    public string TaxonName(string word) =>
        Taxa is not null && Taxa.IndexOf(word) < 0 && int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number >= 1 && number <= Taxa.Count
            ? Taxa[number - 1]
            : word;

    /// <summary>The name of a row of a matrix that has no labels.</summary>
    public string ListedName(int taxon) => taxon < Taxa?.Count
        ? Taxa[taxon]
        : throw Scanner.Error($"the matrix has no labels, and TAXLABELS does not name taxon {taxon + 1}; add the names");

    /// <summary>Passes the semicolon after the last row of a matrix.</summary>
    public void EndMatrix(string announced)
    {
        if (Scanner.SkipSpace() == Scanner.End)
            throw Scanner.Error("the matrix does not end in ';'; check that the file is complete");
        if (!Scanner.Take(';'))
        {
            throw Scanner.Error(
                $"{LineReader.Show(Words.First(Scanner.RestOfLine))} follows the {announced} that were announced; correct DIMENSIONS or FORMAT");
        }
    }

    private string? Keyword() => Word()?.ToLowerInvariant();

    private Dataset? ReadDataBlock(bool isDistances, ReadOptions options)
    {
        Dictionary<string, string> settings = [];
        Dataset? dataset = null;
        while (NextCommand() is { } command)
        {
            if (command == "eliminate")
                Lines.Context.Warn($"{Lines.Source}: line {Lines.Number}: ELIMINATE is not applied; all sites are used");
            if (command is "dimensions" or "format")
                ReadSettings(settings);
            else if (command != "matrix")
                SkipCommand();
            else if (dataset is not null)
                throw Scanner.Error("the block has a second MATRIX; give each its own block");
            else if (isDistances)
                dataset = NexusDistancesReader.Read(this, new NexusSettings(settings, this), options);
            else
                dataset = NexusCharactersReader.Read(this, new NexusSettings(settings, this), options);
        }
        return dataset;
    }

    /// <summary>Reads at least one symbol, so a stray '=' or ',' is a word of its own.</summary>
    private void ReadWord(string ends, bool keep = false)
    {
        if (Scanner.Peek() is '\'' or '"')
        {
            Scanner.ReadQuoted(keep);
            return;
        }
        Scanner.ClearText();
        int symbol = Scanner.Peek();
        bool isAlone = ends.Contains((char)symbol);
        do
        {
            if (keep)
                Scanner.KeepInWord(symbol);
            Scanner.Advance();
            symbol = Scanner.Peek();
        }
        while (!isAlone && !Words.IsBlank(symbol) && symbol != '[' && !ends.Contains((char)symbol));
    }
}
