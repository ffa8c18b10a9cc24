using System.Text.RegularExpressions;
using Sbix.Formats;
using Sbix.Runtime;
using Sbix.Trees;

namespace Sbix.Drawing;

/// <summary>
/// The column of a table that names the taxa, found by its content, and through it each taxon's values.
/// </summary>
internal sealed partial class NameColumn
{
    private const string Decisive = "taxon";

    private readonly MetadataTable table;
    private readonly IReadOnlyList<string> taxa;

    /// <summary>For each column and row, the taxon that the cell names, if any.</summary>
    private readonly string?[][] named;
    private readonly int chosen;

    /// <summary>
    /// The columns that are <paramref name="shown"/> hold values, so they are the last to be taken for names.
    /// </summary>
    public NameColumn(MetadataTable table, IReadOnlyList<string> taxa, IReadOnlyList<int> shown, RunContext context)
    {
        (this.table, this.taxa) = (table, taxa);
        Func<string, int> placeOf = LeafFinder.PlaceAmong(taxa);
        string? TaxonOf(string name) => placeOf(name) is >= 0 and var place ? taxa[place] : null;
        named = [.. Columns.Select(column => Array.ConvertAll(table.Column(column), TaxonOf))];

        int best = Columns.MaxBy(TaxonCount);
        if (TaxonCount(best) == 0)
            throw new InputException(
                table.Source,
                $"no column names the taxa of the tree, such as '{taxa[0]}'; spell them as in the tree"
            );
        if (TaxonOf(table.Header[best]) is { } first && !named[best].Contains(first))
            throw new InputException(
                table.Source,
                $"the first row is about '{first}'; add a header row that names the columns"
            );

        chosen = named[best].All(taxon => taxon is null || taxon.All(char.IsAsciiDigit))
            ? AmongNumbers(best, shown)
            : best;
        if (table.HoldsRowNumbers(chosen))
        {
            context.Warn(
                $"{table.Source}: the taxa were matched to {Describe(chosen)}, which looks like row numbers; "
                    + $"if that is meant, head it '{Decisive}'"
            );
        }
    }

    private IEnumerable<int> Columns => Enumerable.Range(0, table.Header.Length);

    /// <summary>The first column that holds neither the names nor row numbers.</summary>
    public int FirstBeside() =>
        Columns.Where(column => column != chosen && !table.HoldsRowNumbers(column)).Cast<int?>().FirstOrDefault()
        ?? throw new InputException(table.Source, "has only names and row numbers; add a column of values");

    /// <summary>The cell of each taxon that has a row, as it is written.</summary>
    public Dictionary<string, string> CellsOf(int column)
    {
        var values = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var (row, value) in table.Column(column).Index())
        {
            if (named[chosen][row] is { } taxon && !values.TryAdd(taxon, value) && values[taxon] != value)
                throw new InputException(
                    table.Source,
                    table.LineOf(row),
                    $"'{taxon}' has both '{values[taxon]}' and '{value}'; keep one row for each taxon"
                );
        }
        return values;
    }

    /// <summary>
    /// The value of each taxon that has one. A warning names the others, and says what <paramref name="follows"/>.
    /// </summary>
    public Dictionary<string, string> ValuesOf(int column, RunContext context, string follows = "get no colour")
    {
        Dictionary<string, string> values = WithoutMissing(CellsOf(column));
        string[] absent = [.. taxa.Where(taxon => !values.ContainsKey(taxon))];
        if (absent.Length > 0)
            context.Warn(
                $"{table.Source}: no '{table.Header[column]}' for {TaxonIndex.Describe(absent)}; "
                    + $"such taxa {follows}"
            );
        return values;
    }

    /// <summary>NA is a missing value, except among codes such as EU, where it may be North America.</summary>
    private static Dictionary<string, string> WithoutMissing(Dictionary<string, string> values)
    {
        var scale = new ValueScale(values.Values);
        int amounts = values
            .Values.Where(value => !CellValues.IsUnknown(value))
            .Sum(value => double.IsNaN(scale[value]) ? -1 : 1);
        bool mayBeCodes =
            amounts <= 0
            && values.Values.Any(value =>
                value is not ("NA" or "ND") && value.Length is 2 or 3 && value.All(char.IsAsciiLetterUpper)
            );
        return values
            .Where(taxon => !CellValues.IsUnknown(taxon.Value) || (mayBeCodes && taxon.Value is "NA" or "ND"))
            .ToDictionary();
    }

    [GeneratedRegex(
        @"(^|[\W_])(id|tips?)([\W_]|$)|name|sample|tax(on|a)|label|strain|isolate|accession|specimen",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameHeading();

    /// <summary>
    /// When the taxa are numbers, row numbers and ages match them too, so the best match proves little, and headings
    /// must tell.
    /// </summary>
    private int AmongNumbers(int best, IReadOnlyList<int> shown)
    {
        bool IsHeadedAsNames(int column) =>
            NameHeading().IsMatch(table.Header[column]) && !table.HoldsRowNumbers(column);
        bool NamesNoneTwice(int column) => TaxonCount(column) == named[column].Count(taxon => taxon is not null);
        bool IsRival(int column) =>
            column == best
            || (TaxonCount(column) > 0 && IsHeadedAsNames(column))
            || (2 * TaxonCount(column) >= TaxonCount(best) && NamesNoneTwice(column));

        int[] rivals = [.. Columns.Where(IsRival)];
        Predicate<int>[] preferences =
        [
            column => table.Header[column].Equals(Decisive, StringComparison.OrdinalIgnoreCase),
            column => !shown.Contains(column),
            IsHeadedAsNames,
        ];
        foreach (Predicate<int> isPreferred in preferences)
            rivals = Array.FindAll(rivals, isPreferred) is { Length: > 0 } preferred ? preferred : rivals;

        int other = Array.FindIndex(rivals, column => !named[column].SequenceEqual(named[rivals[0]]));
        return other < 0
            ? rivals.MinBy(table.HoldsRowNumbers)
            : throw new InputException(
                table.Source,
                $"both {Describe(rivals[0])} and {Describe(rivals[other])} could name the taxa; "
                    + $"head the right one '{Decisive}'"
            );
    }

    private int TaxonCount(int column) => named[column].OfType<string>().Distinct().Count();

    private string Describe(int column) =>
        table.Header[column].Length > 0
            ? $"column '{table.Header[column]}'"
            : FormattableString.Invariant($"column {column + 1}");
}
