using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Walks through the blocks, commands and words of a NEXUS file, and remembers its taxa, titles and links.
/// </summary>
internal sealed class NexusReader
{
    private string block = "";

    public NexusReader(LineReader lines, bool hasMark = true)
    {
        Scanner = new Scanner(lines);
        Taxa = new NexusTaxaInUse(Scanner);
        if (hasMark && !"#nexus".Equals(Word(), StringComparison.OrdinalIgnoreCase))
            throw Scanner.Error("a NEXUS file starts with '#NEXUS'; check the stated format", Remedy.StateFormat);
    }

    public Scanner Scanner { get; }

    public LineReader Lines => Scanner.Lines;

    public NexusTaxaInUse Taxa { get; }

    /// <summary>The TITLE of the current block, if it has had one.</summary>
    public string? Title { get; private set; }

    /// <summary>The title of the matrix that the current block links to, if any.</summary>
    public string? LinkedCharacters { get; private set; }

    public static bool IsFirstLine(ReadOnlySpan<byte> line) =>
        Words.StartsWithIgnoringCase(Words.TrimStart(line), "#nexus"u8);

    public static bool IsAhead(LineReader lines)
    {
        using (lines.LookAhead())
            return lines.NextFilled(out ReadOnlySpan<byte> line) && IsFirstLine(line);
    }

    /// <summary>
    /// Enters the next block of one of these lower-case names and returns the name; null at the end of the file.
    /// </summary>
    public string? NextBlock(params string[] wanted)
    {
        while (Scanner.SkipSpace() != Scanner.End)
        {
            if (Scanner.Take(';') || Keyword() != "begin")
                continue;
            (block, Title, LinkedCharacters) = (Keyword() ?? "", null, null);
            Taxa.EnterBlock(block);
            SkipCommand();
            if (wanted.Contains(block))
                return block;
            while (NextCommand() is not null)
                SkipCommand();
            if (block == "taxa" && Title is not null)
                Taxa.Entitle(Title);
        }
        return null;
    }

    /// <summary>
    /// The lower-case name of the next command of the block; null at its end. TAXLABELS, TITLE and LINK are dealt with
    /// here.
    /// </summary>
    public string? NextCommand()
    {
        while (Scanner.SkipSpace() != Scanner.End)
        {
            if (Scanner.Take(';'))
                continue;
            string? command = Keyword();
            if (command == "taxlabels")
                ReadTaxonLabels();
            else if (command == "title")
                Title = string.Join(' ', RestOfCommand());
            else if (command == "link")
                ReadLinks();
            else
                return command is "end" or "endblock" ? null : command;
        }
        return null;
    }

    public void SkipCommand()
    {
        while (Scanner.SkipSpace() is not (';' or Scanner.End))
            ReadWord(";=,(");
        Scanner.Take(';');
    }

    /// <summary>
    /// The next word, quoted or up to a blank or one of <paramref name="ends"/>; null at the end of the command.
    /// </summary>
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
                while (
                    value.StartsWith("mixed", StringComparison.OrdinalIgnoreCase)
                    && !value.EndsWith(')')
                    && value.Length < 1 << 16
                    && Word(ends: ";") is { } more
                )
                    value += " " + more;
            }
            settings[key] = key == "equate" ? $"{settings.GetValueOrDefault(key)} {value}" : value;
        }
    }

    /// <summary>The name for a row's label, which may be a taxon's number or another spelling of its name.</summary>
    public string TaxonName(string word) => Taxa.Find(word) ?? word;

    /// <summary>Reads the rest of a block, and its MATRIX, if it has one, with <paramref name="read"/>.</summary>
    public T? ReadMatrixBlock<T>(Func<NexusSettings, T> read, List<NexusSiteList>? eliminated = null)
        where T : class
    {
        Dictionary<string, string> settings = [];
        T? matrix = null;
        while (NextCommand() is { } command)
        {
            if (command is "dimensions" or "format")
                ReadSettings(settings);
            else if (command == "eliminate" && eliminated is not null)
                eliminated.Add(new NexusSiteList("ELIMINATE", Lines.Number, RestOfCommand()));
            else if (command != "matrix")
                SkipCommand();
            else if (matrix is not null)
                throw Scanner.Error("the block has a second MATRIX; give each its own block");
            else
                matrix = read(new NexusSettings(settings, this));
        }
        return matrix;
    }

    /// <summary>Passes the semicolon after the last row of a matrix.</summary>
    public void EndMatrix(string announced)
    {
        if (Scanner.SkipSpace() == Scanner.End)
            throw Scanner.Error("the matrix does not end in ';'; check that the file is complete");
        if (!Scanner.Take(';'))
        {
            throw Scanner.Error(
                $"{LineReader.Show(Words.First(Scanner.RestOfLine))} follows the {announced} that were announced; "
                    + "correct DIMENSIONS or FORMAT"
            );
        }
    }

    /// <summary>
    /// A no-break space would join a command to its argument, and the two would be passed over as an unknown command.
    /// </summary>
    private string? Keyword()
    {
        string? word = Word();
        return word?.Contains('\u00A0') == true
            ? throw Scanner.Error($"{TaxonNames.Show(word)} holds a no-break space; replace it with a plain blank")
            : word?.ToLowerInvariant();
    }

    private List<string> RestOfCommand()
    {
        List<string> words = [];
        while (Word(ends: ";") is { } word)
            words.Add(word);
        return words;
    }

    private void ReadTaxonLabels()
    {
        var names = new TaxonNames(Lines.Source);
        while (Word(ends: ";") is { } name)
            names.Add(name, Lines.Number);
        Taxa.Define(new NexusTaxa(names.ToArray()));
    }

    private void ReadLinks()
    {
        Dictionary<string, string> links = [];
        ReadSettings(links);
        if (links.TryGetValue("taxa", out string? title))
            Taxa.Link(title);
        LinkedCharacters = links.GetValueOrDefault("characters") ?? LinkedCharacters;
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
        } while (!isAlone && !Words.IsBlank(symbol) && symbol != '[' && !ends.Contains((char)symbol));
    }
}
