using System.Collections;
using System.Text.RegularExpressions;

namespace Sbix.Formats;

/// <summary>
/// A list of characters as NEXUS writes it, such as <c>4 10-20 31-.\3 introns</c>, or as a vector of 0s and 1s.
/// <paramref name="Command"/> and <paramref name="Line"/> are for messages.
/// </summary>
internal sealed partial record NexusSiteList(
    string Command,
    long Line,
    IReadOnlyList<string> Parts,
    bool IsVector = false
)
{
    private const int MostNesting = 50;

    /// <summary>In a CHARPARTITION, the part that has all the characters which the others lack.</summary>
    public bool IsRemainder => Parts is [var word] && word.Equals("remainder", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Which of <paramref name="count"/> sites are listed. <paramref name="sets"/> has the named sets, by their keys.
    /// </summary>
    public BitArray Sites(int count, string source, IReadOnlyDictionary<string, NexusSiteList>? sets = null) =>
        new Reader(count, source, sets ?? new Dictionary<string, NexusSiteList>()).Read(this, depth: 0);

    [GeneratedRegex(@"[-\\/]|[^-\\/\s,]+")]
    private static partial Regex Token();

    private sealed class Reader(int count, string source, IReadOnlyDictionary<string, NexusSiteList> sets)
    {
        private readonly Dictionary<string, BitArray> known = [];

        public BitArray Read(NexusSiteList list, int depth)
        {
            if (depth > MostNesting)
                throw Fault(list, "is defined by itself; correct it");
            if (list.IsVector)
                return ReadVector(list);

            var tokens = new Queue<string>(list.Parts.SelectMany(Split));
            var listed = new BitArray(count);
            while (tokens.Count > 0)
            {
                IEnumerable<int> sites = ReadRun(list, tokens, listed, depth);
                int step = Take(tokens, "\\") || Take(tokens, "/") ? ReadStep(list, tokens) : 1;
                foreach (int site in sites.Where((_, index) => index % step == 0))
                    listed[site] = true;
            }
            return listed;
        }

        private static bool Take(Queue<string> tokens, string token) =>
            tokens.TryPeek(out string? next) && next == token && tokens.TryDequeue(out _);

        /// <summary>The name of a set may hold a hyphen.</summary>
        private IEnumerable<string> Split(string part) =>
            sets.ContainsKey(NexusTaxa.Key(part)) ? [part] : Token().Matches(part).Select(token => token.Value);

        private IEnumerable<int> ReadRun(NexusSiteList list, Queue<string> tokens, BitArray listed, int depth)
        {
            string word = tokens.Dequeue(),
                key = NexusTaxa.Key(word);
            if (NexusTaxa.NumberIn(word) is null && sets.TryGetValue(key, out NexusSiteList? named))
            {
                BitArray members = known.GetValueOrDefault(key) ?? (known[key] = Read(named, depth + 1));
                return Enumerable.Range(0, count).Where(members.Get);
            }
            if (key == "REMAINDER")
                return Enumerable.Range(0, count).Where(site => !listed[site]).ToArray();
            if (key is "ALL" or "*")
                return Enumerable.Range(0, count);
            int first = Position(list, word);
            int last = Take(tokens, "-") ? Position(list, tokens.TryDequeue(out string? end) ? end : "-") : first;
            return last >= first
                ? Enumerable.Range(first - 1, last - first + 1)
                : throw Fault(list, $"has the range {first}-{last}; put the lower number first");
        }

        private int Position(NexusSiteList list, string word) =>
            (word == "." ? count : NexusTaxa.NumberIn(word)) switch
            {
                null => throw Fault(
                    list,
                    $"names {TaxonNames.Show(word)}, which is no CHARSET; list the characters by number"
                ),
                int site when site < 1 || site > count => throw Fault(
                    list,
                    $"names character {site}, but they run from 1 to {count}; correct it"
                ),
                int site => site,
            };

        private int ReadStep(NexusSiteList list, Queue<string> tokens) =>
            tokens.TryDequeue(out string? word) && NexusTaxa.NumberIn(word) is > 0 and int step
                ? step
                : throw Fault(list, "has no number after its '\\'; add the step");

        private BitArray ReadVector(NexusSiteList list)
        {
            string marks = string.Concat(list.Parts);
            return marks.Length == count && !marks.AsSpan().ContainsAnyExcept('0', '1')
                ? new BitArray([.. marks.Select(mark => mark == '1')])
                : throw Fault(list, $"is a VECTOR, but not one of {count} 0s and 1s; correct it");
        }

        private InputException Fault(NexusSiteList list, string problem) =>
            new(source, list.Line, $"{list.Command} {problem}");
    }
}
