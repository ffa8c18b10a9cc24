using System.Text.RegularExpressions;

namespace Sbix.Formats;

/// <summary>Reads the output of the program mlst: a file, a scheme, an ST, and calls such as <c>adk(10)</c>.</summary>
internal static partial class MlstReader
{
    public static Resemblance Recognise(FileHead head) =>
        Resemblance.SureIf(head.Cells.PeekPastComments(8).Exists(row => !row.IsComment && CallsIn(row).Count >= 3));

    public static Dataset Read(FileHead head)
    {
        string source = head.File.Name;
        List<TableRow> rows = [];
        List<string> loci = [];
        while (head.Cells.Next() is { } row)
        {
            Dictionary<string, string> calls = [];
            foreach (Match call in CallsIn(row))
                calls[call.Groups[1].Value] = call.Groups[2].Value.Replace(',', ';');
            if (calls.Count == 0 && (row.IsComment || row[0] == "FILE"))
                continue;
            if (loci.Count == 0)
                loci.AddRange(calls.Keys);
            if (calls.Count > 0 && !calls.Keys.ToHashSet().SetEquals(loci))
            {
                string problem =
                    $"{TaxonNames.Show(row[0])} has other loci than the isolates above it; type all with one scheme, "
                    + "by `mlst --scheme`";
                throw new InputException(source, row.Line, problem);
            }
            rows.Add(new TableRow(row.Line, [row[0], .. loci.Select(locus => calls.GetValueOrDefault(locus, "-"))]));
        }

        // Isolates above the first one with calls have none at any locus.
        IEnumerable<TableRow> whole = rows.Select(row =>
            row.Width > 1 ? row : new TableRow(row.Line, [row[0], .. loci.Select(_ => "-")])
        );
        using var table = new ListedRows(source, whole.Prepend(new TableRow(0, ["FILE", .. loci])));
        return AlleleTable.Of(
            new CodedTable(HeadedRows.Find(table, head.Context)!, 0, [.. Enumerable.Range(1, loci.Count)])
        );
    }

    /// <summary>In CSV, the comma between two alleles of a locus may have parted their cell.</summary>
    private static MatchCollection CallsIn(TableRow row) =>
        Call().Matches(Array.Exists(row.Cells, cell => cell.EndsWith(')')) ? string.Join(',', row.Cells.Skip(1)) : "");

    [GeneratedRegex(@"(?<=^|[,;])([A-Za-z][\w.'-]*)\((-|~?[0-9]+\??(?:,~?[0-9]+\??)*)\)(?=$|[,;])")]
    private static partial Regex Call();
}
