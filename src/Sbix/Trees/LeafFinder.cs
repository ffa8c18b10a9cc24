namespace Sbix.Trees;

/// <summary>Finds the leaves of a tree by the names that people have in their lists and tables.</summary>
internal sealed class LeafFinder(Tree tree)
{
    private const int MostListed = 100;

    private readonly int[] leaves = [.. tree.Leaves()];
    private readonly Func<string, int> placeOf = PlaceAmong(tree.LeafNames());

    /// <summary>
    /// The place of a name among some taxa, or -1. Trees often have underscores where tables have spaces; an exact
    /// match comes first.
    /// </summary>
    public static Func<string, int> PlaceAmong(IReadOnlyList<string> taxa)
    {
        Dictionary<string, int> Places(Func<string, string> key)
        {
            var places = new Dictionary<string, int>(taxa.Count, StringComparer.Ordinal);
            foreach (var (place, taxon) in taxa.Select(key).Index())
                places[taxon] = places.ContainsKey(taxon) ? -1 : place;
            return places;
        }
        static string Loose(string name) => name.Replace('_', ' ');
        Dictionary<string, int> exact = Places(taxon => taxon);
        Dictionary<string, int>? loose = null;
        return name =>
            exact.TryGetValue(name, out int place)
                ? place
                : (loose ??= Places(Loose)).GetValueOrDefault(Loose(name), -1);
    }

    public bool Has(string name) => placeOf(name) >= 0;

    /// <summary>Each leaf once. Names that the tree lacks are an error in <paramref name="source"/>.</summary>
    public int[] Require(IEnumerable<string> names, string source)
    {
        ILookup<bool, (string Name, int Place)> found = names
            .Select(name => (name, placeOf(name)))
            .ToLookup(pair => pair.Item2 >= 0);
        string[] unknown = [.. found[false].Select(pair => pair.Name).Distinct()];
        return unknown.Length == 0
            ? [.. found[true].Select(pair => leaves[pair.Place]).Distinct()]
            : throw new InputException(
                source,
                $"no taxon is named {TaxonIndex.Describe(unknown, MostListed)}; spell the names as in the tree"
            );
    }
}
