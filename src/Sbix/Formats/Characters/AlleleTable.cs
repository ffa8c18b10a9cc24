using System.Text.RegularExpressions;
using Sbix.Distances.Kinds;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>Reads the calls of a cgMLST or MLST table, as chewBBACA and EnteroBase write them.</summary>
internal static partial class AlleleTable
{
    /// <summary>The hexadecimal digits of a CRC-32, the shortest hash in use.</summary>
    private const int ShortestHash = 8;

    private static readonly string[] FailureCodes =
    [
        "LNF",
        "PLNF",
        "PLOT3",
        "PLOT5",
        "LOTSC",
        "NIPH",
        "NIPHEM",
        "ALM",
        "ASM",
        "PAMA",
    ];

    /// <summary>Whether only an allele caller would have written this.</summary>
    public static bool IsCallerCode(string cell) =>
        FailureCodes.Contains(cell) || cell.StartsWith("INF-", StringComparison.Ordinal);

    public static bool IsCall(string cell) => AlleleOf(cell) is not null;

    /// <summary>Whether it is a call, and no missing one.</summary>
    public static bool IsAllele(string cell) => AlleleOf(cell) is [_, ..];

    public static AlleleProfiles Of(CodedTable table)
    {
        if (Enumerable.Range(0, table.ColumnCount).SelectMany(table.TextsOf).FirstOrDefault(IsDoubtful) is { } doubtful)
            table.Table.Context.Note(
                $"{table.Table.Source}: negative, partial and multiple calls, such as {TaxonNames.Show(doubtful)}, "
                    + "count as missing"
            );
        string[] names = table.Names.Complete();
        var numbers = new ushort[table.ColumnCount][];
        table.Table.Context.For(numbers.Length, (locus, _) => numbers[locus] = AlleleNumbers(table, locus));
        table.Table.Context.For(names.Length, (isolate, _) =>
        {
            ushort[] row = table.Rows[isolate];
            for (int locus = 0; locus < row.Length; locus++)
                row[locus] = numbers[locus][row[locus]];
        });
        return new AlleleProfiles(table.Table.Source, names, [.. table.Rows]);
    }

    /// <summary>
    /// For each text of a column, a number from 1 up that all spellings of its allele share, or 0 for no call.
    /// </summary>
    private static ushort[] AlleleNumbers(CodedTable table, int locus)
    {
        const string Problem =
            "which is no allele and no mark of a missing call; correct it, remove the column, or state another kind";
        Dictionary<string, ushort> alleles = new() { [""] = 0 };
        List<ushort> numbers = [];
        foreach (string text in table.TextsOf(locus))
        {
            string allele = AlleleOf(text) ?? throw table.Error(locus, text, Problem, Remedy.StateKind);
            alleles.TryAdd(allele, (ushort)alleles.Count);
            numbers.Add(alleles[allele]);
        }
        return [.. numbers];
    }

    /// <summary>
    /// One spelling for each allele; empty for a missing call, and null for any other text. Hashes stay text, so none
    /// overflows.
    /// </summary>
    private static string? AlleleOf(string cell)
    {
        if (Words.IsDigits(cell))
            return cell.TrimStart('0');
        if (
            CellValues.IsUnknown(cell)
            || FailureCodes.Contains(cell)
            || cell is "None" or "N" or "X"
            || IsDoubtful(cell)
        )
            return "";

        // A star marks an allele that is numbered apart from the schema's.
        string bare = CellValues.PlainInteger(cell.StartsWith("INF-", StringComparison.Ordinal) ? cell[4..] : cell);
        if (Words.IsDigits(bare.TrimStart('*')))
            return bare.TrimStart('0');
        return bare.Length >= ShortestHash && bare.All(char.IsAsciiHexDigit) ? bare.ToLowerInvariant() : null;
    }

    private static bool IsDoubtful(string cell) =>
        !Words.IsDigits(cell) && Doubtful().IsMatch(CellValues.PlainInteger(cell));

    /// <summary>EnteroBase's -12, mlst's ~12 and 12?, SRST2's 12*, and two alleles at one locus.</summary>
    [GeneratedRegex(@"^([-~][0-9]+\??|[0-9]+[*?]+|[0-9]+([;/][0-9]+)+|new|novel)$", RegexOptions.IgnoreCase)]
    private static partial Regex Doubtful();
}
