using Sbix.Distances.Kinds;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Gathers words or cognate IDs that come one by one, in any order.</summary>
internal sealed class WordListBuilder(string source)
{
    private readonly Dictionary<string, int> concepts = [];
    private readonly Dictionary<string, string> texts = [];
    private readonly List<Dictionary<int, string[]>> lists = [];
    private int zeros;
    private int numberedIds;
    private int otherIds;
    private string? firstOtherId;

    public TaxonNames Names { get; } = new(source);

    public int AddLanguage(string name, long line)
    {
        lists.Add([]);
        return Names.Add(name, line);
    }

    /// <summary>The number of a language, which is added if it is new.</summary>
    public int Language(string name, long line) =>
        Names.IndexOf(name) is >= 0 and var known ? known : AddLanguage(name, line);

    public void Add(int language, string concept, string word)
    {
        concepts.TryAdd(concept, concepts.Count);
        texts.TryAdd(word, word);
        lists[language][concepts[concept]] = [.. lists[language].GetValueOrDefault(concepts[concept], []), texts[word]];
    }

    /// <summary>Adds the cognate IDs in a cell. A word may be in several numbered sets, as in "3, 7".</summary>
    public void AddCognates(int language, string concept, string cell, bool zeroIsNone)
    {
        string whole = CellValues.PlainInteger(cell);
        string[] parts =
        [
            .. whole.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(CellValues.PlainInteger),
        ];
        foreach (
            string id in Array.TrueForAll(parts, Words.IsDigits)
                ? parts.Select(part => part.TrimStart('0').PadLeft(1, '0'))
                : [whole]
        )
        {
            if (id == "0" && zeroIsNone)
                zeros++;
            else if (!CellValues.IsUnknown(id) && id != "None")
            {
                Add(language, concept, id);
                if (Words.IsDigits(id))
                    numberedIds++;
                else if (otherIds++ == 0)
                    firstOtherId = id;
            }
        }
    }

    public void WarnOfOddIds(RunContext context)
    {
        if (firstOtherId is not null && otherIds * 4 < numberedIds)
            context.Warn(
                $"{source}: {otherIds} of the cognate IDs, such as {TaxonNames.Show(firstOtherId)}, are not numbers "
                    + "like the rest, and count as sets of their own; correct them if they are not"
            );
        if (zeros > 0)
            context.Warn(
                $"{source}: {zeros} words have the cognate ID 0, which marks a word in no set yet, "
                    + "and count as missing; if it is a set, give it another ID"
            );
    }

    /// <summary>The concepts that only one language has.</summary>
    public List<string> LoneConcepts()
    {
        Dictionary<int, int> holders = lists.SelectMany(list => list.Keys).CountBy(concept => concept).ToDictionary();
        return [.. concepts.Keys.Where(concept => holders[concepts[concept]] == 1)];
    }

    public WordLists Build(bool areCognates)
    {
        string[] names = Names.Complete();
        if (lists.FindIndex(list => list.Count == 0) is >= 0 and var empty)
        {
            throw new InputException(
                source,
                Names.LineOf(empty),
                $"{TaxonNames.Show(names[empty])} has no word that counts; remove it"
            );
        }
        RowBuffer.RequireMemory(names.Length, 8L * concepts.Count, source);
        string[][] ByConcept(Dictionary<int, string[]> list) =>
            [.. Enumerable.Range(0, concepts.Count).Select(concept => list.GetValueOrDefault(concept, []))];
        return new WordLists(source, names, [.. lists.Select(ByConcept)], areCognates);
    }
}
