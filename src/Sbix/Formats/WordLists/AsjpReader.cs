using Sbix.Distances.Kinds;

namespace Sbix.Formats;

/// <summary>Reads the word lists of the Automated Similarity Judgment Program, as text or as its wide table.</summary>
internal sealed class AsjpReader(string source)
{
    private const int LeadingColumns = 10;
    private const int SwadeshConcepts = 100;
    private const int MostSynonyms = 2;
    private const int LongestEntry = 1000;

    /// <summary>The 40 concepts that count, with their numbers in Swadesh's list.</summary>
    private static readonly (int Number, string Gloss)[] Concepts =
    [
        (1, "I"),
        (2, "you"),
        (3, "we"),
        (11, "one"),
        (12, "two"),
        (18, "person"),
        (19, "fish"),
        (21, "dog"),
        (22, "louse"),
        (23, "tree"),
        (25, "leaf"),
        (28, "skin"),
        (30, "blood"),
        (31, "bone"),
        (34, "horn"),
        (39, "ear"),
        (40, "eye"),
        (41, "nose"),
        (43, "tooth"),
        (44, "tongue"),
        (47, "knee"),
        (48, "hand"),
        (51, "breast"),
        (53, "liver"),
        (54, "drink"),
        (57, "see"),
        (58, "hear"),
        (61, "die"),
        (66, "come"),
        (72, "sun"),
        (74, "star"),
        (75, "water"),
        (77, "stone"),
        (82, "fire"),
        (85, "path"),
        (86, "mountain"),
        (92, "night"),
        (95, "full"),
        (96, "new"),
        (100, "name"),
    ];

    private readonly WordListBuilder lists = new(source);
    private readonly Dictionary<string, char> sounds = [];

    /// <summary>
    /// A file starts with a head, whose second line is a Fortran format, or else with its first list.
    /// </summary>
    public static Resemblance Recognise(FileHead head)
    {
        if (head.Opening.FirstDataIf(_ => true) is not { } first)
            return Resemblance.None;
        LineReader lines = head.Lines;
        using LineReader.Bookmark start = lines.LookAhead();
        ReadOnlySpan<byte> line;
        while (lines.NextFilled(out line) && lines.Number <= first) { }
        bool namesList = head.Opening.FirstData.IndexOf((byte)'{') > 0 && head.Opening.FirstData[^1] == '}';
        return Resemblance.SureIf(
            Words.TrimStart(line).StartsWith("(I4,"u8)
                || (namesList && lines.NextFilled(out line) && line.IndexOf("//"u8) > 0)
        );
    }

    public static bool IsTable(HeadedRows table) =>
        table.ColumnOf("names") >= 0 && table.ColumnOf("wls_fam", "iso") >= 0 && table.ColumnOf("louse", "liver") >= 0;

    public static WordLists ReadText(LineReader lines)
    {
        var reader = new AsjpReader(lines.Source);
        int language = -1;
        bool followsName = false;
        while (lines.NextFilled(out ReadOnlySpan<byte> bytes))
        {
            // What follows the slashes is a remark, often in a legacy code page.
            int end = bytes.IndexOf("//"u8),
                brace = bytes.IndexOf((byte)'{');
            bool hasWords = end >= 0 || (!followsName && bytes.Contains((byte)'\t'));
            bool isEntry = language >= 0 && hasWords && Words.IsDigits(Words.First(bytes));
            if (isEntry)
                reader.AddEntry(language, lines.Decode(Words.Trim(end < 0 ? bytes : bytes[..end])), lines.Number);
            else if (brace > 0)
                language = reader.lists.AddLanguage(lines.Decode(Words.Trim(bytes[..brace])), lines.Number);
            else if (language >= 0 && !followsName)
                throw lines.Error(
                    $"{LineReader.Show(bytes)} is neither a NAME{{...}} nor an entry like '1 I Ei //'; correct it"
                );
            followsName = !isEntry && brace > 0;
        }
        return reader.lists.Build(areCognates: false);
    }

    public static WordLists ReadTable(HeadedRows table)
    {
        var reader = new AsjpReader(table.Source);
        int name = table.ColumnOf("names");
        bool hasAll = name == 0 && table.Headings.Length == LeadingColumns + SwadeshConcepts;
        int[] columns = Array.ConvertAll(Concepts, concept => table.ColumnOf(concept.Gloss) is >= 0 and var named
                ? named
            : hasAll ? LeadingColumns + concept.Number - 1
            : -1);
        foreach (TableRow row in table.Body(columns.Max() + 1))
        {
            int language = reader.lists.AddLanguage(row[name], row.Line);
            foreach (var (column, concept) in columns.Zip(Concepts).Where(pair => pair.First >= 0))
                reader.AddWords(language, concept.Gloss, row[column], row.Line);
        }
        return reader.lists.Build(areCognates: false);
    }

    /// <summary>An entry is a number, a gloss, a tab and the words.</summary>
    private void AddEntry(int language, string entry, long line)
    {
        string[] parts = entry.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries);
        int tab = entry.IndexOf('\t', Math.Min(entry.Length, parts[0].Length + 1));
        string words = tab >= 0 ? entry[tab..] : parts.ElementAtOrDefault(2) ?? "";
        int number = NexusTaxa.NumberIn(parts[0]) ?? 0;
        if (Array.Find(Concepts, concept => concept.Number == number).Gloss is { } gloss)
            AddWords(language, gloss, words, line);
    }

    private void AddWords(int language, string concept, string entry, long line)
    {
        if (entry.Length > LongestEntry)
            throw new InputException(
                source,
                line,
                Limits.Exceeded($"the length of the entry for '{concept}'", LongestEntry)
            );
        string bare = string.Concat(entry.Where(symbol => !char.IsWhiteSpace(symbol) && symbol != '%'));
        foreach (
            string word in bare.Split(',')
                .Where(word => word is not ("" or "XXX" or "NA" or "N/A" or "?" or "-"))
                .Take(MostSynonyms)
        )
            lists.Add(language, concept, Sounds(word));
    }

    /// <summary>
    /// The word with one character for each sound. A modifier joins itself and the one, two or three sounds before it.
    /// </summary>
    private string Sounds(string word)
    {
        List<string> parts = [];
        foreach (char symbol in word)
        {
            int joined = Math.Min(
                parts.Count,
                symbol switch
                {
                    '"' or '*' => 1,
                    '~' => 2,
                    '$' => 3,
                    _ => 0,
                }
            );
            string sound = string.Concat(parts[^joined..]) + symbol;
            parts.RemoveRange(parts.Count - joined, joined);
            parts.Add(sound);
        }
        parts.ForEach(sound => sounds.TryAdd(sound, (char)sounds.Count));
        return sounds.Count <= char.MaxValue
            ? string.Concat(parts.Select(sound => sounds[sound]))
            : throw new InputException(source, Limits.Exceeded("the number of different sounds", char.MaxValue));
    }
}
