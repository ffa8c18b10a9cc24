using Sbix.Distances;
using Sbix.Runtime;

namespace Sbix.Formats;

/// <summary>
/// Reads a list of pairs, as from mash, skani, fastANI, snp-dists -m or a melted data frame. A pair that is absent is
/// missing.
/// </summary>
internal static class PairListReader
{
    private static readonly string[] DistanceHeadings = ["distance", "dist", "snp", "diff", "divergence", "dissim"];
    private static readonly string[] SimilarityHeadings =
    [
        "ani",
        "aai",
        "dst",
        "ibs",
        "pident",
        "identity",
        "similarity",
    ];

    public static DistanceMatrix Read(TableRows rows, List<TableRow> sample, ReadOptions options, RunContext context)
    {
        bool hasHeader = HasHeader(sample);
        Columns columns = hasHeader
            ? FindColumns(rows.Next()!, sample[1..], rows.Source, context)
            : new Columns(0, 1, 2, null);

        // If the value comes last, one more cell may be the rest of it, cut off by a decimal comma.
        bool valueIsLast = sample[hasHeader ? 1 : 0].Width <= columns.Value + 1;
        var pairs = new PairCollector(rows.Source, context);
        var values = new CellValues(rows.Source);
        while (rows.Next() is { } row)
        {
            if (row.Cells.Length <= columns.Value || (valueIsLast && row.Width > columns.Value + 1))
            {
                throw new InputException(
                    rows.Source,
                    row.Line,
                    $"the row of {TaxonNames.Show(row[0])} has {row.Width} cells; give two names and a distance"
                );
            }
            string first = TableText.Name(row[columns.First]),
                second = TableText.Name(row[columns.Second]);
            pairs.Add(first, second, values.Read(row, columns.Value, first), row.Line);
        }
        values.RequireClearMarks();
        if (options.Format != InputFormat.Pairs)
            pairs.RequireLikeDistances(isHeadedSo: columns.IsHeaded, hasThreeColumns: sample[0].Width == 3);
        return pairs.Build(
            options,
            columns.Similarity is { } heading ? $"its column is {TaxonNames.Show(heading)}" : null
        );
    }

    public static bool IsHeading(string cell) =>
        DistanceHeadings.Concat(SimilarityHeadings).Append("value").Contains(cell.ToLowerInvariant());

    /// <summary>A first row with a damaged value is no header: its names come back.</summary>
    private static bool HasHeader(List<TableRow> sample)
    {
        TableRow first = sample[0];
        bool namesComeBack = sample.Skip(1).Any(row => row[0] == first[0] || row[1] == first[0] || row[1] == first[1]);
        return sample.Count > 1
            && !CellValues.IsValue(first[2])
            && !first.Cells.Skip(2).Any(CellValues.IsNumber)
            && (IsHeading(first[2]) || !namesComeBack);
    }

    private static Columns FindColumns(TableRow header, List<TableRow> body, string source, RunContext context)
    {
        TableRow example = body[0];

        // Data frames put a row number first, under an empty heading or none.
        string[] headings = example.Width == header.Width + 1 ? ["", .. header.Cells] : header.Cells;
        (int first, int second) = (Array.IndexOf(headings, "IID1"), Array.IndexOf(headings, "IID2"));
        if (first < 0 || second < 0)
            (first, second) = headings[0].Length == 0 && example.Width > 3 ? (1, 2) : (0, 1);

        int Find(string[] words, Func<string, string, bool> matches) =>
            words
                .Select(word =>
                    Array.FindIndex(headings, second + 1, heading => matches(heading.ToLowerInvariant(), word))
                )
                .FirstOrDefault(column => column >= 0, -1);

        if (
            Find(DistanceHeadings, (heading, word) => heading.Contains(word, StringComparison.Ordinal))
            is >= 0
                and var distance
        )
            return Named(new Columns(first, second, distance, null, IsHeaded: true), headings, body);
        if (
            Find(SimilarityHeadings, (heading, word) => heading.Split('_', ' ', '.', '-', '(', '%').Contains(word))
            is >= 0
                and var similarity
        )
            return Named(new Columns(first, second, similarity, headings[similarity], IsHeaded: true), headings, body);
        if (
            second + 1 < headings.Length
            && !IsHeading(headings[second + 1])
            && body.TrueForAll(row => row[second + 1].Length == 0)
        )
        {
            throw new InputException(
                source,
                header.Line,
                "the table is no matrix, and no list of pairs either, as its column "
                    + $"{TaxonNames.Show(headings[second + 1])} starts empty; "
                    + "check that it is the file you meant, or call the column of distances 'distance'"
            );
        }
        if (example.Width > second + 2 && second + 1 < headings.Length)
            context.Warn(
                $"{source}: the column {TaxonNames.Show(headings[second + 1])} is used; to use another, "
                    + "call that one 'distance'"
            );
        return new Columns(first, second, second + 1, null);
    }

    /// <summary>If notes stand before the names, those are the two columns of words that have some in common.</summary>
    private static Columns Named(Columns usual, string[] headings, List<TableRow> body)
    {
        bool Overlap(int first, int second) =>
            body.Select(row => row[first]).Intersect(body.Select(row => row[second])).Any();
        int[] words =
        [
            .. Enumerable.Range(0, usual.Value).Where(column => !body.Exists(row => CellValues.IsValue(row[column]))),
        ];
        if (Overlap(usual.First, usual.Second) || headings[usual.First] == "IID1")
            return usual;
        IEnumerable<Columns> overlapping =
            from first in words
            from second in words
            where first < second && Overlap(first, second)
            select usual with
            {
                First = first,
                Second = second,
            };
        return overlapping.ToList() is [var only] ? only : usual;
    }

    private sealed record Columns(int First, int Second, int Value, string? Similarity, bool IsHeaded = false);
}
