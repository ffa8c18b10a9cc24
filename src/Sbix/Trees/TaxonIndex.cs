using static System.FormattableString;

namespace Sbix.Trees;

/// <summary>
/// The taxa of one tree, numbered in its written order, and the way from other trees' leaves to those numbers.
/// </summary>
internal sealed class TaxonIndex
{
    private const int NamesShown = 5;

    private readonly Dictionary<string, int> numbers;
    private readonly string role;

    /// <summary>
    /// <paramref name="role"/> is what messages call <paramref name="tree"/>, such as "the reference tree".
    /// </summary>
    public TaxonIndex(Tree tree, string role)
    {
        this.role = role;
        Names = tree.LeafNames();
        numbers = new Dictionary<string, int>(Names.Length, StringComparer.Ordinal);
        foreach (string name in Names)
        {
            if (!numbers.TryAdd(name, numbers.Count))
                throw Repeated(role, name);
        }
    }

    public string[] Names { get; }

    /// <summary>The first few of <paramref name="names"/>, quoted, for a message.</summary>
    public static string Describe(IReadOnlyCollection<string> names, int most = NamesShown) =>
        string.Join(", ", names.Take(most).Select(name => $"'{name}'"))
        + (names.Count > most ? Invariant($" and {names.Count - most} more") : "");

    /// <summary>
    /// The taxon number of each leaf of <paramref name="other"/>, in written order. The two trees must have the same
    /// leaves.
    /// </summary>
    public int[] NumberLeaves(Tree other, string source)
    {
        var taxa = new List<int>(other.LeafCount);
        var seen = new bool[Names.Length];
        var unknown = new List<string>();
        foreach (string name in other.LeafNames())
        {
            if (!numbers.TryGetValue(name, out int taxon))
            {
                unknown.Add(name);
                continue;
            }
            if (seen[taxon])
                throw Repeated(source, name);
            seen[taxon] = true;
            taxa.Add(taxon);
        }
        if (unknown.Count > 0 || taxa.Count < Names.Length)
            throw Mismatch(source, unknown, [.. Names.Where((_, taxon) => !seen[taxon])]);
        return [.. taxa];
    }

    private static InputException Repeated(string source, string name) =>
        new(source, $"two leaves are named '{name}'; give each leaf its own name");

    private InputException Mismatch(string source, List<string> unknown, List<string> absent)
    {
        string lacks = absent.Count > 0 ? $"it lacks {Describe(absent)}" : "";
        string adds = unknown.Count > 0 ? $"it adds {Describe(unknown)}" : "";
        string both = lacks.Length > 0 && adds.Length > 0 ? ", and " : "";
        return new InputException(
            source,
            $"the leaves differ from those of {role}: {lacks}{both}{adds}; both trees need the same taxa"
        );
    }
}
