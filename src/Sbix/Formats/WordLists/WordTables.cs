using Sbix.Distances.Kinds;

namespace Sbix.Formats;

/// <summary>Recognises the tables that hold word lists, and reads those with a word in each row, as LingPy's.</summary>
internal static class WordTables
{
    /// <summary>Within so many rows, a list of pairs names some taxon in both columns.</summary>
    private const int RowsToTellFromPairs = 20_000;

    public static Resemblance Recognise(FileHead head)
    {
        if (head.Table is not { } table)
            return Resemblance.None;
        if (AsjpReader.IsTable(table) || CldfFolder(head) is not null || NamedColumns(table) is not null)
            return Resemblance.SureIf(true);
        bool isStated = head.Options.Kind == DataKind.Words;
        if (table.Headings.Length == 3 && (isStated || HasThreeColumnsOfWords(table)))
            return Resemblance.LikelyIf(true);
        const string Obstacle = "a word list needs the columns DOCULECT, CONCEPT and COGID, or ASJP's; name them so";
        return isStated || table.ColumnOf("doculect") >= 0
            ? new Resemblance(Certainty.Likely, Obstacle: Obstacle)
            : Resemblance.None;
    }

    public static WordLists Read(FileHead head)
    {
        HeadedRows table = head.Table!;
        if (AsjpReader.IsTable(table))
            return AsjpReader.ReadTable(table);
        if (CldfFolder(head) is { } folder)
            return CldfReader.Read(folder, table.Context);
        IEnumerable<TableRow> body = table.Body(0, row => row.IsComment);
        if (NamedColumns(table) is var (language, concept, cognate))
            return ReadCognates(table, body, language, concept, cognate);

        if (head.Options.Kind != DataKind.Words)
            table.Context.Warn(
                $"{table.Source}: as no name is in two columns, they are read as language, concept and cognate"
            );
        TableRow first = table.FirstRow;
        bool hasHeader = !table.Peek(RowsToTellFromPairs).Any(row => row[0] == first[0] || row[1] == first[1]);
        return ReadCognates(table, body.Prepend(first).Skip(hasHeader ? 1 : 0), 0, 1, 2);
    }

    private static string? CldfFolder(FileHead head) =>
        CldfReader.IsTable(head.Table!) && !head.File.IsStandardInput ? CldfReader.FindFolder(head.File) : null;

    private static (int Language, int Concept, int Cognate)? NamedColumns(HeadedRows table)
    {
        int language = table.ColumnOf("doculect", "language", "language_id", "taxon", "taxa");
        int concept = table.ColumnOf("concept", "parameter_id", "meaning", "gloss");
        int cognate = table.ColumnOf("cogid", "cognateset_id", "cognate_class", "cognate", "cognacy");
        return language >= 0 && concept >= 0 && cognate >= 0 ? (language, concept, cognate) : null;
    }

    private static bool HasThreeColumnsOfWords(HeadedRows table)
    {
        bool HasShape(TableRow row) => row.Width == 3 && !CellValues.IsValue(row[1]) && long.TryParse(row[2], out _);
        if (PairListReader.IsHeading(table.Headings[2]) || !table.Sample.TrueForAll(HasShape))
            return false;
        List<TableRow> rows = [.. table.Peek(RowsToTellFromPairs)];
        HashSet<string> languages = [.. rows.Select(row => row[0])],
            concepts = [.. rows.Select(row => row[1])];
        return languages.Count > 2
            && concepts.Count > 2
            && rows.Count >= 2 * concepts.Count
            && !languages.Overlaps(concepts);
    }

    private static WordLists ReadCognates(
        HeadedRows table,
        IEnumerable<TableRow> rows,
        int language,
        int concept,
        int cognate
    )
    {
        var lists = new WordListBuilder(table.Source);
        foreach (TableRow row in rows)
        {
            if (row.Cells.Length <= Math.Max(cognate, concept) || row[concept].Length == 0)
                throw table.Error(row, "the row lacks its concept or its cognate ID; check that it is complete");
            int list = lists.Language(TableText.Name(row[language]), row.Line);
            lists.AddCognates(list, row[concept], row[cognate], zeroIsNone: true);
        }
        lists.WarnOfOddIds(table.Context);
        if (lists.LoneConcepts() is [var lone, ..] all)
        {
            table.Context.Warn(
                $"{table.Source}: {all.Count} of the concepts, such as {TaxonNames.Show(lone)}, are in only one list, "
                    + "and so do not count; check that each is spelled one way"
            );
        }
        return lists.Build(areCognates: true);
    }
}
